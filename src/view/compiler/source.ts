export interface Position {
  /** An absolute path, or the name of a template that has no file. */
  file: string;
  /** Counted from 1, as `column` is. */
  line: number;
  column: number;
}

const EXCERPT_WIDTH = 120;

/** The text of a file, for pointing into it. */
export class Source {
  constructor(
    readonly file: string,
    /** The path as messages give it: relative to the site, when it is inside it. */
    readonly shownAs: string,
    readonly text: string,
    /** The text with the line ends that it was saved with, if those are to be printed. */
    readonly saved?: string,
  ) {}

  position(offset: number): Position {
    let line = 1;
    let lineStart = 0;
    for (let end = this.text.indexOf('\n'); end !== -1 && end < offset; end = this.text.indexOf('\n', end + 1)) {
      line++;
      lineStart = end + 1;
    }
    return { file: this.file, line, column: offset - lineStart + 1 };
  }

  describe(offset: number): string {
    const { line, column } = this.position(offset);
    return `${this.shownAs}:${line}:${column}`;
  }

  /** The line at an offset, with a caret under it. */
  excerpt(offset: number): string {
    const { line, column } = this.position(offset);
    const from = offset - Math.min(column - 1, EXCERPT_WIDTH - 30);
    const [text = ''] = this.text.slice(from, from + EXCERPT_WIDTH).split('\n');
    const indent = text.slice(0, offset - from).replace(/[^\t]/g, ' ');
    return `  ${line} | ${text}\n  ${' '.repeat(String(line).length)} | ${indent}^`;
  }
}
