import { escapeText } from '../escape-text.js';
import type { Html } from '../html.js';
import { Output } from '../output.js';
import { copyBytes, NO_SLAB, type Slab, slabWith } from './slab.js';
import type { StaticText } from './static-text.js';
import { hasLooseHalf, LONGEST_ESCAPE, needsEscaping, SHORT_TEXT, writeShort } from './utf8.js';

const FIRST_RESERVE = 512;
const LARGEST_RESERVE = 16_384;
/** Markup up to this many bytes is copied. Longer markup is referred to, so that nesting never copies it twice. */
const MOST_COPIED = 2_048;
/** A longer string is kept as it is until the page is sent, since its encoding could outgrow a slab. */
const MOST_ENCODED = 4_096;

/**
 * An output that encodes as it writes. Its markup is its `parts`, and then the bytes from `start` to `at` in a slab.
 * It has reserved the slab up to `limit`. It reads only bytes that it wrote, and changes none that it has handed out.
 */
export abstract class ByteBuffer extends Output {
  declare protected slab: Slab;
  declare protected start: number;
  declare protected at: number;
  declare private limit: number;

  constructor() {
    super();
    this.slab = NO_SLAB;
    this.start = 0;
    this.at = 0;
    this.limit = 0;
  }

  /** How many bytes have been written since the last part. */
  get unsealed(): number {
    return this.at - this.start;
  }

  override get last(): Buffer {
    return this.slab.bytes.subarray(this.start, this.at);
  }

  override get isEmpty(): boolean {
    // Most markup shows within a few bytes that it is not, and need not be decoded for that.
    for (let index = this.start; index < this.at && this.parts === null; index++) {
      const byte = this.slab.bytes[index]!;
      if (byte >= 0x80) break;
      if (byte > 0x20) return false;
    }
    return super.isEmpty;
  }

  override toString(): string {
    return this.parts === null ? this.slab.bytes.toString('utf8', this.start, this.at) : super.toString();
  }

  writeStatic(text: StaticText): void {
    if (text.bytes !== undefined) return this.writeBytes(text.bytes);
    const { words, size } = text;
    // The last word may run past the text. The next write covers those bytes.
    if (this.at + size + 7 > this.limit) this.reserve(size + 7);
    const { at } = this;
    const { view } = this.slab;
    for (let index = 0; index < words.length; index++) view.setFloat64(at + index * 8, words[index]!, true);
    this.at = at + size;
  }

  write(markup: string): void {
    this.writeString(markup, false);
  }

  override close(): Html {
    // What is left of the reserve goes back, unless another output has reserved behind it.
    if (this.slab.free === this.limit) this.slab.free = this.at;
    this.limit = this.at;
    return super.close();
  }

  protected writeString(text: string, escapes: boolean): void {
    const { length } = text;
    if (length > SHORT_TEXT) return this.writeLong(text, length, escapes);
    if (this.at + length * LONGEST_ESCAPE > this.limit) this.reserve(length * LONGEST_ESCAPE);
    const end = writeShort(this.slab.bytes, this.at, text, length, escapes);
    if (end === -1) this.writeLong(text, length, escapes);
    else this.at = end;
  }

  protected copy(markup: Html): void {
    if (!(markup instanceof ByteBuffer)) return this.writeString(markup.tail, false);
    const size = markup.at - markup.start;
    if (size > MOST_COPIED) return this.link(markup);
    if (this.at + size > this.limit) this.reserve(size);
    copyBytes(markup.slab, markup.start, markup.at, this.slab, this.at);
    this.at += size;
  }

  protected seal(): void {
    if (this.at > this.start) (this.parts ??= []).push(this.last);
    this.start = this.at;
  }

  private writeLong(text: string, length: number, escapes: boolean): void {
    if (length > MOST_ENCODED || hasLooseHalf(text, length)) return this.keep(escapes ? escapeText(text) : text);
    if (this.at + length * 3 > this.limit) this.reserve(length * 3);
    const { at, slab } = this;
    const end = at + slab.bytes.write(text, at, length * 3);
    if (escapes && needsEscaping(slab.view, at, end)) this.writeString(escapeText(text), false);
    else this.at = end;
  }

  private writeBytes(bytes: Buffer): void {
    if (bytes.length > MOST_COPIED) {
      this.seal();
      (this.parts ??= []).push(bytes);
      return;
    }
    if (this.at + bytes.length > this.limit) this.reserve(bytes.length);
    this.slab.bytes.set(bytes, this.at);
    this.at += bytes.length;
  }

  /** Adds a string as a part. Strings that follow each other are joined before they are encoded. */
  private keep(markup: string): void {
    this.seal();
    (this.parts ??= []).push(markup);
  }

  /** Makes room for some more bytes, and for about as many again as have been written. */
  private reserve(needed: number): void {
    const wanted = needed + (this.parts === null ? Math.max(FIRST_RESERVE, this.unsealed) : LARGEST_RESERVE / 4);
    if (this.slab.free !== this.limit || this.at + needed > this.slab.size) this.move(needed);
    this.limit = this.slab.free = Math.min(this.at + Math.min(wanted, needed + LARGEST_RESERVE), this.slab.size);
  }

  /** Goes on at the free end of a slab. A short range comes along, so that a small body stays in one piece. */
  private move(needed: number): void {
    if (this.unsealed > MOST_COPIED) this.seal();
    const size = this.unsealed;
    const slab = slabWith(size + needed);
    copyBytes(this.slab, this.start, this.at, slab, slab.free);
    this.slab = slab;
    this.start = slab.free;
    this.at = slab.free + size;
  }
}
