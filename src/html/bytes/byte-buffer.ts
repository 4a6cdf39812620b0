import { escapeText } from '../escape-text.js';
import type { Html } from '../html.js';
import { Output } from '../output.js';
import { copyBytes, NO_SLAB, type Slab, slabWith } from './slab.js';
import type { StaticText } from './static-text.js';
import { hasLooseHalf, lengthOf, LONG_TEXT, LONGEST_ESCAPE, SHORT_TEXT, writeEscaped, writeShort } from './utf8.js';

const FIRST_RESERVE = 1_024;
const LARGEST_RESERVE = 16_384;
/** Markup up to this many bytes is copied. Longer markup is referred to, so that nesting never copies it twice. */
const MOST_COPIED = 2_048;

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

  override get last(): Buffer | '' {
    return this.at === this.start ? '' : this.slab.bytes.subarray(this.start, this.at);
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
    if (this.at + text.reach > this.limit) {
      if (text.size > MOST_COPIED) return this.keep(text.bytes!);
      this.reserve(text.reach);
    }
    this.at = text.writeTo(this.slab, this.at);
  }

  /** Static text, and then a string that is escaped as text. This is most of what a page does. */
  protected writeBoth(before: StaticText, text: string): void {
    const length = lengthOf(text);
    const room = before.reach + SHORT_TEXT * 3;
    if (length > SHORT_TEXT || before.bytes !== undefined) {
      this.writeStatic(before);
      return this.writeLong(text, length, true);
    }
    if (this.at + room > this.limit) this.reserve(room);
    const { slab } = this;
    const at = before.writeTo(slab, this.at);
    const end = writeShort(slab.bytes, at, text, length);
    this.at = end === -1 ? at : end;
    if (end === -1) this.writeLong(text, length, true);
  }

  write(markup: string): void {
    const length = lengthOf(markup);
    if (length > SHORT_TEXT) return this.writeLong(markup, length, false);
    if (this.at + SHORT_TEXT * 3 > this.limit) this.reserve(SHORT_TEXT * 3);
    const end = writeShort(this.slab.bytes, this.at, markup, length);
    if (end === -1) this.writeLong(markup, length, false);
    else this.at = end;
  }

  override close(failsInOrder = false): Html {
    // What is left of the reserve goes back, unless another output has reserved behind it.
    if (this.slab.free === this.limit) this.slab.free = this.at;
    this.limit = this.at;
    return super.close(failsInOrder);
  }

  protected copy(markup: Html): void {
    if (markup instanceof ByteBuffer) this.copyRange(markup);
    else this.write(markup.tail);
  }

  protected copyRange(markup: ByteBuffer): void {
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
    if (length > LONG_TEXT || hasLooseHalf(text, length)) return this.keep(escapes ? escapeText(text) : text);
    const most = escapes ? length * LONGEST_ESCAPE + 7 : length * 3;
    if (this.at + most > this.limit) this.reserve(most);
    const { at, slab } = this;
    this.at = escapes ? writeEscaped(slab, at, text) : at + slab.bytes.write(text, at, most);
  }

  private keep(markup: string | Buffer): void {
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
    if (size > 0) copyBytes(this.slab, this.start, this.at, slab, slab.free);
    this.slab = slab;
    this.start = slab.free;
    this.at = slab.free + size;
  }
}
