import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { IS_SOURCE, PACKAGE_ROOT } from './package.js';

export interface StackFrame {
  /** The function, if it has a name. */
  name: string;
  file: string;
  line: number;
  column: number;
}

const OWN_CODE = path.join(PACKAGE_ROOT, IS_SOURCE ? 'src' : 'dist', path.sep);

/** What the name of the code that is generated for one of Mullion's own views ends with. */
export const OWN_VIEW_MARK = '-built-in';

const FRAME = /^\s+at (?:async )?(?:(.*?) \()?(.+?):(\d+):(\d+)\)?$/;

/** The calls that led to an error, innermost first. */
export function readStack(error: Error): StackFrame[] {
  // A message may hold a visitor's text, which must not pass for a frame and so name a file to be shown.
  const lines = String(error.stack).replace(error.message, '').split('\n');
  return lines.flatMap((text) => {
    const [, name = '', where = '', line, column] = FRAME.exec(text) ?? [];
    if (line === undefined) return [];
    const file = where.startsWith('file:///') ? fileURLToPath(where) : where;
    return { name, file, line: Number(line), column: Number(column) };
  });
}

export function isOwnFrame({ file }: StackFrame): boolean {
  return file.startsWith(OWN_CODE) || file.startsWith('node:');
}

/** Whether an error began in Mullion or in a library, and not in the site's code. */
export function isRaisedByMullion(error: Error): boolean {
  const [first] = readStack(error);
  if (first === undefined || isOwnFrame(first)) return true;
  return first.file.endsWith(OWN_VIEW_MARK) || /[\\/]node_modules[\\/]/.test(first.file);
}
