import { errors as htmlErrors } from '../../../html/errors.js';
import { at, errors } from '../errors.js';
import { MAX_TAGS } from '../limits.js';

/** Offsets of a tag, and of the code between its marks. */
export interface Tag {
  start: number;
  codeStart: number;
  codeEnd: number;
  /** EJS's `<%# note %>` has no code. This is where its note ends. */
  noteEnd?: number;
  end: number;
}

export const DEFAULT_MARKS = ['<%', '%>'] as const;

const OPENING_MARKS = /[-_]?\s*[=~]?\s*/y;
const WORD = /[\w$\u0080-\uffff]+/y;
const BEFORE_OPERAND = /^(?:return|typeof|case|in|of|void|delete|throw|new|else|do|await|yield|instanceof)$/;

/**
 * Finds where each tag ends, reading its code as JavaScript. Eta's own search takes a quote in a `//` comment or a
 * regular expression for the start of a string.
 */
export function findTags(source: string, [open, close]: readonly [string, string] = DEFAULT_MARKS): Tag[] {
  const tags: Tag[] = [];
  const scanner = new CodeScanner(source, close);
  for (let start = source.indexOf(open); start !== -1; start = source.indexOf(open, tags.at(-1)?.end)) {
    if (tags.length === MAX_TAGS) throw at(htmlErrors.MULLION_TEMPLATE_TOO_LARGE('too many tags', MAX_TAGS), start);
    OPENING_MARKS.lastIndex = start + open.length;
    OPENING_MARKS.test(source);
    const codeStart = OPENING_MARKS.lastIndex;
    const isNote = source[start + open.length] === '#';
    const closer = isNote ? source.indexOf(close, codeStart) : scanner.closerOf(start, codeStart);
    if (closer === -1) throw at(Object.assign(errors.MULLION_UNCLOSED('tag', close), { tagStart: start }), start);
    const trims = closer > codeStart && '-_'.includes(source.charAt(closer - 1));
    const [codeEnd, end] = [trims ? closer - 1 : closer, closer + close.length];
    tags.push(
      isNote ? { start, codeStart, codeEnd: codeStart, noteEnd: codeEnd, end } : { start, codeStart, codeEnd, end },
    );
  }
  return tags;
}

class CodeScanner {
  /** A search for the end of a regular expression has failed up to here, and need not be repeated. */
  private noPatternBefore = 0;

  constructor(
    private readonly source: string,
    private readonly close: string,
  ) {}

  /** Its errors say where the tag starts. */
  closerOf(tagStart: number, from: number): number {
    try {
      return this.findCloser(from);
    } catch (error) {
      throw Object.assign(error as Error, { tagStart });
    }
  }

  private findCloser(from: number): number {
    const { source } = this;
    // One entry for each open brace inside a template literal: where the literal began, or -1 for a plain brace.
    const braces: number[] = [];
    let operandNext = true;
    for (let index = from; index < source.length;) {
      if (braces.length === 0 && source.startsWith(this.close, index)) return index;
      const char = source.charAt(index);
      const pair = source.slice(index, index + 2);
      const literal = char === '`' ? index : char === '}' ? (braces.pop() ?? -1) : -1;
      if (literal !== -1) {
        index = this.skipQuoted(index, '`', literal);
        operandNext = source[index - 1] === '{';
        if (operandNext) braces.push(literal);
      } else if (pair === '//' || pair === '/*') index = this.skipComment(index, braces.length === 0);
      else if (char.trim() === '') index++;
      else {
        if (char === '{' && braces.length > 0) braces.push(-1);
        [index, operandNext] = this.skipToken(index, operandNext);
      }
    }
    if (braces[0] !== undefined) throw at(errors.MULLION_UNCLOSED('string', '`'), braces[0]);
    return -1;
  }

  private skipToken(index: number, operandNext: boolean): [end: number, operandNext: boolean] {
    const { source } = this;
    const char = source.charAt(index);
    if (char === '"' || char === "'") return [this.skipQuoted(index, char, index), false];
    const patternEnd = char === '/' && operandNext ? this.skipPattern(index) : -1;
    if (patternEnd !== -1) return [patternEnd, false];
    WORD.lastIndex = index;
    const word = WORD.exec(source)?.[0];
    if (word === undefined) {
      const increment = (char === '+' || char === '-') && source[index - 1] === char;
      return [index + 1, !increment && !')]}'.includes(char)];
    }
    // A closing mark may itself start with a character that a name can hold.
    const closer = word.indexOf(this.close.charAt(0), 1);
    return [index + (closer === -1 ? word.length : closer), BEFORE_OPERAND.test(word) && source[index - 1] !== '.'];
  }

  /** Skips to just past the closing quote, or past a template literal's next `${`. */
  private skipQuoted(from: number, quote: string, opened: number): number {
    const { source } = this;
    for (let index = from + 1; index < source.length; index++) {
      const char = source[index];
      if (char === '\\') index++;
      else if (char === quote) return index + 1;
      else if (quote !== '`' && char === '\n') break;
      else if (quote === '`' && char === '$' && source[index + 1] === '{') return index + 2;
    }
    throw at(errors.MULLION_UNCLOSED('string', quote), opened);
  }

  private skipComment(from: number, tagCanEnd: boolean): number {
    const { source } = this;
    if (source[from + 1] === '*') {
      const end = source.indexOf('*/', from + 2);
      if (end === -1) throw at(errors.MULLION_UNCLOSED('comment', '*/'), from);
      return end + 2;
    }
    let index = from;
    while (index < source.length && source[index] !== '\n' && !(tagCanEnd && source.startsWith(this.close, index))) {
      index++;
    }
    return index;
  }

  private skipPattern(from: number): number {
    const { source } = this;
    if (from < this.noPatternBefore) return -1;
    let inClass = false;
    let index = from + 1;
    for (; index < source.length && source[index] !== '\n'; index++) {
      const char = source[index];
      if (char === '\\') index++;
      else if (char === '[' || char === ']') inClass = char === '[';
      else if (char === '/' && !inClass) return index + 1;
    }
    this.noPatternBefore = index;
    return -1;
  }
}
