import { Parser } from 'htmlparser2';
import { findReferences } from '../../../view/assets/references.js';
import { scanStylesheet } from '../../../view/assets/style-references.js';
import type { Link } from './link.js';

const ASSET_URL = /\/_assets\/[\da-f]{22}\/[^\s"`<>\\?#&,;]+/g;
const ESCAPED_SLASH = /\\\/|\\u002f|\\x2f|\\2f ?|&#x2f;|&#47;/gi;

/** Whether a type of content may hold URLs. */
export function isText(type: string): boolean {
  return /^text\/(?:html|css|plain)$|javascript|json$|xml$/.test(type);
}

/** The hashed assets that any text names, as a script's options or a `data-` attribute may. Each is from the base URL. */
export function assetsIn(text: string): string[] {
  if (!text.includes('_assets')) return [];
  const found = text.replace(ESCAPED_SLASH, '/').match(ASSET_URL) ?? [];
  // A name may hold these marks, and so may what comes after it.
  return [...new Set(found.flatMap((url) => [url, url.replace(/['()].*/, '')]))];
}

/** The URLs in a stylesheet, a script, a web manifest, a feed or a sitemap. */
export function linksInFile(text: string, type: string): Link[] {
  if (type === 'text/css') {
    const maps = findReferences(text, 'css').references.filter(({ role }) => role === 'map');
    return [...scanStylesheet(text).map(({ url }): Link => ({ url, need: 'wanted' })), ...maps.map(guessAt)];
  }
  if (/javascript$/.test(type)) return findReferences(text, 'js').references.map(guessAt);
  if (type === 'application/manifest+json') return findReferences(text, 'manifest').references.map(guessAt);
  return type.endsWith('xml') ? linksInXml(text, type === 'image/svg+xml' ? 'guess' : 'required') : [];
}

function guessAt({ path }: { path: string }): Link {
  return { url: path.split('/').map(encodeURIComponent).join('/'), need: 'guess' };
}

function linksInXml(xml: string, need: Link['need']): Link[] {
  const urls: (string | undefined)[] = [];
  let text = '';
  const handler: ConstructorParameters<typeof Parser>[0] = {
    onopentag(element, { href, url, rel }) {
      text = '';
      if (rel !== 'hub' && /(?:^|:)(?:link|enclosure|content|thumbnail|image)$/.test(element)) urls.push(href ?? url);
    },
    ontext(piece) {
      text += piece;
    },
    onclosetag(element) {
      if (/(?:^|:)(?:loc|link|icon|logo)$/.test(element) && /^\s*(?:https?:)?\//.test(text)) urls.push(text.trim());
      text = '';
    },
    onprocessinginstruction(name, data) {
      if (name.endsWith('xml-stylesheet')) urls.push(/\bhref=["']([^"']+)/.exec(data)?.[1]);
    },
  };
  new Parser(handler, { xmlMode: true }).end(xml);
  return urls.flatMap((url) => (url ? { url, need } : []));
}
