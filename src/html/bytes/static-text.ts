import type { Slab } from './slab.js';

/** Past this many bytes, one native copy is quicker than a loop. */
const LONGEST_LOOPED = 192;

/** A template's own text, encoded once, when the template compiles. */
export class StaticText {
  // Declared, not initialised, so that V8 stores these as numbers from the start.
  /** In bytes. */
  declare readonly size: number;
  /** How many bytes `writeTo` may touch. Those past the text are spaces, which the next write covers. */
  declare readonly reach: number;
  readonly bytes: Buffer | undefined;
  // Short text is kept as eight-byte numbers. No eight bytes of UTF-8 read as a NaN, so their bits survive.
  declare private readonly first: number;
  declare private readonly second: number;
  private readonly others: number[] = [];

  constructor(text: string) {
    this.size = Buffer.byteLength(text);
    this.reach = this.size + 16;
    this.bytes = this.size > LONGEST_LOOPED ? Buffer.from(text) : undefined;
    const padded = Buffer.from(`${this.bytes === undefined ? text : ''}${' '.repeat(16)}`);
    this.first = padded.readDoubleLE(0);
    this.second = padded.readDoubleLE(8);
    for (let at = 16; at < padded.length - 16; at += 8) this.others.push(padded.readDoubleLE(at));
  }

  /** Returns where it ends. */
  writeTo({ view, bytes }: Slab, at: number): number {
    view.setFloat64(at, this.first, true);
    view.setFloat64(at + 8, this.second, true);
    if (this.size > 16) {
      const { others } = this;
      if (this.bytes !== undefined) bytes.set(this.bytes, at);
      else
        for (let index = 0; index < others.length; index++) view.setFloat64(at + 16 + index * 8, others[index]!, true);
    }
    return at + this.size;
  }
}
