import { parseExpressionAt } from 'acorn';
import { unlessUnreadable } from '../../../core/code-file.js';
import { at } from '../errors.js';
import type { Source } from '../source.js';
import type { Token, WrittenTag } from '../syntax/parse.js';
import { type Mistake, Script, type TokenWatcher } from '../syntax/script.js';
import type { Tag } from '../syntax/tags.js';
import { errors } from './errors.js';
import { refuseSharedState } from './shared-state.js';
import { MARKS } from './tags.js';

const KINDS: Record<string, Token['kind']> = { '=': 'escaped', '-': 'raw' };

const OLD_INCLUDE = /^include\s+(?:(['"])([^'"]+)\1|([\w./@][\w./@-]*));?\s*$/;
const NO_VALUE = /^(?:[\s;]|\/\*(?:[^*]|\*(?!\/))*\*\/|\/\/.*(?:\n|$))*$/;

/** A `.ejs` view as a program, given its tags and the widgets' and slots' among them. */
export function readEjs(source: Source, tags: readonly (Tag | WrittenTag)[], watch?: TokenWatcher): Script {
  const { tokens, mistakes } = new EjsReader(source, tags);
  const script = new Script(tokens, watch, 'ejs');
  refuseSharedState(script);
  for (const { error, at } of mistakes) script.note(error, at);
  return script;
}

class EjsReader {
  readonly tokens: Token[] = [];
  readonly mistakes: Mistake[] = [];
  /** The mark that closed the last tag, until some text has followed it. */
  private closer = '';

  constructor(
    private readonly source: Source,
    tags: readonly (Tag | WrittenTag)[],
  ) {
    let from = 0;
    for (const tag of tags) {
      this.readBetween(from, tag.start);
      if ('tokens' in tag) for (const token of tag.tokens) this.tokens.push(token);
      else this.readCode(tag);
      this.closer = 'tokens' in tag ? '' : source.text.slice(tag.noteEnd ?? tag.codeEnd, tag.end);
      from = tag.end;
    }
    this.readBetween(from, source.text.length);
  }

  /** Text may hold `<%%`, `%%>`, and closing marks, which print only after one of those two. */
  private readBetween(start: number, end: number): void {
    const { text } = this.source;
    let from = this.closer === '_%>' ? skipBlanks(text, start, 1) : start;
    const to = text.startsWith('<%_', end) ? skipBlanks(text, end - 1, -1) + 1 : end;
    let isLiteral = false;
    for (const { 0: mark, index } of text.slice(start, end).matchAll(MARKS)) {
      const markStart = start + index;
      this.addText(from, markStart);
      from = markStart + mark.length;
      const isEscape = mark.includes('%%');
      if (isEscape || isLiteral) this.tokens.push({ kind: 'text', text: mark.replace('%%', '%'), at: markStart });
      if (!isEscape) this.closer = mark;
      if (mark === '_%>') from = skipBlanks(text, from, 1);
      isLiteral = isEscape;
    }
    this.addText(from, to);
  }

  private addText(start: number, end: number): void {
    if (start >= end) return;
    const { source } = this;
    const at = this.closer.length === 3 && source.text[start] === '\n' ? start + 1 : start;
    this.closer = '';
    if (at < end) this.tokens.push({ kind: 'text', text: source.text.slice(at, end), at });
  }

  private readCode({ start, codeStart, codeEnd }: Tag): void {
    const { text } = this.source;
    const kind = KINDS[text.charAt(start + 2)] ?? 'code';
    const code = text.slice(codeStart, codeEnd);
    const old = OLD_INCLUDE.exec(code);
    if (old !== null) throw at(errors.MULLION_EJS_OLD_INCLUDE(old[2] ?? old[3]!), codeStart);
    if (kind === 'code' ? code === '' : NO_VALUE.test(code)) return;
    this.tokens.push({ kind, text: kind === 'code' ? code : this.firstValue(code, codeStart), at: codeStart });
  }

  /** EJS makes an output's code the arguments of a call, which ignores all but the first. */
  private firstValue(code: string, offset: number): string {
    const options = { ecmaVersion: 2024, preserveParens: true, allowAwaitOutsideFunction: true } as const;
    const value = code.includes(',') ? unlessUnreadable(() => parseExpressionAt(code, 0, options)) : undefined;
    if (value?.type !== 'SequenceExpression') return code;
    const { end } = value.expressions[0]!;
    this.mistakes.push({ error: errors.MULLION_EJS_EXTRA_VALUE(), at: offset + code.indexOf(',', end) });
    return code.slice(0, end);
  }
}

function skipBlanks(text: string, from: number, step: 1 | -1): number {
  let index = from;
  while (text[index] === ' ' || text[index] === '\t') index += step;
  return index;
}
