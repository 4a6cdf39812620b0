import { distance } from 'fastest-levenshtein';
import { type Diagnostic, DiagnosticSeverity, type TextEdit } from 'vscode-languageserver';
import type { Finding } from '../../check/findings.js';
import type { Document } from '../site/document.js';
import { findCodeTags, type Marks } from '../text/code-tags.js';
import { Outline } from '../text/outline.js';

/** What a finding points at: a string, the start of a tag, a name, or else one character. */
const SUBJECT = /(['"`])(?:\\.|(?!\1).)*\1|<\/?[\w:-]+(?:\/[\w-]+)*|<%|[\p{ID_Continue}$]+(?:-[a-z]\w*)*|./uy;
/** TypeScript puts its own quotes round those of a string. */
const SUGGESTION = /Did you mean ('"|["'])(.+?)(?:"'|["'])\?/;
const SLIP_FOR_NEEDED = /needs "(.+?)".* Is "(.+?)" a slip for it\?/;

/** How far after a finding's place the name that is at fault may stand, as a skin does after `skin="`. */
const REACH = 200;

export function toDiagnostic(finding: Finding, document: Document): Diagnostic {
  const { severity, code, message } = finding;
  const start = document.offsetOf(finding);
  return {
    range: document.range(start, start + subjectAt(document.text, start).length),
    severity: severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    code,
    source: 'mullion',
    message,
  };
}

/** What a finding's "Did you mean" asks for. Undefined if it has none, or if the slip cannot be found. */
export function correctionOf(
  finding: Finding,
  document: Document,
  marks: Marks,
): { meant: string; edits: TextEdit[] } | undefined {
  const at = document.offsetOf(finding);
  const subject = subjectAt(document.text, at);
  const near = document.text.slice(at, at + subject.length + REACH);
  const [meant, slip] = SLIP_FOR_NEEDED.exec(finding.message)?.slice(1) ?? suggestionIn(finding, subject, near);
  const index = indexOfName(near, slip ?? '');
  if (meant === undefined || slip === undefined || index === -1) return undefined;
  const start = at + index;
  const places = [start, ...inEndTag(document.text, start, marks), ...inEndCall(document.text, start, marks)];
  return { meant, edits: places.map((each) => ({ range: document.range(each, each + slip.length), newText: meant })) };
}

function suggestionIn(finding: Finding, subject: string, near: string): [meant?: string, slip?: string] {
  const [suggestion, , meant] = SUGGESTION.exec(finding.message) ?? [];
  if (meant === undefined) return [];
  // A message quotes the slip among other names. It is the one most like what was meant.
  const quoted = Array.from(
    finding.message.split(suggestion!)[0]!.matchAll(/(?=(["'])(.+?)\1)/g),
    (match) => match[2]!,
  );
  const [slip] = [subject.replace(/^<\w+:|^['"`]|['"`]$/g, ''), ...quoted.map((name) => name.replace(/^"|"$/g, ''))]
    .filter((name) => name !== meant && indexOfName(near, name) !== -1)
    .sort((a, b) => distance(a.toLowerCase(), meant.toLowerCase()) - distance(b.toLowerCase(), meant.toLowerCase()));
  return [meant, slip];
}

function subjectAt(text: string, at: number): string {
  SUBJECT.lastIndex = at;
  return SUBJECT.exec(text)?.[0] ?? '';
}

function indexOfName(text: string, name: string): number {
  return name === '' ? -1 : text.search(new RegExp(`(?<![\\w$])${name.replace(/\W/g, '\\$&')}(?![\\w$])`));
}

/** If a name is that of a widget's or a slot's start tag, where it stands again in the end tag. */
function inEndTag(text: string, at: number, marks: Marks): number[] {
  const tags = new Outline(text, marks, true).elementTags;
  const first = tags.find(({ start, kind, form }) => form === 'start' && start + kind.length + 2 === at);
  let depth = 0;
  const last = tags.find(({ start, kind, name, form }) => {
    if (first === undefined || start < first.start || kind !== first.kind || name !== first.name) return false;
    depth += form === 'start' ? 1 : form === 'end' ? -1 : 0;
    return depth === 0;
  });
  return last === undefined ? [] : [last.start + last.kind.length + 3];
}

/** If a name is the one that `beginWidget` is given, where it stands again in its `endWidget`. */
function inEndCall(text: string, at: number, marks: Marks): number[] {
  const tokens = findCodeTags(text, marks).flatMap((tag) => tag.tokens);
  const first = tokens.findIndex(({ kind, start }) => kind === 'string' && start + 1 === at);
  if (tokens[first - 2]?.text !== 'beginWidget') return [];
  let depth = 1;
  const last = tokens.findIndex(({ text }, index) => {
    if (index > first) depth += Number(text === 'beginWidget') - Number(text === 'endWidget');
    return depth === 0;
  });
  const name = last === -1 ? undefined : tokens[last + 2];
  return name?.text.slice(1, -1) === tokens[first]!.text.slice(1, -1) ? [name.start + 1] : [];
}
