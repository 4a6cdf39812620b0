import { entityFor } from '../escape-text.js';

/** Up to this many characters, a loop is quicker than a call of the native encoder. */
export const SHORT_TEXT = 24;

/** The most bytes that one character can take: `&quot;`. */
export const LONGEST_ESCAPE = 6;

const ENTITIES = Array.from({ length: 64 }, (_, code) => entityFor(code));
const NEEDS_ENTITY = Uint8Array.from({ length: 128 }, (_, code) => Number(entityFor(code) !== undefined));

// Strings come in many inner kinds, so looking this method up on each would take longer than the loop's own work.
// eslint-disable-next-line @typescript-eslint/unbound-method
const { charCodeAt } = String.prototype;

/** Encodes a short string, and escapes it too if asked. Returns where it ends, or -1 if it holds a surrogate. */
export function writeShort(bytes: Buffer, start: number, text: string, length: number, escapes: boolean): number {
  let at = start;
  for (let index = 0; index < length; index++) {
    const code = charCodeAt.call(text, index);
    if (code < 0x80) {
      if (NEEDS_ENTITY[code] === 0 || !escapes) bytes[at++] = code;
      else at = writeEntity(bytes, at, ENTITIES[code]!);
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

function writeEntity(bytes: Buffer, at: number, entity: string): number {
  for (let index = 0; index < entity.length; index++) bytes[at + index] = entity.charCodeAt(index);
  return at + entity.length;
}

/** Whether a string starts or ends in the middle of a character, whose other half may be printed beside it. */
export function hasLooseHalf(text: string, length: number): boolean {
  return (charCodeAt.call(text, 0) & 0xfc00) === 0xdc00 || (charCodeAt.call(text, length - 1) & 0xfc00) === 0xd800;
}

/**
 * Whether encoded text holds any of `& ' < > "`. It reads four bytes at a time, from a range of at least four.
 * `& '` differ in one bit, and so do `< >`, so three tests for a zero byte find all five.
 */
export function needsEscaping(view: DataView, start: number, end: number): boolean {
  let found = specialBytes(view.getInt32(end - 4, true));
  for (let at = start; at < end - 4; at += 4) found |= specialBytes(view.getInt32(at, true));
  return (found & 0x80808080) !== 0;
}

function specialBytes(word: number): number {
  const ampersand = (word | 0x01010101) ^ 0x27272727;
  const bracket = (word | 0x02020202) ^ 0x3e3e3e3e;
  const quote = word ^ 0x22222222;
  return (
    ((ampersand - 0x01010101) & ~ampersand) | ((bracket - 0x01010101) & ~bracket) | ((quote - 0x01010101) & ~quote)
  );
}
