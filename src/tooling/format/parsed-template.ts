import { orNothing } from '../../core/attempt.js';
import { errors as htmlErrors } from '../../html/errors.js';
import { blamingOpenTags } from '../../view/compiler/compile-failures.js';
import { MAX_TEMPLATE_BYTES } from '../../view/compiler/limits.js';
import { Source } from '../../view/compiler/source.js';
import type { ParseOptions } from '../../view/compiler/syntax/parse.js';
import type { Script } from '../../view/compiler/syntax/script.js';
import { DEFAULT_MARKS, type Tag } from '../../view/compiler/syntax/tags.js';
import { findCodeTags, readScript } from '../../view/compiler/widget-tags/read-script.js';
import { prints } from '../../view/compiler/widget-tags/read-tag.js';
import { syntaxOf } from '../../view/files/template.js';
import { isEjsFile } from '../../view/files/view-endings.js';

export interface Range {
  start: number;
  end: number;
}

export interface Edit extends Range {
  text: string;
}

export interface TemplateTag extends Tag {
  prints: boolean;
}

/** A template as the compiler reads it. Its lines end in `\n`. The errors of its constructor have an `at`. */
export class ParsedTemplate {
  readonly script: Script;
  readonly tags: TemplateTag[];
  readonly marks: readonly [open: string, close: string];

  constructor(
    readonly text: string,
    readonly file: string,
    private readonly options: ParseOptions & { viewExt?: string },
  ) {
    checkSize(Buffer.byteLength(text));
    const dialect = isEjsFile(file, options.viewExt) ? 'ejs' : 'eta';
    const reading = { ...options, dialect } as const;
    const read = (): Script => readScript(new Source(file, file, text), syntaxOf(file), reading);
    this.marks = (dialect === 'eta' && options.tags) || DEFAULT_MARKS;
    this.script = dialect === 'ejs' ? read() : blamingOpenTags(text, options.tags, read);
    this.tags = findCodeTags(text, reading).map((tag) => ({ ...tag, prints: prints(tag) }));
  }

  /** The template after some edits, which are in order. Undefined if it would not parse. */
  edited(edits: readonly Edit[]): ParsedTemplate | undefined {
    let [text, from] = ['', 0];
    for (const edit of edits) [text, from] = [text + this.text.slice(from, edit.start) + edit.text, edit.end];
    text += this.text.slice(from);
    return text === this.text ? this : orNothing(() => new ParsedTemplate(text, this.file, this.options));
  }

  /** The stretches of its text that are left after trimming, in order. */
  printedText(): Range[] {
    const texts = [...this.script.markup.values()].filter(({ kind }) => kind === 'text');
    return texts.map(({ at, text }) => ({ start: at, end: at + text.length })).sort((a, b) => a.start - b.start);
  }
}

export function checkSize(bytes: number): void {
  if (bytes > MAX_TEMPLATE_BYTES) throw htmlErrors.MULLION_TEMPLATE_TOO_LARGE(`${bytes} bytes`, MAX_TEMPLATE_BYTES);
}

/** Of some ranges that are in order and apart, the one that holds an offset, or else the first after it. */
export function rangeFrom<R extends Range>(ranges: readonly R[], offset: number): R | undefined {
  let [low, high] = [0, ranges.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ranges[middle]!.end <= offset) low = middle + 1;
    else high = middle;
  }
  return ranges[low];
}

export function rangeAt<R extends Range>(ranges: readonly R[], offset: number): R | undefined {
  const range = rangeFrom(ranges, offset);
  return range !== undefined && range.start <= offset ? range : undefined;
}
