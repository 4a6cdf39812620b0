import type { UrlListType, UrlType } from '../rules.js';
import type { Fact } from './span.js';

/** A position in a URL. */
export interface UrlState {
  kind: 'url';
  type: UrlType | UrlListType;
  phase:
    | 'start'
    /** After static text that a colon would make a scheme. */
    | 'scheme'
    /** After a value that a colon could make a scheme. */
    | 'open'
    /** After a single leading slash. */
    | 'root'
    /** After that slash and values that were empty. */
    | 'hollow'
    /** In a static `data:` URL that is not yet known to be inert. */
    | 'data'
    /** After a static `javascript:`. */
    | 'code'
    | 'path'
    | 'query';
  /** The scheme or media type so far, while it matters; the code, in that phase. */
  seen: string;
}

const CODE_SCHEMES = ['javascript', 'vbscript'];
const REQUEST_CODE_SCHEMES = [...CODE_SCHEMES, 'js'];
const INERT_MEDIA =
  /^(?:image\/(?!svg)|audio\/|video\/|font\/|text\/(?:plain|csv|calendar|vcard)|application\/(?:json|pdf|octet-stream))[^+]*$/;
const LONGEST_MEDIA_TYPE = 40;

export function startUrl(type: UrlState['type']): UrlState {
  return { kind: 'url', type, phase: 'start', seen: '' };
}

/** `note` hears of what makes it too little to check each value alone. */
export function readUrl(before: UrlState, text: string, note: (fact: Fact) => void): UrlState {
  if (before.type === 'refresh') return /[?#]/.test(text) ? { ...before, phase: 'query' } : before;
  const lastSpace = before.type === 'srcset' ? text.search(/\s\S*$/) : -1;
  const url = lastSpace === -1 ? { ...before } : startUrl(before.type);
  for (let index = lastSpace + 1; index < text.length && url.phase !== 'query'; index++) {
    if (url.phase === 'code') return { ...url, seen: text.slice(index) };
    const character = text.charAt(index).toLowerCase();
    if (/[\t\n\r]/.test(character) || (character <= ' ' && url.phase === 'start')) continue;
    // htmx may drop braces before it looks for "js:".
    if (url.type === 'request' && /[{}]/.test(character) && url.phase !== 'root') continue;
    url.phase = nextPhase(url, character, note);
    if (url.phase !== 'scheme' && url.phase !== 'data') url.seen = '';
  }
  return url;
}

function nextPhase(url: UrlState, character: string, note: (fact: Fact) => void): UrlState['phase'] {
  const { phase, seen } = url;
  if (phase === 'data') {
    if (seen.length >= LONGEST_MEDIA_TYPE) return 'data';
    if (character !== ',' && character !== ';') url.seen += character;
    else if (url.type === 'image' || (url.type === 'url' && INERT_MEDIA.test(seen))) return 'path';
    else url.seen = '+'.repeat(LONGEST_MEDIA_TYPE);
    return 'data';
  }
  if (character === '?' || character === '#') return 'query';
  if (phase === 'open') {
    if (character === ':') note(`judge ${url.type}`);
    // The value before may have brought the "?".
    if (character === '&' || character === '=') return 'query';
    // A space keeps this phase, since after an empty value it would still be a leading one.
    return /[a-z\d+.\0- -]/.test(character) ? 'open' : 'path';
  }
  if (phase === 'hollow' && (character === '/' || character === '\\')) note('slashAfterEmpty');
  if (phase !== 'start' && phase !== 'scheme') return 'path';
  if (phase === 'start' && (character === '/' || character === '\\')) return 'root';
  const codeSchemes = url.type === 'request' ? REQUEST_CODE_SCHEMES : CODE_SCHEMES;
  if (character === ':') {
    url.seen = '';
    return codeSchemes.includes(seen) ? 'code' : seen === 'data' ? 'data' : 'path';
  }
  const matters = [...codeSchemes, 'data'].some((scheme) => scheme.startsWith(seen + character));
  url.seen = matters ? seen + character : '-';
  return /[a-z\d+.-]/.test(character) ? 'scheme' : 'path';
}

/** Where a value leaves a URL: as the case may be, when it is empty and when it is not. */
export function afterUrlValue(url: UrlState): UrlState[] {
  const at = (phase: UrlState['phase']): UrlState => ({ ...url, phase, seen: '' });
  switch (url.phase) {
    case 'start':
      return [url, at('open')];
    case 'scheme':
      return [at('open')];
    case 'root':
    case 'hollow':
      return [at('hollow'), at('path')];
    case 'data':
      return [at('path')];
    default:
      return [url];
  }
}
