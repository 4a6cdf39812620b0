import * as acorn from 'acorn';
import { LRUCache } from 'lru-cache';
import type { Options } from 'prettier';
import type { Prettier } from '../load-prettier.js';
import { type Range, rangeAt } from '../parsed-template.js';
import { outlineOf } from '../same-program.js';
import { type Completion, MARKUP } from './completion.js';

/** A tag's code, with what makes a program of it. */
export interface Fragment extends Completion {
  code: string;
  isExpression: boolean;
}

export interface Line {
  text: string;
  /** It goes on with a string or a comment, so that indenting it would change that. */
  isFixed: boolean;
}

interface Reading {
  outline: string;
  literals: Range[];
}

/** Views repeat their tags, and a view that changes is formatted once more. */
const recent = new LRUCache<string, Promise<Line[] | undefined>>({
  maxSize: 5_000_000,
  sizeCalculation: (_, key) => key.length,
});

/** Formats a fragment with Prettier. Undefined if Prettier cannot, or if what it gives is not the same code. */
export function printCode(prettier: Prettier, fragment: Fragment, options: Options): Promise<Line[] | undefined> {
  const key = JSON.stringify([prettier.version, fragment, options]);
  const lines = recent.get(key) ?? printAnew(prettier, fragment, options);
  recent.set(key, lines);
  return lines;
}

async function printAnew(prettier: Prettier, fragment: Fragment, options: Options): Promise<Line[] | undefined> {
  const { before, code, after, isExpression } = fragment;
  const parser = isExpression ? '__js_expression' : 'babel';
  const printed = await prettier
    .format(before + code + after, { ...options, parser, endOfLine: 'lf', embeddedLanguageFormatting: 'off' })
    .catch(() => undefined);
  const text = printed && cut(printed, fragment);
  const reading = text ? read({ ...fragment, code: text.trim() }) : undefined;
  if (!text || reading === undefined || reading.outline !== read(fragment)?.outline) return undefined;

  let offset = text.trimStart().length - text.length;
  const lines = text
    .trimEnd()
    .split('\n')
    .map((line) => {
      const isFixed = rangeAt(reading.literals, offset - 1) !== undefined;
      offset += line.length + 1;
      return { text: line, isFixed };
    });
  const margin = lines.reduce(
    (least, line) => (line.isFixed || line.text === '' ? least : Math.min(least, line.text.search(/\S/))),
    Infinity,
  );
  return lines.map((line) => (line.isFixed ? line : { ...line, text: line.text.slice(margin) }));
}

/** Lines as one, or undefined if they mean something else that way. */
export function joinLines(lines: readonly Line[], fragment: Fragment): string | undefined {
  if (lines.length === 1) return lines[0]!.text;
  const texts = lines.map(({ text }) => text.trim());
  const code = texts
    .map((text, index) => {
      const next = texts[index + 1] ?? '';
      return /[([]$/.test(text) || (/^[)\].]|^\?\./.test(next) && !next.startsWith('...')) ? text : `${text} `;
    })
    .join('')
    .trimEnd();
  return isSameCode(fragment, code) ? code : undefined;
}

export function isSameCode(fragment: Fragment, code: string): boolean {
  const outline = read({ ...fragment, code })?.outline;
  return outline !== undefined && outline === read(fragment)?.outline;
}

/** The part of a formatted program that lies between the stand-ins for markup, with its first line's indentation. */
function cut(printed: string, { before, after }: Completion): string | undefined {
  let text = printed;
  if (before !== '') {
    const from = text.indexOf(MARKUP);
    if (from === -1) return undefined;
    text = text.slice(from + MARKUP.length).replace(before.endsWith('}\n') ? /^;?\s*\}\s*/ : /^;?\n+/, '');
  }
  if (after.includes(MARKUP)) return text.slice(0, text.lastIndexOf(MARKUP)).replace(/\bcase $/, '');
  // The tag ends with a block, and the next goes on with `catch` or `while`.
  return after === '' ? text : undefined;
}

/** The offsets in a reading count from the start of the fragment's own code. */
function read({ before, code, after, isExpression }: Fragment): Reading | undefined {
  // The function and the loop allow every kind of jump.
  const head = `async function _(){_:for(;;){${isExpression ? '(' : before}`;
  const literals: Range[] = [];
  const note = (start: number, end: number): void =>
    void literals.push({ start: start - head.length, end: end - head.length });
  let comments = '';
  try {
    const program = acorn.parse(`${head}${code}\n${isExpression ? ')' : after}}}`, {
      ecmaVersion: 2024,
      onToken: ({ type, start, end }) => /^(?:template|invalidTemplate|string)$/.test(type.label) && note(start, end),
      onComment(isBlock, text, start, end) {
        comments += text.replace(/\s+/g, '');
        // Prettier lines up a comment whose every line starts with a star, and leaves any other as it is.
        if (isBlock && /\n[ \t]*[^ \t*]/.test(`${text}*`)) note(start, end);
      },
    });
    return { outline: outlineOf(program) + comments, literals: literals.sort((a, b) => a.start - b.start) };
  } catch {
    return undefined;
  }
}
