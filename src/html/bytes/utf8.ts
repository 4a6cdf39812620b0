import { entityFor } from '../escape-text.js';
import type { Slab } from './slab.js';

/** Up to this many characters, a loop is quicker than a call of the native encoder. */
export const SHORT_TEXT = 20;

/** The most bytes that one character can take: `&quot;`. */
export const LONGEST_ESCAPE = 6;

const ENTITIES = Array.from({ length: 64 }, (_, code) => entityFor(code));
const NEEDS_ENTITY = Uint8Array.from({ length: 128 }, (_, code) => Number(entityFor(code) !== undefined));

// Strings come in many inner kinds, so looking this method up on each would take longer than the loop's own work.
// eslint-disable-next-line @typescript-eslint/unbound-method
const { charCodeAt } = String.prototype;

/** For the same reason. Adding an empty string tells V8 that this is a string, so it reads the length without a look-up. */
export function lengthOf(text: string): number {
  return (text + '').length;
}

/** Encodes a short string. Returns where it ends, or -1 if it holds a surrogate or a character that needs an entity. */
export function writeShort(bytes: Buffer, start: number, text: string, length: number): number {
  let at = start;
  for (let index = 0; index < length; index++) {
    const code = charCodeAt.call(text, index);
    if (code < 0x80) {
      if (NEEDS_ENTITY[code] !== 0) return -1;
      bytes[at++] = code;
    } else if (code < 0x800) {
      bytes[at++] = 0xc0 | (code >> 6);
      bytes[at++] = 0x80 | (code & 0x3f);
    } else if ((code & 0xf800) !== 0xd800) {
      bytes[at++] = 0xe0 | (code >> 12);
      bytes[at++] = 0x80 | ((code >> 6) & 0x3f);
      bytes[at++] = 0x80 | (code & 0x3f);
    } else return -1;
  }
  return at;
}

export function startsWithSlash(text: string): boolean {
  return charCodeAt.call(text, 0) === 0x2f;
}

function writeEntity(bytes: Buffer, at: number, entity: string): number {
  for (let index = 0; index < entity.length; index++) bytes[at + index] = charCodeAt.call(entity, index);
  return at + entity.length;
}

/** Whether a string starts or ends in the middle of a character, whose other half may be printed beside it. */
export function hasLooseHalf(text: string, length: number): boolean {
  return (charCodeAt.call(text, 0) & 0xfc00) === 0xdc00 || (charCodeAt.call(text, length - 1) & 0xfc00) === 0xd800;
}

/** A longer string is not encoded as it is written, since with its entities it could outgrow a slab. */
export const LONG_TEXT = 2_048;

// Used only within one call, so it carries nothing from one page to the next.
const scratch = Buffer.allocUnsafeSlow(LONG_TEXT * 3);
const scratchHalves = new Int32Array(scratch.buffer);
const scratchView = new DataView(scratch.buffer);
const encoder = new TextEncoder();

// In Node 20 the first is up to twice as fast as the second. In Node 24 it is the other way round.
const encodeToScratch = process.versions.node.startsWith('20.')
  ? (text: string): number => encoder.encodeInto(text, scratch).written
  : (text: string): number => scratch.write(text);

/** Encodes a string natively, and escapes it as it copies the bytes, eight at a time. Returns where it ends. */
export function writeEscaped({ bytes, view }: Slab, start: number, text: string): number {
  const size = encodeToScratch(text);
  const words = (size + 7) >> 3;
  // The last word is copied whole, so it is padded with spaces. The next write covers them.
  for (let index = size; index < words * 8; index++) scratch[index] = 0x20;
  let at = start;
  for (let word = 0; word < words; word++) {
    if (((suspects(scratchHalves[word * 2]!) | suspects(scratchHalves[word * 2 + 1]!)) & 0x80808080) === 0) {
      view.setFloat64(at, scratchView.getFloat64(word * 8, true), true);
      at += 8;
    } else at = escapeWord(bytes, at, word * 8);
  }
  return at - (words * 8 - size);
}

/** Sets the top bit of some byte if one of the four is among `" # & ' < >`, which take just two tests for a zero byte. */
function suspects(bytes: number): number {
  const quote = (bytes | 0x05050505) ^ 0x27272727;
  const bracket = (bytes | 0x02020202) ^ 0x3e3e3e3e;
  return ((quote - 0x01010101) & ~quote) | ((bracket - 0x01010101) & ~bracket);
}

function escapeWord(bytes: Buffer, start: number, from: number): number {
  let at = start;
  for (let index = from; index < from + 8; index++) {
    const byte = scratch[index]!;
    if (byte < 0x80 && NEEDS_ENTITY[byte] === 1) at = writeEntity(bytes, at, ENTITIES[byte]!);
    else bytes[at++] = byte;
  }
  return at;
}
