import path from 'node:path';
import { readStack, type StackFrame } from '../../../core/stack.js';
import { GENERATED_FILE } from '../../../view/compiler/compile.js';

/** The calls that led to an error, innermost first. Generated code is left out: its lines are no template's. */
export function framesOf(error: Error): StackFrame[] {
  return readStack(error).filter((frame) => !isGenerated(frame));
}

/** The calls that the innermost template made. They are all the calls, if no template is among them. */
export function framesInsideTemplate(error: Error): StackFrame[] {
  const frames = readStack(error);
  const template = frames.findIndex(isGenerated);
  return template === -1 ? frames : frames.slice(0, template);
}

function isGenerated({ file }: StackFrame): boolean {
  return file.startsWith(GENERATED_FILE);
}

/** Where the module loader says that a syntax error is. It has no frame, since the file never ran. */
export function syntaxErrorIn({ message }: Error): StackFrame[] {
  const [, file = '', line, column] = /\n\s*(.+):(\d+):(\d+)$/.exec(message) ?? [];
  return path.isAbsolute(file) ? [{ name: '', file, line: Number(line), column: Number(column) + 1 }] : [];
}
