import { RAW_TEXT, words } from '../../../html/elements.js';
import type { ParsedTemplate, Range } from '../parsed-template.js';

/** White space that holds a line break, or that starts or ends the file. */
export interface Gap extends Range {
  kind: 'gap';
}

export interface ElementTag extends Range {
  kind: 'start' | 'end';
  /** In lower case, unless it is a widget's or a slot's. Empty if it is computed. */
  name: string;
  isSelfClosing: boolean;
  /** Those between its attributes. */
  gaps: Gap[];
  /** Its attributes' values that have quotes, with the quotes. */
  values: Range[];
}

/** `code` is one of the template's tags that stands in text. `raw` is the content of a script, a textarea or the like. */
export type Piece = Gap | ElementTag | (Range & { kind: 'space' | 'words' | 'comment' | 'doctype' | 'raw' | 'code' });

// The template's tags are masked, so that nothing in their code is taken for markup.
const [OUTPUT, CODE] = ['\0', '\x01'];

/** Each takes about a kilobyte while it is being formatted. */
const MOST_PIECES = 200_000;

const OPAQUE = new Set([...RAW_TEXT, ...words('title iframe noembed noframes')]);

/* eslint-disable no-control-regex -- The masks are control characters. */
const SPACE = /[ \t\n]+/y;
const WORDS = /[^](?:[^ \t\n<\0\x01]+|[ \t]+(?=[^ \t\n<\0\x01]))*/y;
const COMMENT = /<!--(?:-?>|[^]*?(?:--!?>|$))/y;
const CDATA = /<!\[CDATA\[[^]*?(?:\]\]>|$)/y;
const DECLARATION = /<(?:[!?]|\/(?![a-z\0]))[^>]*>?/iy;
const TAG_START = /<(\/?)(?:(widget|slot):((?:[^\s>/\0\x01]|\/(?![\s>]))*)|([a-z][^ \t\n\f/>\0\x01]*|(?=\0)))/iy;
const VALUE = /"[^"]*"?|'[^']*'?|[^ \t\n\f>]+/y;
const WIDGET_VALUE = /"[^"]*"?|'[^']*'?|(?:[^\s>/]|\/(?!>))+/y;
const ATTRIBUTE_NAME = /[^][^ \t\n\f/>=]*/y;
const MAY_OPEN_TAG = /<\/?\x01/y;
/* eslint-enable no-control-regex */

/** Reads a template's markup as a browser would, taking its branches one after another. */
export class PieceReader {
  /** They cover the whole text. */
  readonly pieces: Piece[] = [];
  /** Whether it met markup whose reading depends on more than it follows. */
  isConfused = false;
  private readonly text: string;
  private index = 0;

  constructor({ text, tags }: ParsedTemplate) {
    let masked = '';
    for (const { start, end, prints } of tags)
      masked += text.slice(masked.length, start) + (prints ? OUTPUT : CODE).repeat(end - start);
    this.text = masked + text.slice(masked.length);

    const ends = new Map(tags.map(({ start, end }) => [start, end]));
    while (this.index < text.length) {
      const start = this.index;
      this.index = ends.get(start) ?? start;
      if (this.pieces.length >= MOST_PIECES) this.giveUp(start);
      else if (this.index > start) this.pieces.push({ kind: 'code', start, end: this.index });
      else this.readPiece(start);
    }
    if (this.pieces.at(-1)?.kind !== 'gap') this.pieces.push({ kind: 'gap', start: text.length, end: text.length });
  }

  private giveUp(start: number): void {
    [this.isConfused, this.index] = [true, this.text.length];
    this.pieces.push({ kind: 'raw', start, end: this.index });
  }

  private readPiece(start: number): void {
    const add = (kind: Exclude<Piece, ElementTag>['kind']): void =>
      void this.pieces.push({ kind, start, end: this.index });
    const space = this.take(SPACE)?.[0];
    if (space !== undefined)
      return add(space.includes('\n') || start === 0 || this.index === this.text.length ? 'gap' : 'space');
    if (this.text[start] === '<') {
      const opening = this.take(TAG_START);
      if (opening !== null) return this.readTag(start, opening);
      if (this.take(COMMENT)) return add('comment');
      if (this.take(CDATA)) return add('raw');
      if (this.take(MAY_OPEN_TAG)) [this.isConfused, this.index] = [true, start];
      else if (this.take(DECLARATION))
        return add(/^<!doctype/i.test(this.text.slice(start, start + 9)) ? 'doctype' : 'comment');
    }
    this.take(WORDS);
    add('words');
  }

  private readTag(start: number, [, slash, family, own, element]: RegExpExecArray): void {
    const name = family === undefined ? element!.toLowerCase() : `${family.toLowerCase()}:${own}`;
    const kind = slash ? 'end' : 'start';
    const tag: ElementTag = { kind, name, isSelfClosing: false, gaps: [], values: [], start, end: start };
    for (let isValueNext = false; this.index < this.text.length && this.text[this.index] !== '>';) {
      const from = this.index;
      const space = this.take(SPACE)?.[0];
      const character = this.text[from];
      tag.isSelfClosing = character === '/' && !isValueNext;
      if (space !== undefined) {
        if (space.includes('\n')) tag.gaps.push({ kind: 'gap', start: from, end: this.index });
      } else if (isValueNext) {
        // What follows the code may be a quote, and start the value.
        this.isConfused ||= character === CODE;
        if (!this.take(family === undefined ? VALUE : WIDGET_VALUE)) this.index++;
        if (character === '"' || character === "'") tag.values.push({ start: from, end: this.index });
        isValueNext = false;
      } else if (character === '=' || character === '/') [isValueNext, this.index] = [character === '=', from + 1];
      else this.take(ATTRIBUTE_NAME);
    }
    this.isConfused ||= this.index === this.text.length;
    tag.end = this.index = Math.min(this.index + 1, this.text.length);
    this.pieces.push(tag);
    if (kind === 'start' && OPAQUE.has(name)) this.readRawText(name);
  }

  private readRawText(name: string): void {
    const start = this.index;
    const endTag = new RegExp(`</${name}[ \\t\\n\\f/>]`, 'gi');
    const found = name === 'plaintext' ? null : this.take(endTag);
    this.index = found?.index ?? this.text.length;
    const content = this.text.slice(start, this.index);
    // After "<!--" and "<script", the next end tag does not end a script.
    this.isConfused ||= name === 'script' && content.includes('<!--') && /<script/i.test(content);
    if (content !== '') this.pieces.push({ kind: 'raw', start, end: this.index });
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.index;
    const found = pattern.exec(this.text);
    if (found !== null) this.index = pattern.lastIndex;
    return found;
  }
}

export function isElementTag(piece: Piece): piece is ElementTag {
  return piece.kind === 'start' || piece.kind === 'end';
}

/** Whether it is a `<widget:…>` or `<slot:…>` tag, which stands for code. */
export function standsForCode(piece: Piece): piece is ElementTag {
  return isElementTag(piece) && /^(?:widget|slot):/.test(piece.name);
}
