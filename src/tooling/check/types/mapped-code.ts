import type { Span } from '../reference.js';

export interface Edit {
  span: Span;
  text: string;
}

/** Text for TypeScript, made from pieces of some original code, that knows where each of its parts came from. */
export class MappedCode {
  text = '';
  private readonly parts: { start: number; from: number | undefined; isCopy: boolean }[] = [];

  constructor(private readonly original: string) {}

  /** What goes wrong in it is blamed on `from`, or else on nothing. */
  write(text: string, from?: number): this {
    return this.add(text, from, false);
  }

  copy([start, end]: Span, change = (text: string): string => text): this {
    return this.add(change(this.original.slice(start, end)), start, true);
  }

  /** Copies the whole original, with edits that do not overlap. */
  copyAll(edits: Edit[]): this {
    let done = 0;
    for (const { span, text } of edits.toSorted((a, b) => a.span[0] - b.span[0] || a.span[1] - b.span[1])) {
      this.copy([done, span[0]]).write(text, span[0]);
      done = span[1];
    }
    return this.copy([done, this.original.length]);
  }

  /** The offset in the original of an offset in `text`. */
  originOf(offset: number): number | undefined {
    const { start, from, isCopy } = this.parts.findLast((part) => part.start <= offset)!;
    return from !== undefined && isCopy ? from + offset - start : from;
  }

  private add(text: string, from: number | undefined, isCopy: boolean): this {
    if (text !== '') this.parts.push({ start: this.text.length, from, isCopy });
    this.text += text;
    return this;
  }
}

/** The edits that pass an expression through a function. */
export function callWith(callee: string, [start, end]: Span): Edit[] {
  return [
    { span: [start, start], text: `${callee}(` },
    { span: [end, end], text: ')' },
  ];
}
