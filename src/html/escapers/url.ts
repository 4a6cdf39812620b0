import { escapeText } from '../escape-text.js';
import type { Escaper, Report } from '../output.js';
import type { EscapingRules, UrlListType, UrlType } from '../rules.js';
import { withoutBraces } from './htmx.js';
import { attributeText } from './markup.js';

const BLOCKED = 'about:invalid#blocked';

// Browsers skip leading spaces and controls, and tabs and line breaks anywhere.
const SCHEME = /^[\0- ]*([a-z][a-z\d+.\t\n\r-]*):/i;
// A template may write `image/` before a whole type. Browsers go by the bytes of a raster image.
const RASTER = /^\s*data:(?:image\/){1,2}(?:a?png|jpe?g|gif|webp|avif|bmp|x-icon|vnd\.microsoft\.icon)[;,]/i;

/** The URL if its scheme is allowed, else one that leads nowhere. */
export function checkUrl(url: string, type: UrlType, rules: EscapingRules, report: Report): string {
  if (url.startsWith('/')) return url;
  const scheme = SCHEME.exec(type === 'request' ? withoutBraces(url) : url)?.[1]
    ?.replace(/\s/g, '')
    .toLowerCase();
  if (scheme === undefined || rules.allows(scheme, type) || (type === 'image' && RASTER.test(url))) return url;
  report(`Blocked a URL with the scheme "${scheme.slice(0, 32)}:", which is not allowed here.`);
  return BLOCKED;
}

/** Checks each URL in an attribute's value. */
export function checkUrls(text: string, type: UrlType | UrlListType, rules: EscapingRules, report: Report): string {
  switch (type) {
    case 'srcset':
      // A candidate is a URL, which may hold commas, and then descriptors unless it ends in one.
      return text.replace(/([^\t\n\f\r ,][^\t\n\f\r ]*)((?<!,)[^,]*)?/g, (_, url: string, size: string = '') => {
        const checked = checkUrl(url, 'image', rules, report);
        return checked + (checked !== url && url.endsWith(',') ? ',' : size);
      });
    case 'animation':
      return text.replace(/[^;]+/g, (url) => checkUrl(url, 'url', rules, report));
    case 'refresh':
      return text.replace(/^([\s\d.]*[;,]?\s*(?:url\s*=\s*)?['"]?)(.*)/is, (_, delay: string, url: string) => {
        const checked = checkUrl(url, 'url', rules, report);
        return checked === url ? delay + url : delay.replace(/['"]$/, '') + checked;
      });
    default:
      return checkUrl(text, type, rules, report);
  }
}

/** For a value that alone decides a URL's scheme. */
export function escapeUrl(type: UrlType, rules: EscapingRules): Escaper {
  const escape: Escaper = (value, report) =>
    escapeText(checkUrl(typeof value === 'string' ? value : attributeText(value), type, rules, report));
  return Object.assign(escape, { treatsAsText: 'a path from the root' as const });
}

/** Unlike `encodeURIComponent`, it leaves nothing as it is, and takes half a surrogate pair. */
export function percentEncode(text: string): string {
  return Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&');
}

const PLAIN_PATH = /^[\w./~-]*$/;
const PLAIN_QUERY = /^[\w.~-]*$/;

// Both encoders leave nothing that would need an entity, but for the "&" of a path or of ready-made parameters.

export function encodePath(value: unknown): string {
  if (typeof value === 'number') return String(value);
  const text = attributeText(value);
  return PLAIN_PATH.test(text) ? text : text.replace(/[^\w.~!$&()*+,;=:@/%-]+|%(?![\da-f]{2})/gi, percentEncode);
}

export function encodeQuery(value: unknown): string {
  const text = attributeText(value);
  if (PLAIN_QUERY.test(text) || value instanceof URLSearchParams) return text;
  return text.replace(/[^\w.~!()*-]+/g, percentEncode);
}
