import type { Options } from 'prettier';
import type { Prettier } from '../load-prettier.js';
import type { Outline } from '../markup/outline.js';
import { isElementTag, standsForCode } from '../markup/pieces.js';
import { type Edit, type ParsedTemplate, rangeAt, type TemplateTag } from '../parsed-template.js';
import { isSameProgram } from '../same-program.js';
import { indentUnit, type Style } from '../style.js';
import { Completer } from './completion.js';
import { type Fragment, isSameCode, joinLines, type Line, printCode } from './print-code.js';

/** However deep a tag stands, its code gets this many columns. */
const NARROWEST = 40;

/** Code that Prettier would leave as it is. It is most of a template's, and asking takes a millisecond. */
const PLAIN = /^(?:[a-z_$][\w$]*(?:\??\.[a-z_$][\w$]*)*|\} else \{)$/i;
const ONLY_CLOSES = /^[})\]][\s})\];]*$/;
const CLOSES = /^[})\]`]/;

const ON_ONE_LINE: Options = { printWidth: Infinity, semi: true, trailingComma: 'none' };

/** Formats the code in each of a template's tags. */
export class TagFormatter {
  private readonly completer: Completer;
  /** That of the line which the present tag is on. */
  private indentation = '';

  constructor(
    private readonly template: ParsedTemplate,
    private readonly outline: Outline,
    private readonly prettier: Prettier,
    private readonly style: Style,
  ) {
    this.completer = new Completer(template.script);
  }

  async format(): Promise<ParsedTemplate> {
    const { template, outline } = this;
    const edits: Edit[] = [];
    let from = 0;
    for (const tag of template.tags) {
      const markup = template.text.slice(from, tag.start);
      const lineStart = markup.lastIndexOf('\n') + 1;
      if (lineStart > 0 || from === 0) this.indentation = /^[ \t]*/.exec(markup.slice(lineStart))![0];
      const startsLine = (lineStart > 0 || from === 0) && markup.length - lineStart === this.indentation.length;
      const isAlone = startsLine && (template.text[tag.end] ?? '\n') === '\n';
      from = tag.end;
      if (outline.untouched.has(rangeAt(outline.pieces, tag.start)!)) continue;
      const text = await this.formatTag(tag, isAlone);
      if (text !== undefined) edits.push({ start: tag.start, end: tag.end, text });
    }
    return this.applySafely(edits);
  }

  /** A tag's code may be the same taken alone, and yet join the next tag's, or spell a closing mark. */
  private applySafely(edits: Edit[]): ParsedTemplate {
    const { template } = this;
    const [open, close] = template.marks;
    const hasNoMarks = ({ text }: Edit): boolean => !text.slice(open.length, -close.length).includes(close);
    const keepsEnds = ({ start, end, text }: Edit): boolean =>
      text.replace(/\s/g, '') === template.text.slice(start, end).replace(/\s/g, '');
    for (const some of [edits, edits.filter(hasNoMarks), edits.filter(hasNoMarks).filter(keepsEnds)]) {
      const result = template.edited(some);
      if (result !== undefined && isSameProgram(template, result)) return result;
    }
    return template;
  }

  private async formatTag(tag: TemplateTag, isAlone: boolean): Promise<string | undefined> {
    const { text } = this.template;
    const code = text.slice(tag.codeStart, tag.codeEnd).trimEnd();
    if (code === '') return undefined;
    const [open, close] = [text.slice(tag.start, tag.codeStart).replace(/\s/g, ''), text.slice(tag.codeEnd, tag.end)];
    const inline = (line: string): string => `${open} ${line} ${close}`;
    if (PLAIN.test(code)) return inline(code);
    const fragment = this.fragmentOf(tag, code);
    if (ONLY_CLOSES.test(code)) return inline(closers(code));

    const { style, prettier } = this;
    const used = this.indentation.replaceAll('\t', ' '.repeat(style.tabWidth)).length + inline('').length;
    const room = Math.max(NARROWEST, style.printWidth - used);
    const options = { ...style, printWidth: room, ...this.quotesAt(tag) };
    const wasOneLine = !code.includes('\n');
    if (wasOneLine) {
      const lines = await printCode(prettier, fragment, { ...options, ...ON_ONE_LINE });
      const line = withoutSemicolon((lines && joinLines(lines, fragment)) ?? code, fragment);
      const isWhole = fragment.before === '' && fragment.after === '';
      // Breaking a tag that shares its line would scatter the markup round it.
      if (line.length <= room || !isAlone || !isWhole) return inline(line);
    }
    const lines = await printCode(prettier, fragment, options);
    if (lines === undefined) return wasOneLine ? inline(code) : undefined;
    if (lines.length === 1) return inline(withoutSemicolon(lines[0]!.text, fragment));
    if (hugsMarks(lines)) return inline(withoutSemicolon(indented(lines, this.indentation).trimStart(), fragment));
    const inner = this.indentation + (tag.prints ? indentUnit(style) : '');
    return `${open}\n${indented(lines, inner)}\n${this.indentation}${close}`;
  }

  private fragmentOf(tag: TemplateTag, code: string): Fragment {
    const { script } = this.template;
    const whole = { before: '', after: '', code, isExpression: tag.prints };
    const piece = rangeAt(this.outline.pieces, tag.start)!;
    if (standsForCode(piece)) return whole;
    const [start, end] = [script.codeOffsetAfter(tag.codeStart - 1), script.codeOffsetAfter(tag.codeStart)];
    const completion = this.completer.complete(start, end);
    if (completion.before !== '' || completion.after !== '') return { ...completion, code, isExpression: false };
    return tag.prints ? { ...whole, code: code.replace(/;$/, '') } : whole;
  }

  /** Among attributes, strings take the quotes that the values do not. */
  private quotesAt({ start }: TemplateTag): Options {
    const piece = rangeAt(this.outline.pieces, start)!;
    if (!isElementTag(piece)) return {};
    return { singleQuote: this.template.text[rangeAt(piece.values, start)?.start ?? -1] !== "'" };
  }
}

/** As in `} }) }`. A semicolon stays where more follows it. */
function closers(code: string): string {
  return code
    .replace(/\s+/g, '')
    .replace(/;+$/, '')
    .replace(/(?<=.)\}/g, ' }');
}

/** The closing mark ends a statement as well as a semicolon does. */
function withoutSemicolon(code: string, fragment: Fragment): string {
  const bare = code.replace(/;(?= \/[/*][^;]*$|$)/, '');
  return bare !== code && isSameCode(fragment, bare) ? bare : code;
}

/** Whether lines are one bracketed thing, so that the marks can stand on the first and the last. */
function hugsMarks([first, ...rest]: readonly Line[]): boolean {
  const closes = ({ text, isFixed }: Line): boolean => isFixed || CLOSES.test(text);
  const isInside = (line: Line): boolean => closes(line) || /^(?:\s|$)/.test(line.text);
  return !/^\/[/*]/.test(first!.text) && closes(rest.at(-1)!) && rest.every(isInside);
}

function indented(lines: readonly Line[], indentation: string): string {
  return lines.map(({ text, isFixed }) => (isFixed || text === '' ? text : indentation + text)).join('\n');
}
