import { decodeText } from '../../../core/text-file.js';
import { readTemplate } from '../../../view/files/disk.js';
import type { Position } from '../../../view/compiler/source.js';
import { maskText } from '../../../services/log/secrets.js';

/** The lines round one in a file. */
export interface Excerpt {
  file: string;
  line: number;
  /** Known for a template only: a module's columns are those of its compiled code. */
  column: number | undefined;
  firstLine: number;
  lines: string[];
}

const AROUND = 6;
const WIDEST = 400;

/** Undefined for a file that cannot be read as text, or no longer has the line. */
export function excerptOf({ file, line, column }: Position, shownAs: string): Excerpt | undefined {
  const all = linesOf(file);
  if (line > all.length) return undefined;
  const firstLine = Math.max(1, line - AROUND);
  const lines = all.slice(firstLine - 1, line + AROUND).map((text) => {
    return maskText(text.length > WIDEST ? `${text.slice(0, WIDEST)}…` : text);
  });
  return { file: shownAs, line, column: /\.[cm]?[jt]s$/.test(file) ? undefined : column, firstLine, lines };
}

function linesOf(file: string): string[] {
  try {
    const bytes = readTemplate(file);
    return Buffer.isBuffer(bytes) ? decodeText(bytes, file).replace(/\n$/, '').split('\n') : [];
  } catch {
    return [];
  }
}
