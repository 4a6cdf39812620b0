import { decodeHTMLAttribute } from 'entities/decode';
import { at } from '../errors.js';
import type { Tag } from '../syntax/tags.js';
import { errors } from './errors.js';

/** One of the template's own tags, with the signs after its opening mark, such as `-=`. */
export interface CodeTag extends Tag {
  signs: string;
}

/** The code of an output tag. */
export interface Expression {
  code: string;
  at: number;
}

export interface Attribute {
  name: string;
  at: number;
  /** Text, with its entities decoded, and outputs. Undefined if the attribute has no `=`. */
  value: (string | Expression)[] | undefined;
  valueAt: number;
}

/** A start or end tag of a widget or a slot. */
export interface WidgetTag {
  kind: 'widget' | 'slot';
  name: string;
  form: 'start' | 'end' | 'whole';
  /** An expression among them is spread. */
  attributes: (Attribute | Expression)[];
  start: number;
  end: number;
}

const OPENING = /<(\/?)(widget|slot):/iy;
const TAG_NAME = /(?:[^\s"'<>=/]|\/(?![\s>]))*/y;
const ATTRIBUTE_NAME = /[^\s"'<>=/]*/y;
const SPACE = /\s*/y;
const VALUES = new Map([
  ['"', /[^"]*/y],
  ["'", /[^']*/y],
]);
const UNQUOTED = /(?:[^\s>/]|\/(?!>))*/y;
const ONLY_COMMENTS = /^(?:\s|\/\*(?:[^*]|\*(?!\/))*\*\/|\/\/.*(?:\n|$))*$/;

/** As it is written between the angle brackets: `widget:Card`. */
export function fullName({ kind, name }: WidgetTag): string {
  return `${kind}:${name}`;
}

export function prints({ signs }: CodeTag): boolean {
  return /[=~]/.test(signs);
}

/** Reads one widget's or slot's tag, along with the template's own tags inside it. */
export class TagReader {
  /** The source up to the next of the template's tags, so that no pattern reads into one. */
  private text = '';

  constructor(
    private readonly source: string,
    private readonly codeTags: readonly CodeTag[],
    /** The first of `codeTags` that has not been read. */
    public next: number,
    private index: number,
  ) {
    this.findText();
  }

  read(): WidgetTag {
    const start = this.index;
    const opening = this.take(OPENING).toLowerCase();
    const kind = opening.includes('widget') ? 'widget' : 'slot';
    const name = this.take(TAG_NAME);
    if (name === '' || (name.endsWith('/') && this.atCode)) {
      const directive = kind === 'widget' ? 'widget(name, props)' : 'slot(name, body)';
      throw refuse(`Write the ${kind}'s name right after "${kind}:". For a computed name, use ${directive}.`, start);
    }
    const tag: WidgetTag = { kind, name, form: 'start', attributes: [], start, end: start };
    this.readAttributes(tag);
    if (opening.startsWith('</')) {
      if (tag.attributes.length > 0 || tag.form === 'whole')
        throw refuse(`An end tag holds only its name. Write </${fullName(tag)}>.`, tag.attributes[0]?.at ?? start);
      tag.form = 'end';
    }
    tag.end = this.index;
    return tag;
  }

  private readAttributes(tag: WidgetTag): void {
    for (this.take(SPACE); !this.skip('>'); this.take(SPACE)) {
      if (this.skip('/>')) return void (tag.form = 'whole');
      if (this.atCode) tag.attributes.push(...this.readCode());
      else tag.attributes.push(this.readAttribute(tag));
    }
  }

  private readAttribute(tag: WidgetTag): Attribute {
    const start = this.index;
    const name = this.take(ATTRIBUTE_NAME);
    const found = this.text.charAt(this.index);
    if (name === '' && (found === '' || found === '<'))
      throw refuse(`This <${fullName(tag)} never ends. Add ">", or "/>" if it has no body.`, tag.start);
    if (name === '' ? found === '=' : this.atCode && prints(this.codeTags[this.next]!)) {
      const problem = "An attribute's name cannot be left out or computed. Spread an object: <%= { [name]: value } %>.";
      throw refuse(problem, start);
    }
    if (name === '') throw refuse(`${found} cannot stand here. Write an attribute as name="value".`, start);
    this.take(SPACE);
    if (!this.skip('=')) return { name, at: start, value: undefined, valueAt: start };

    this.take(SPACE);
    const quote = [...VALUES.keys()].find((each) => this.skip(each));
    const valueAt = this.index;
    const value = this.readValue(VALUES.get(quote!) ?? UNQUOTED);
    if (quote === undefined && value.length === 0)
      throw refuse(`"${name}" has no value after its "=". Give it one, or remove the "=" to pass true.`, start);
    // Text right after the quote means that this one opens a later attribute's value.
    if (quote !== undefined && (!this.skip(quote) || /[^\s/>]/.test(this.text.charAt(this.index))))
      throw refuse(`The value of "${name}" does not end where it should. Close it with ${quote} and a space.`, start);
    return { name, at: start, value, valueAt };
  }

  private readValue(pattern: RegExp): (string | Expression)[] {
    const parts: (string | Expression)[] = [];
    for (let before: CodeTag | undefined; ;) {
      const written = this.take(pattern);
      const after = this.atCode ? this.codeTags[this.next] : undefined;
      const text = this.trim(written, before, after);
      if (text !== '') parts.push(decodeHTMLAttribute(text));
      if (after === undefined) return parts;
      parts.push(...this.readCode());
      before = after;
    }
  }

  /** Only a mark that asks for it trims a value. `autoTrim` would join the lines of a list of classes. */
  private trim(text: string, before: CodeTag | undefined, after: CodeTag | undefined): string {
    const closing = before && this.source.charAt(before.codeEnd);
    const opening = after?.signs.charAt(0);
    const rest = closing === '_' ? text.trimStart() : closing === '-' ? text.replace(/^\n/, '') : text;
    return opening === '_' ? rest.trimEnd() : opening === '-' ? rest.replace(/\n$/, '') : rest;
  }

  /** Returns nothing for a comment. */
  private readCode(): Expression[] {
    const tag = this.codeTags[this.next++]!;
    const code = this.source.slice(tag.codeStart, tag.codeEnd);
    this.index = tag.end;
    this.findText();
    if (tag.signs.includes('=')) return [{ code, at: tag.codeStart }];
    if (tag.signs.includes('~')) {
      const problem = 'A prop is text or a value, so a raw output cannot stand in this tag. Use <%= %>.';
      throw refuse(`${problem} To pass markup, use a slot, or a value such as <%= $html.raw(markup) %>.`, tag.start);
    }
    if (ONLY_COMMENTS.test(code)) return [];
    const examples = `wide="<%= isWide %>", class="<%= on ? 'a' : 'b' %>" or <%= on && { title } %>`;
    throw refuse(`Only output tags can stand inside this tag. Choose with an expression: ${examples}.`, tag.start);
  }

  private get atCode(): boolean {
    return this.index === this.codeTags[this.next]?.start;
  }

  private findText(): void {
    this.text = this.source.slice(0, this.codeTags[this.next]?.start);
  }

  private take(pattern: RegExp): string {
    pattern.lastIndex = this.index;
    const taken = pattern.exec(this.text)?.[0] ?? '';
    this.index += taken.length;
    return taken;
  }

  private skip(expected: string): boolean {
    if (!this.text.startsWith(expected, this.index)) return false;
    this.index += expected.length;
    return true;
  }
}

export function refuse(problem: string, offset: number): Error {
  return at(errors.MULLION_BAD_TAG(problem), offset);
}
