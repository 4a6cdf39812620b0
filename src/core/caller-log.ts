import type { MullionError } from './errors.js';
import type { Warn } from './kinds/mismatch.js';
import { isOwnFrame, readStack, type StackFrame } from './stack.js';

/** A program may make up templates, and with them endless places. */
const MOST_PLACES = 2_000;

/**
 * Logs a mistake in a call, once for each place that makes one. The place is read from the mistake's stack trace, so a
 * correct call need not say where it is.
 */
export function warnOfCallers(log: (mistake: MullionError, caller: StackFrame | undefined) => void): Warn {
  const told = new Set<string>();
  return (mistake) => {
    const caller = readStack(mistake).find((frame) => !isOwnFrame(frame));
    const key = caller === undefined ? mistake.message : `${caller.file}:${caller.line}:${caller.column}`;
    if (told.has(key)) return;
    if (told.size >= MOST_PLACES) told.clear();
    told.add(key);
    log(mistake, caller);
  };
}

export function describeMistake({ code, message }: MullionError, caller?: StackFrame): string {
  return `${caller ? `${caller.file}:${caller.line}:${caller.column}: ` : ''}${code}: ${message}`;
}

/** For code that belongs to no site. */
export const warnProcess: Warn = warnOfCallers((mistake, caller) =>
  process.emitWarning(describeMistake(mistake, caller), 'MullionWarning'),
);
