import { errors } from '../errors.js';
import { checkAttributeName, checkTagName } from '../escapers/names.js';
import { judgeValue } from '../escapers/whole-value.js';
import type { Judge } from '../output.js';
import type { AttributeType, JudgedType, EscapingRules } from '../rules.js';
import type { Visit } from './explore.js';
import type { Step } from './flow.js';
import { describe } from './escape-context.js';
import type { Mark, Span } from './span.js';

/** Steps to take at an offset in a node, in place of `skip` characters. */
export interface Edit {
  offset: number;
  skip: number;
  steps: Step[];
}

const QUOTE: Step = { kind: 'markup', text: '"' };

/** What is added to a node's text. Quotes and groups must be the same however the node is reached. */
export function editsOf(visits: Visit[], rules: EscapingRules): Edit[] {
  const [first, ...others] = visits.map(({ state, marks }) => ({
    state,
    edits: new Map(marks.flatMap((mark) => editFor(mark, rules).map((edit) => [`${mark.kind} ${mark.offset}`, edit]))),
  }));
  if (first === undefined) return [];
  for (const other of others) {
    for (const [key, edit] of [...first.edits, ...other.edits]) {
      if (first.edits.has(key) && other.edits.has(key)) continue;
      const kind = edit.steps[0]?.kind;
      if (kind === 'landmark' || kind === 'nonce' || kind === 'contentStart' || kind === 'webRoot')
        first.edits.delete(key);
      else throw errors.MULLION_AMBIGUOUS_CONTEXT(describe(first.state), describe(other.state));
    }
  }
  return [...first.edits.values()].sort((a, b) => a.offset - b.offset);
}

function editFor({ offset, kind, span }: Mark, rules: EscapingRules): Edit[] {
  if (kind === 'contentStart') return [{ offset, skip: 0, steps: [{ kind }] }];
  if (kind === 'webRoot') return [{ offset, skip: '@web/'.length, steps: [{ kind }] }];
  if (span === undefined) return [{ offset, skip: 0, steps: [{ kind: 'landmark', name: kind }] }];
  if (kind === 'nonce') return span.facts.has('noNonce') ? [] : [{ offset, skip: 0, steps: [{ kind }] }];
  const at = span.outputAt;
  if (at === undefined) return [];
  if (kind === 'bareQuote') return [{ offset, skip: 1, steps: [{ kind: 'markup', text: '&quot;' }] }];
  const judge = judgeOf(span, rules);
  const steps: Step[] = [];
  if (kind === 'bareStart') steps.push(QUOTE);
  if (judge !== undefined)
    steps.push(kind === 'start' || kind === 'bareStart' ? { kind: 'open' } : { kind: 'close', judge, at });
  if (kind === 'bareEnd') steps.push(QUOTE);
  return steps.length === 0 ? [] : [{ offset, skip: 0, steps }];
}

function judgeOf({ facts }: Span, rules: EscapingRules): Judge | undefined {
  const judges = [...facts].flatMap((fact): Judge[] => {
    const [kind, type, element = ''] = fact.split(' ');
    if (kind === 'judge') return [judgeValue(type as JudgedType, rules)];
    if (!facts.has('glued')) return [];
    if (kind === 'attributeName') return [(name) => checkAttributeName(name, element, type as AttributeType, rules)];
    return kind === 'tagName' ? [checkTagName] : [];
  });
  return judges.length <= 1
    ? judges[0]
    : (markup, report) => judges.reduce((text, judge) => judge(text, report), markup);
}
