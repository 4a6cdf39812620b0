import { readScript, type ScriptState, startScript } from './script-lexer.js';
import type { Fact } from './span.js';

/** A position in `hx-confirm`, while it may still turn out to start with `js:`. */
export interface QuestionState {
  kind: 'question';
  /** The static text so far, or `null` after a value. */
  seen: string | null;
}

/** A position in `hx-trigger`. In square brackets, it is one in the filter's code. */
export type TriggerState = { kind: 'trigger' } | ScriptState;

const CODE_PREFIXES = ['js:', 'javascript:'];

export function readQuestion(
  before: QuestionState,
  more: string,
  note: (fact: Fact) => void,
): QuestionState | ScriptState | { kind: 'plain' } {
  if (more === '') return before;
  if (before.seen === null) {
    note('judge question');
    return { kind: 'plain' };
  }
  const seen = (before.seen + more).trimStart();
  const prefix = CODE_PREFIXES.find((prefix) => seen.startsWith(prefix));
  if (prefix !== undefined) return readScript(startScript('js'), seen.slice(prefix.length));
  const start = seen.replace(/[{}]/g, '').toLowerCase();
  if (!CODE_PREFIXES.some((prefix) => prefix.startsWith(start))) return { kind: 'plain' };
  return { kind: 'question', seen: start };
}

export function readTrigger(before: TriggerState, text: string): TriggerState {
  let state = before;
  for (const piece of text.split(/(?<=[[\]])/)) {
    const step = piece.endsWith('[') ? 1 : piece.endsWith(']') ? -1 : 0;
    if (state.kind === 'trigger') {
      if (step === 1) state = { ...startScript('trigger'), filterDepth: 1 };
      continue;
    }
    state = readScript(state, piece);
    if (state.mode !== 'code') continue;
    const filterDepth: number = (state.filterDepth ?? 0) + step;
    state = filterDepth === 0 ? { kind: 'trigger' } : { ...state, filterDepth };
  }
  return state;
}
