import { BadRequestHttpException } from '../http/exceptions.js';

/**
 * Stands for `%2F` in a decoded path, so that rules can tell it from a separator. It is a lone surrogate, which no
 * valid UTF-8 decodes to, so a visitor cannot send one.
 */
export const INNER_SLASH = '\uDFFF';

const UNRESERVED = /^[\w.~-]*$/;

/** A lone surrogate becomes U+FFFD, as browsers have it in a URL. `encodeURIComponent` alone would throw. */
export function encode(text: string): string {
  return UNRESERVED.test(text) ? text : encodeURIComponent(text.toWellFormed());
}

/** Encodes a route or the fixed text of a pattern, keeping slashes and the punctuation that a path may hold. */
export function encodePath(text: string): string {
  return text.replace(/[^\w.~/!$&()*+,;=:@-]+/g, encode);
}

export function encodeAnchor(text: string): string {
  return text.replace(/[^\w.~/!$&()*+,;=:@?-]+/g, encode);
}

/** Encodes what a finished URL must not hold, such as the backslashes and tabs that browsers read their own way. */
export function escapeUrl(url: string): string {
  return url.replace(/[^\w.~/!$&'()*+,;=:@?#%[\]-]+/g, encode);
}

export function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch (cause) {
    throw new BadRequestHttpException('The request holds percent-encoding that is malformed or not UTF-8.', { cause });
  }
}

/** Decodes a path, with `INNER_SLASH` for `%2F`. A `%` that starts no escape stays as it is. */
export function decodePath(path: string): string {
  if (!/[%\uD800-\uDFFF]/.test(path)) return path;
  return path.toWellFormed().replace(/(?:%[\da-f]{2})+/gi, (run) => decode(run).replaceAll('/', INNER_SLASH));
}

export function restoreSlashes(text: string): string {
  return text.includes(INNER_SLASH) ? text.replace(/\u{DFFF}/gu, '/') : text;
}

/** `includes` alone would also find the second half of a surrogate pair. */
export function hasInnerSlash(text: string): boolean {
  return restoreSlashes(text) !== text;
}
