import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { GENERATED_FILE } from '../../../view/compiler/compile.js';
import type { Position } from '../../../view/compiler/source.js';

export interface StackFrame extends Position {
  /** The function, if it has a name. */
  name: string;
}

const FRAME = /^\s+at (?:async )?(?:(.*?) \()?(.+?):(\d+):(\d+)\)?$/;

/** The calls that led to an error, innermost first. Generated code is left out: its lines are no template's. */
export function framesOf(error: Error): StackFrame[] {
  return allFramesOf(error).filter((frame) => !isGenerated(frame));
}

/** The calls that the innermost template made. They are all the calls, if no template is among them. */
export function framesInsideTemplate(error: Error): StackFrame[] {
  const frames = allFramesOf(error);
  const template = frames.findIndex(isGenerated);
  return template === -1 ? frames : frames.slice(0, template);
}

function isGenerated({ file }: StackFrame): boolean {
  return file.startsWith(GENERATED_FILE);
}

function allFramesOf(error: Error): StackFrame[] {
  // A message may hold a visitor's text, which must not pass for a frame and so name a file to be shown.
  const lines = String(error.stack).replace(error.message, '').split('\n');
  return lines.flatMap((text) => {
    const [, name = '', where = '', line, column] = FRAME.exec(text) ?? [];
    if (line === undefined) return [];
    const file = where.startsWith('file:///') ? fileURLToPath(where) : where;
    return { name, file, line: Number(line), column: Number(column) };
  });
}

/** Where the module loader says that a syntax error is. It has no frame, since the file never ran. */
export function syntaxErrorIn({ message }: Error): StackFrame[] {
  const [, file = '', line, column] = /\n\s*(.+):(\d+):(\d+)$/.exec(message) ?? [];
  return path.isAbsolute(file) ? [{ name: '', file, line: Number(line), column: Number(column) + 1 }] : [];
}
