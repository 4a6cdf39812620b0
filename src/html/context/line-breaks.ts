import { words } from '../elements.js';
import type { Exploration } from './explore.js';
import type { BreakFlow, Flow } from './flow.js';
import type { Neighbours } from './neighbours.js';
import { readScript, type ScriptState } from './script-lexer.js';
import { inValue, type State } from './state.js';

// Trimming drops the line break beside a tag. Where that would make one token of two, the line break is kept.
// In the patterns here, \0 stands for a value.

/** Attributes whose values are tokens with white space between them. */
const LISTS = words(`class rel part sandbox headers ping itemprop itemref autocomplete allow media sizes srcset
  imagesizes imagesrcset d points viewbox transform stroke-dasharray aria-controls aria-describedby aria-labelledby
  aria-owns data-action data-controller data-mullion hx-swap hx-trigger`);

const STARTS_STATEMENT = /^[ \t]*(?:[\w$'"{\0\x80-\uffff]|!(?!=)|\+\+|--|\/\*)/;

/** Whether a trimmed line break stands between two tokens, given what may come before and after it. */
type Rule = (around: { before: string[]; after: string[] }) => boolean;

/** The trimmed line breaks that have to be printed after all. In XML, only tags count. */
export function findJoiningBreaks({ visits, neighbours }: Exploration, onlyInTags: boolean): Set<Flow> {
  const kept = new Set<Flow>();
  for (const [node, ways] of visits) {
    if (node.kind !== 'break') continue;
    const states = ways.map(({ state }) => state);
    if (states.some((state) => (onlyInTags && state.mode === 'rawText') || !takesLineBreak(state))) continue;
    if (states.some((state) => joins(node, state, neighbours))) kept.add(node);
  }
  return kept;
}

/** Whether a line break here is only white space between tokens, and not part of some text. */
function takesLineBreak(state: State): boolean {
  const { mode, content, attribute } = state;
  if (mode !== 'rawText' && !inValue(state)) return state.inside !== 'title' && /attribute|tagName/i.test(mode);
  if (mode === 'unquoted') return true;
  if (content.kind === 'script') return content.dialect !== 'url' && /^code|Comment$/.test(settled(content).mode);
  if (content.kind === 'style') return content.mode === 'code';
  return mode !== 'rawText' && LISTS.has(attribute);
}

function joins(node: BreakFlow, state: State, neighbours: Neighbours): boolean {
  const { content, mode } = state;
  const isScript = content.kind === 'script' && mode !== 'unquoted';
  const rule = isScript ? scriptRule(content, state) : markupRule(state);
  return rule({ before: neighbours.text(node, 'before', isScript), after: neighbours.text(node, 'after', isScript) });
}

function between(end: RegExp, start: RegExp): Rule {
  return ({ before, after }) => before.some((text) => end.test(text)) && after.some((text) => start.test(text));
}

function markupRule({ mode, content }: State): Rule {
  switch (mode) {
    case 'tagName':
    case 'attributeName':
      return between(/[^-]$/, /^[^\s>/=]/);
    case 'beforeAttribute':
    case 'afterAttributeName':
      return between(/["'\0]$/, /^[^\s>/=]/);
    case 'unquoted':
      return between(/[^-]$/, /^(?:[^\s>/]|\/>)/);
    default:
      return content.kind === 'style' ? between(/[\w%)\]\0]$/, /^[\w.#*[\0-]/) : between(/[^\s"'-]$/, /^[^\s"']/);
  }
}

function scriptRule(script: ScriptState, state: State): Rule {
  const { mode, last, lineStart } = settled(script);
  const end = state.mode === 'rawText' ? '</script' : state.mode === 'singleQuoted' ? "'" : '"';
  return ({ before, after }) => {
    const code = after.filter((text) => !text.trimStart().toLowerCase().startsWith(end));
    if (mode === 'lineComment') return code.some((text) => !/^[ \t]*\n/.test(text));
    if (mode !== 'code' || lineStart) return false;
    // A statement without a semicolon needs its line break. After `return` one would end the statement too early.
    const mayEnd = last === 'operand' || before.some((text) => /\}[ \t]*$/.test(text));
    if (mayEnd) return code.some((text) => STARTS_STATEMENT.test(text));
    return /\w$/.test(script.pending) && code.some((text) => /^[\w$]/.test(text));
  };
}

/** A space settles what the last characters start. */
function settled(script: ScriptState): ScriptState {
  return readScript(script, ' ');
}
