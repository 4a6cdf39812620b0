import { transcode } from 'node:buffer';

const SHORTEST = 2_048;
const LONGEST = 65_536;

/** Used only within one call, so it carries nothing from one page to the next. */
const scratch = Buffer.allocUnsafeSlow(LONGEST * 2);

/**
 * UTF-8, as `Buffer.from` gives it. That measures a string and then encodes it, both slowly once it holds a character
 * beyond ASCII. Copying it out as UTF-16 and converting that takes about a third of the time.
 */
export function encode(text: string): Buffer {
  if (text.length < SHORTEST || text.length > LONGEST) return Buffer.from(text);
  try {
    const bytes = transcode(scratch.subarray(0, scratch.write(text, 'utf16le')), 'utf16le', 'utf8');
    // A lone surrogate is an error in some releases of Node, and gives nothing in others.
    if (bytes.length >= text.length) return bytes;
  } catch {
    // Encoded below, as U+FFFD.
  }
  return Buffer.from(text);
}
