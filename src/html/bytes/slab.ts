/** Small enough that markup which is kept for long holds on to little, and large enough that few are made. */
const SLAB_BYTES = 65_536;

/**
 * Memory that outputs share. Each reserves a stretch that no other is ever given, and a slab is never reused, so markup
 * stays what it was for as long as anything refers to it. The garbage collector frees a slab as a whole.
 */
export class Slab {
  readonly bytes: Buffer;
  readonly view: DataView;
  /** Where the memory starts that nobody has reserved. */
  free = 0;

  constructor(readonly size: number) {
    this.bytes = Buffer.allocUnsafeSlow(size);
    this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset, size);
  }
}

/** What an output has until it first writes. */
export const NO_SLAB = new Slab(0);

let current = NO_SLAB;

/** A slab with at least this many bytes free. */
export function slabWith(bytes: number): Slab {
  if (current.free + bytes > current.size) current = new Slab(Math.max(SLAB_BYTES, bytes));
  return current;
}

/**
 * Copies UTF-8, eight bytes at a time, which for a short range is quicker than a native call. No eight bytes of UTF-8
 * read as a NaN, whose bits a copy might change.
 */
export function copyBytes(from: Slab, start: number, end: number, to: Slab, at: number): void {
  if (end - start < 8) {
    for (let index = start; index < end; index++) to.bytes[at++] = from.bytes[index]!;
    return;
  }
  const source = from.view;
  const target = to.view;
  const shift = at - start;
  for (let index = start; index < end - 8; index += 8)
    target.setFloat64(index + shift, source.getFloat64(index, true), true);
  target.setFloat64(end - 8 + shift, source.getFloat64(end - 8, true), true);
}
