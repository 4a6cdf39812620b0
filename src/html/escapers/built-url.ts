import type { MullionError } from '../../core/errors.js';
import { BLANK, type BuiltString, type Piece } from '../built-string.js';
import { errors } from '../errors.js';
import { type Report, warn } from '../output.js';
import { encodePath, encodeQuery, percentEncode } from './url.js';

/**
 * Where an output starts in a URL: right after a slash, later in the path, where a parameter's `name` or its `value`
 * belongs, or elsewhere in the `query` or the fragment.
 */
export type UrlPosition = 'segment' | 'path' | 'name' | 'value' | 'query';

export function isInPath(position: UrlPosition): boolean {
  return position === 'segment' || position === 'path';
}

// What shows that the author's own text is part of the URL's syntax, and not a value such as "C#" or "a&b". Each
// pattern reads an outline, in which \0 stands for a value.
const IN_PATH = /[?#][\w\0]|^\?$/;
const IN_SEGMENT = /\?[\w\0]|(?<!^)#[\w\0]/;
const NEXT_PARAMETER = /^(?:[?&](?:[\w.[\]%-]+=|\0|$)|#[\w\0])/;
const PARAMETER = /^[\w.[\]%\0-]+=/;

/** Where in an outline the author's own text starts to be the URL's syntax, or -1. */
export function findSyntax(outline: string, position: UrlPosition): number {
  if (position === 'value') return -1;
  if (position === 'name' && PARAMETER.test(outline)) return 0;
  const at = outline.search(position === 'segment' ? IN_SEGMENT : position === 'path' ? IN_PATH : NEXT_PARAMETER);
  // A space belongs to words, as in "Issue #4".
  return at > 0 && outline.lastIndexOf(' ', at) !== -1 ? -1 : at;
}

/** Encodes a built string as if its author had written the literals as static text, and the values as outputs. */
export function encodePieces({ text, pieces, outline }: BuiltString, start: UrlPosition, report?: Report): string {
  const inPath = isInPath(start);
  let syntaxAt = findSyntax(outline, start);
  // One URL inside another, as in ?next=, needs its own values to be encoded twice.
  const isUrl = pieces[0]!.kind !== 'encoded' && /^[^&]*[/?]/.test(outline);
  if (isUrl && !inPath && syntaxAt === -1) return encodeQuery(text);
  let offset = 0;
  let url = '';
  pieces.forEach((piece, index) => {
    const own = piece.kind === 'own' ? (piece.value as string) : BLANK;
    const isEnded = syntaxAt === -1 && !inPath && pieces[index - 1]?.kind === 'encoded';
    // A value that its author encoded is complete, so what follows it is not more of it.
    if (isEnded && NEXT_PARAMETER.test(outline.slice(offset, offset + 80))) syntaxAt = offset;
    const plain = syntaxAt === -1 ? own.length : Math.max(0, syntaxAt - offset);
    const inSyntax = syntaxAt !== -1 && offset >= syntaxAt;
    const isValue = outline[offset - 1] === '=' && inSyntax && !/[&#][\w.[\]%-]+=/.test(own);
    if (piece.kind !== 'own' || isValue) {
      const startsParameters = inSyntax ? outline[offset - 1] !== '=' : index === 0 && start === 'name';
      url += inPath && !inSyntax ? encodePath(piece.value) : encodeInQuery(piece, startsParameters);
      const isName = inSyntax && piece.kind === 'value' && /[?&]/.test(outline.charAt(offset - 1));
      const mistake = isName && typeof piece.value === 'string' ? findReadyPart(piece.value, 'name') : undefined;
      if (mistake !== undefined && report !== undefined) warn(report, mistake);
    } else url += (inPath ? encodePath : encodeQuery)(own.slice(0, plain)) + encodeSyntax(own.slice(plain));
    offset += own.length;
  });
  return url;
}

/** Encodes a piece that is not the author's own, for its place after the start of a URL. */
export function encodeAfter(start: string, piece: Piece): string {
  if (/[?#]/.test(start)) return encodeInQuery(piece, /[?&]$/.test(start));
  const path = encodePath(piece.value);
  // "//" would make a host of what follows.
  return /^\s*[/\\]$/.test(start) ? path.replace(/^\//, '%2F') || './' : path;
}

function encodeSyntax(text: string): string {
  return text.replace(/[^\w.~!$&()*+,;=:@/?#[\]%-]+/g, percentEncode);
}

function encodeInQuery({ kind, value }: Piece, startsParameters: boolean): string {
  if (kind === 'query' && startsParameters) return encodeSyntax(String(value));
  if (kind !== 'encoded') return encodeQuery(value);
  return String(value).replace(/[^\w.~!*'()%-]+|%(?![\da-f]{2})/gi, percentEncode);
}

/** The mistake in a string that had to be encoded, if it looks like a finished part of a URL. */
export function findReadyPart(text: string, position: UrlPosition): MullionError | undefined {
  if (text.length > 2_000) return undefined;
  if (isInPath(position)) {
    const isReady = /\?[\w.[\]-]+=/.test(text) || (position === 'path' && /^[?#]\w/.test(text));
    return isReady ? errors.MULLION_READY_URL_PART('holds a query or a fragment') : undefined;
  }
  if (position === 'name' ? PARAMETER.test(text) : position === 'query' && /^&[\w.[\]-]+=/.test(text))
    return errors.MULLION_READY_URL_PART('holds whole parameters');
  const isEncoded = text.includes('%') && /^(?:[\w.~!*'()-]|%[\dA-F]{2})+$/.test(text);
  return isEncoded ? errors.MULLION_READY_URL_PART('is percent-encoded already') : undefined;
}
