import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';

const DEFAULT_TOKEN = /^[\w-]{43}$/;

export function randomToken(bytes = 32): string {
  return randomBytes(bytes).toString('base64url');
}

/** Whether a visitor's text looks like a `randomToken()`. One that does not is worth no look-up. */
export function isToken(text: string | undefined): text is string {
  return text !== undefined && DEFAULT_TOKEN.test(text);
}

/** A name for any text that is safe in a path or a key, and does not give the text away. */
export function digest(text: string): string {
  // UTF-8 would make all lone surrogates alike.
  return createHash('sha256').update(text, 'utf16le').digest('hex').slice(0, 40);
}

/** Takes as long wherever the first difference is. */
export function sameText(a: string, b: string): boolean {
  return timingSafeEqual(Buffer.from(digest(a)), Buffer.from(digest(b)));
}
