import type { MaybePromise } from '../core/maybe-promise.js';
import { Html, type Part, Pending } from './html.js';

// How markup starts and ends, for markup that may still be waiting. A hole counts as text that is no white space.

/** The search for the start of a line gives up after this many parts. */
const MOST_PARTS = 1_000;

/** The first character, or `''` if there is none. Of one beyond ASCII, only that is told. */
export function firstCharacter(markup: Html): MaybePromise<string> {
  for (const piece of markup.pieces()) {
    if (piece instanceof Pending) return piece.promise.then(() => firstCharacter(markup));
    if (typeof piece !== 'string' && !Buffer.isBuffer(piece)) return '?';
    if (piece.length > 0) return typeof piece === 'string' ? piece.charAt(0) : String.fromCharCode(piece[0]!);
  }
  return '';
}

/** Whether the last line of what has been written so far holds more than spaces. */
export function endsMidLine(markup: Html): MaybePromise<boolean> {
  return searchBack(contentsOf(markup), 0);
}

/** Lists of parts that are still to be read, each from `left` down. The last comes first. */
type Stack = { parts: readonly Part[]; left: number }[];

function contentsOf({ parts, last }: Html): Stack {
  return [
    { parts: parts ?? [], left: parts?.length ?? 0 },
    { parts: [last], left: 1 },
  ];
}

function searchBack(stack: Stack, counted: number): MaybePromise<boolean> {
  for (let count = counted, top = stack.at(-1); top !== undefined && count < MOST_PARTS; top = stack.at(-1), count++) {
    const part = top.parts[top.left - 1];
    if (part instanceof Html && part.waiting !== null) return part.waiting.then(() => searchBack(stack, count));
    top.left--;
    if (part === undefined) stack.pop();
    else if (part instanceof Html) stack.push(...contentsOf(part));
    else if (typeof part !== 'string' && !Buffer.isBuffer(part)) return true;
    else {
      const end = typeof part === 'string' ? part.slice(-200) : part.toString('latin1', Math.max(0, part.length - 200));
      for (let index = end.length - 1; index >= 0; index--) {
        if (end[index] !== ' ' && end[index] !== '\t') return end[index] !== '\n';
      }
    }
  }
  return false;
}
