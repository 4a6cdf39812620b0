import { isUtf8 } from 'node:buffer';
import { errors, type MullionError } from './errors.js';

/** Drops a byte-order mark and turns CRLF and CR into LF. */
export function normalizeText(text: string): string {
  return text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
}

/** Whether bytes are text that needs no decoding. */
export function isPlainUtf8(bytes: Buffer): boolean {
  return isUtf8(bytes) && !bytes.includes(0);
}

/** The text of a file as people save it: UTF-8, or UTF-16 with a byte-order mark. Anything else is refused. */
export function decodeText(bytes: Buffer, file: string): string {
  const mark = bytes.subarray(0, 4).toString('hex');
  if (mark === 'fffe0000' || mark === '0000feff') throw refuse(file, '', 'it is in UTF-32');
  if (mark.startsWith('fffe') || mark.startsWith('feff')) return decodeUtf16(bytes, mark.startsWith('feff'), file);

  const zero = bytes.indexOf(0);
  if (zero !== -1) {
    const cause = 'it holds a zero byte, so it is probably UTF-16 without a byte-order mark, or not text';
    throw refuse(file, bytes.toString('utf8', 0, zero), cause);
  }
  if (isUtf8(bytes)) return normalizeText(bytes.toString());

  // A lossy round trip first differs from the original within the first bad sequence.
  const mended = Buffer.from(bytes.toString());
  const bad = bytes.findIndex((byte, index) => byte !== mended[index]);
  const cause = 'it is not valid UTF-8, and was probably saved in a legacy code page such as Windows-1252';
  throw refuse(file, bytes.toString('utf8', 0, bad === -1 ? bytes.length : bad), cause);
}

function decodeUtf16(bytes: Buffer, bigEndian: boolean, file: string): string {
  const units = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
  const text = (bigEndian ? units.swap16() : units).toString('utf16le');
  const lone = text.search(/\p{Surrogate}/u);
  if (lone === -1 && units.length === bytes.length) return normalizeText(text);
  throw refuse(file, lone === -1 ? text : text.slice(0, lone), 'its UTF-16 is damaged or cut short');
}

/** The error has the text before the fault as `readable`. */
function refuse(file: string, before: string, cause: string): MullionError {
  const readable = normalizeText(before);
  const error = errors.MULLION_BAD_ENCODING(file, readable.split('\n').length, cause);
  return Object.defineProperty(error, 'readable', { value: readable });
}
