import { fileURLToPath } from 'node:url';

export interface StackFrame {
  /** The function, if it has a name. */
  name: string;
  file: string;
  line: number;
  column: number;
}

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
