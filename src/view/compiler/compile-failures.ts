import { causedBy, MullionError } from '../../core/errors.js';
import { at, errors } from './errors.js';
import type { Script } from './syntax/script.js';
import { DEFAULT_MARKS, findTags } from './syntax/tags.js';

const SYNTAX_CODES = ['MULLION_SYNTAX', 'MULLION_UNCLOSED', 'MULLION_MISPLACED_MARKUP'];

/** Runs a step that follows a program's nesting, and so may run out of stack. */
export function withinStack<T>(script: Script, step: () => T): T {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof RangeError && error.message.includes('call stack'))) throw error;
    throw script.blame(causedBy(errors.MULLION_TEMPLATE_TOO_DEEP(), error), script.tree.deepest);
  }
}

/** Reads a template. A tag that is left open swallows the markup after it, so that is reported, and not the nonsense. */
export function blamingOpenTags<T>(text: string, marks: readonly [string, string] | undefined, read: () => T): T {
  const [open, close] = marks ?? DEFAULT_MARKS;
  try {
    return read();
  } catch (error) {
    if (!(error instanceof MullionError) || !SYNTAX_CODES.includes(error.code) || !('at' in error)) throw error;
    const start = startOfTagAt(text, marks, Number(error.at), error);
    if (start === undefined) throw error;
    const [closer, opener] = [text.indexOf(close, start + open.length), text.indexOf(open, start + open.length)];
    // These marks cannot be JavaScript, where `{{` or `[[` can.
    const isReopened =
      opener !== -1 && opener < closer && (!/^[{[(]+$/.test(open) || /<\/?[a-z]/.test(text.slice(start, opener)));
    throw closer === -1 || isReopened ? at(errors.MULLION_UNCLOSED('tag', close), start) : error;
  }
}

function startOfTagAt(
  text: string,
  marks: readonly [string, string] | undefined,
  offset: number,
  error: object,
): number | undefined {
  if ('tagStart' in error) return Number(error.tagStart);
  return findTags(text, marks).find(({ start, end }) => offset >= start && offset < end)?.start;
}
