import { escapeText, toText } from '../escape-text.js';
import { escapeAttribute } from '../escapers/markup.js';
import { encodePath, encodeQuery, escapeUrl } from '../escapers/url.js';
import type { Escaper } from '../output.js';
import type { OutputSite } from './output-site.js';
import type { UrlState } from './url-lexer.js';

/** How to encode a value that comes after the start of a URL. Where paths differ, the strictest way wins. */
export function chooseEncoder(urls: UrlState[], { output, facts }: OutputSite): (value: unknown) => string {
  const encoded = output.call === 'encodeURIComponent';
  if (urls.some(({ phase }) => phase === 'query')) return encoded ? toText : encodeQuery;
  if (!urls.some(({ phase }) => phase === 'root' || phase === 'hollow')) return encodePath;
  // "//" would make a host of what follows. A dot keeps two slashes apart, and browsers drop it.
  const first = facts.has('slashAfterEmpty') && urls.some(({ phase }) => phase === 'root');
  const filler = !first ? '' : facts.has('valuesAtRoot') ? './' : '.';
  return (value) => {
    const path = encodePath(value);
    return path.startsWith('/') ? `%2F${path.slice(1)}` : path || filler;
  };
}

/** For the first value of an attribute that is judged as a whole. */
const START_OF_JUDGED = {
  url: Object.assign((value: unknown) => escapeAttribute(value), {
    startsUrl: 'url',
    treatsAsText: 'a path from the root',
  } as const),
  srcset: Object.assign((value: unknown) => escapeAttribute(value), { startsUrl: 'srcset' } as const),
};

export function chooseUrlEscaper(site: OutputSite): Escaper {
  const { states, facts, rules } = site;
  const urls = states.flatMap(({ content }) => (content.kind === 'url' ? [content] : []));
  const starts = urls.filter(({ phase }) => phase === 'start' || phase === 'open');
  if (starts.length === 0 || urls.some(({ phase }) => phase === 'query')) {
    const encode = chooseEncoder(urls, site);
    return (value) =>
      typeof value === 'number' && Number.isSafeInteger(value) ? String(value) : escapeText(encode(value));
  }
  const isFirst = urls.every(({ phase }) => phase === 'start');
  const startsUrl: Escaper['startsUrl'] = !isFirst
    ? undefined
    : urls.every(({ type }) => type === 'srcset')
      ? 'srcset'
      : 'url';
  if (starts.every(({ type }) => facts.has(`judge ${type}`)))
    return startsUrl === undefined ? escapeAttribute : START_OF_JUDGED[startsUrl];
  const strictest = (['resource', 'request', 'url'] as const).find((type) => starts.some((url) => url.type === type));
  return Object.assign(escapeUrl(strictest ?? 'image', rules), { startsUrl });
}
