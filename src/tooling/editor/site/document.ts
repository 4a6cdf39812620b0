import type { Position, Range, TextEdit } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { normalizeText } from '../../../core/text-file.js';
import type { OpenFile } from '../channel.js';

/** Splits a text into its lines and the breaks between them. */
const LINES = /(\r\n?|\n)/;

/**
 * An open file. Its text and offsets are the compiler's, with LF and no byte-order mark. Its positions are the
 * editor's. Both count UTF-16 units, so they differ only by that mark.
 */
export class Document {
  readonly file: string;
  readonly uri: string;
  readonly text: string;
  /** As the editor has it. */
  readonly written: string;
  readonly bytes: Buffer;
  private readonly lines: TextDocument;
  private readonly markLength: number;

  constructor({ file, uri, text }: OpenFile) {
    this.file = file;
    this.uri = uri;
    this.written = text;
    this.text = normalizeText(text);
    this.bytes = Buffer.from(this.text);
    this.lines = TextDocument.create(uri, 'html', 0, this.text);
    this.markLength = Number(text.startsWith('\uFEFF'));
  }

  offsetAt({ line, character }: Position): number {
    return this.lines.offsetAt({ line, character: Math.max(0, character - (line === 0 ? this.markLength : 0)) });
  }

  /** For a line and a column that are counted from 1, as a finding's are. */
  offsetOf({ line, column }: { line: number; column: number }): number {
    return this.lines.offsetAt({ line: line - 1, character: column - 1 });
  }

  range(start: number, end: number): Range {
    return { start: this.positionAt(start), end: this.positionAt(end) };
  }

  /** Replaces only the lines from the first that differs to the last, so that the cursor and marks elsewhere stay. */
  editsTo(text: string): TextEdit[] {
    const { written } = this;
    if (text === written) return [];
    const [before, after] = [written.split(LINES), text.split(LINES)];
    const most = Math.min(before.length, after.length);
    let [head, tail] = [0, 0];
    while (head < most && before[head] === after[head]) head++;
    while (head + tail < most && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
    const [start, kept] = [before.slice(0, head).join('').length, before.slice(before.length - tail).join('').length];
    const lines = TextDocument.create(this.uri, 'html', 0, written);
    const range = { start: lines.positionAt(start), end: lines.positionAt(written.length - kept) };
    return [{ range, newText: text.slice(start, text.length - kept) }];
  }

  private positionAt(offset: number): Position {
    const { line, character } = this.lines.positionAt(offset);
    return { line, character: character + (line === 0 ? this.markLength : 0) };
  }
}
