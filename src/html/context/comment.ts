import { partialMark } from './partial-marks.js';
import type { State } from './state.js';

/** The tail at a comment's start, where `>` and `->` end it too. */
export const COMMENT_START = '<!--';

const ENDS = { comment: [/--!?>/g, '--!>'], cdata: [/\]\]>/g, ']]>'] } as const;

/** Reads a comment or a CDATA section from `from`. Gives the index after it, or -1 if the text ends first. */
export function readComment(state: State, text: string, from: number): number {
  const [pattern, longest] = ENDS[state.mode === 'cdata' ? 'cdata' : 'comment'];
  const { tail } = state;
  const opening = tail.startsWith(COMMENT_START);
  const kept = opening ? tail.slice(COMMENT_START.length) : tail;
  const start = kept + text.slice(from, from + longest.length);

  // An end that began in the tail is looked for apart, so that the text is never copied.
  pattern.lastIndex = 0;
  const early = (opening ? /^-?>/.exec(start) : null) ?? pattern.exec(start);
  if (early !== null) return from + early.index + early[0].length - kept.length;
  pattern.lastIndex = from;
  if (pattern.test(text)) return pattern.lastIndex;

  state.tail = opening && start === '-' ? `${COMMENT_START}-` : partialMark(kept + text.slice(from), longest);
  return -1;
}
