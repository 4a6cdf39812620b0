import type { MullionError } from '../../core/errors.js';
import { BLANK, type BuiltString, type Piece } from '../built-string.js';
import { errors } from '../errors.js';
import { encodePath, encodeQuery, percentEncode } from './url.js';

/**
 * Where an output starts in a URL: right after a slash, later in the path, where a parameter's `name` or its `value`
 * belongs, or elsewhere in the `query` or the fragment.
 */
export type UrlPosition = 'segment' | 'path' | 'name' | 'value' | 'query';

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
  return outline.search(position === 'segment' ? IN_SEGMENT : position === 'path' ? IN_PATH : NEXT_PARAMETER);
}

/** Encodes a built string as if its author had written the literals as static text, and the values as outputs. */
export function encodePieces({ pieces, outline }: BuiltString, start: UrlPosition): string {
  const inPath = start === 'segment' || start === 'path';
  let syntaxAt = findSyntax(outline, start);
  let offset = 0;
  let url = '';
  pieces.forEach((piece, index) => {
    const text = piece.kind === 'own' ? (piece.value as string) : BLANK;
    const isEnded = syntaxAt === -1 && !inPath && pieces[index - 1]?.kind === 'encoded';
    // A value that its author encoded is complete, so what follows it is not more of it.
    if (isEnded && NEXT_PARAMETER.test(outline.slice(offset, offset + 80))) syntaxAt = offset;
    const plain = syntaxAt === -1 ? text.length : Math.max(0, syntaxAt - offset);
    const inSyntax = syntaxAt !== -1 && offset >= syntaxAt;
    const isValue = outline[offset - 1] === '=' && inSyntax && !/[&#][\w.[\]%-]+=/.test(text);
    if (piece.kind !== 'own' || isValue) {
      const startsParameters = inSyntax ? outline[offset - 1] !== '=' : index === 0 && start === 'name';
      url += inPath && !inSyntax ? encodePath(piece.value) : encodeInQuery(piece, startsParameters);
    } else url += (inPath ? encodePath : encodeQuery)(text.slice(0, plain)) + encodeSyntax(text.slice(plain));
    offset += text.length;
  });
  return url;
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
  if (position === 'segment' || position === 'path') {
    const isReady = /\?[\w.[\]-]+=/.test(text) || (position === 'path' && /^[?#]\w/.test(text));
    return isReady ? errors.MULLION_READY_URL_PART('holds a query or a fragment') : undefined;
  }
  if (position === 'name' ? PARAMETER.test(text) : position === 'query' && /^&[\w.[\]-]+=/.test(text))
    return errors.MULLION_READY_URL_PART('holds whole parameters');
  const isEncoded = text.includes('%') && /^(?:[\w.~!*'()-]|%[\dA-F]{2})+$/.test(text);
  return isEncoded ? errors.MULLION_READY_URL_PART('is percent-encoded already') : undefined;
}
