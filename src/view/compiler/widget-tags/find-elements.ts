import { Reader } from '../../../html/context/reader.js';
import { type State, TEXT } from '../../../html/context/state.js';
import { errors as htmlErrors } from '../../../html/errors.js';
import type { EscapingRules } from '../../../html/rules.js';
import { at } from '../errors.js';
import { MAX_TAGS } from '../limits.js';
import type { Source } from '../source.js';
import type { Tag } from '../syntax/tags.js';
import { errors } from './errors.js';
import { type CodeTag, fullName, prints, TagReader, type WidgetTag } from './read-tag.js';

/** A widget or a slot that is written as tags. */
export interface Element {
  open: WidgetTag;
  /** Undefined if it ends with `/>`. */
  close: WidgetTag | undefined;
  /** Whether the code of a slot's body mentions `await`, outside the slots within it. */
  awaits: boolean;
}

export const TAG_START = /<\/?(?:widget|slot):/gi;

const AWAIT = /\bawait\b/;

/**
 * Finds the tags that stand where an element could, and pairs them. It reads the markup as a browser would, taking
 * branches one after another. The escaper's analysis, which follows each path, later confirms every tag's place.
 */
export class ElementFinder {
  readonly elements: Element[] = [];
  /** The template's own tags that are not inside a widget's or a slot's. */
  readonly outside: Tag[] = [];
  private readonly open: Element[] = [];
  private readonly openSlots: Element[] = [];
  private state: State = TEXT;
  private index = 0;
  private next = 0;

  constructor(
    private readonly source: Source,
    private readonly codeTags: readonly CodeTag[],
    private readonly rules: EscapingRules,
  ) {
    let count = codeTags.length;
    for (const { index } of source.text.matchAll(TAG_START)) {
      this.readUpTo(index);
      if (this.index !== index || !this.takesElement) continue;
      if (++count > MAX_TAGS) throw at(htmlErrors.MULLION_TEMPLATE_TOO_LARGE('too many tags', MAX_TAGS), index);
      this.readTag();
    }
    for (const tag of codeTags.slice(this.next)) this.outside.push(tag);
    const unclosed = this.open.at(-1)?.open;
    if (unclosed !== undefined) throw at(errors.MULLION_UNCLOSED_TAG(fullName(unclosed)), unclosed.start);
  }

  private get takesElement(): boolean {
    const { mode, inside } = this.state;
    // Where the place is in doubt, the tag is taken, so that the analysis refuses it and it is not printed as it is.
    return (mode === 'text' || mode === 'tagOpen' || mode === 'lost') && inside !== 'title';
  }

  /** It goes past `offset` if that is inside one of the template's own tags. */
  private readUpTo(offset: number): void {
    const { text } = this.source;
    for (let tag = this.codeTags[this.next]; tag && tag.start <= offset; tag = this.codeTags[++this.next]) {
      this.readMarkup(text.slice(this.index, tag.start));
      // In `<script<%= attributes %>>` the name is whole.
      if (prints(tag)) this.readMarkup(this.state.mode === 'tagName' ? ' x' : 'x');
      this.noteCode(tag);
      this.outside.push(tag);
      this.index = tag.end;
    }
    if (this.index >= offset) return;
    this.readMarkup(text.slice(this.index, offset));
    this.index = offset;
  }

  private readMarkup(markup: string): void {
    const reader = new Reader(this.state, { span: null, undecided: null, code: null, openedAt: 0 }, this.rules);
    reader.read(markup, this.index);
    this.state = reader.state;
  }

  private readTag(): void {
    const reader = new TagReader(this.source.text, this.codeTags, this.next, this.index);
    const tag = reader.read();
    for (; this.next < reader.next; this.next++) this.noteCode(this.codeTags[this.next]!);
    this.index = tag.end;
    if (tag.form === 'end') return this.close(tag);
    const element: Element = { open: tag, close: undefined, awaits: false };
    this.elements.push(element);
    if (tag.form === 'start') this.open.push(element);
    if (tag.form === 'start' && tag.kind === 'slot') this.openSlots.push(element);
  }

  private close(tag: WidgetTag): void {
    const name = fullName(tag);
    const element = this.open.pop();
    if (element === undefined) throw at(errors.MULLION_STRAY_TAG(name), tag.start);
    const { open } = element;
    if (fullName(open) !== name)
      throw at(errors.MULLION_CROSSED_TAGS(name, fullName(open), this.source.describe(open.start)), tag.start);
    if (tag.kind === 'slot') this.openSlots.pop();
    element.close = tag;
  }

  private noteCode({ codeStart, codeEnd }: Tag): void {
    const slot = this.openSlots.at(-1);
    if (slot !== undefined) slot.awaits ||= AWAIT.test(this.source.text.slice(codeStart, codeEnd));
  }
}
