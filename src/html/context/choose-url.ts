import { BuiltString } from '../built-string.js';
import { escapeText, toText } from '../escape-text.js';
import { encodePieces, findReadyPart, findSyntax, isInPath, type UrlPosition } from '../escapers/built-url.js';
import { escapeAttribute } from '../escapers/markup.js';
import { encodePath, encodeQuery, escapeUrl } from '../escapers/url.js';
import { type Escaper, type Report, warn } from '../output.js';
import { withIdleLink } from './choose-ejs.js';
import { has, isOnly, outlineOf } from './forms.js';
import type { OutputSite } from './output-site.js';
import type { UrlState } from './url-lexer.js';

/** How to encode a value that comes after the start of a URL. Where paths differ, the strictest way wins. */
export function chooseEncoder(urls: UrlState[], site: OutputSite): (value: unknown, report?: Report) => string {
  const { output, facts } = site;
  const position = positionOf(urls, site);
  const encodeAt = (encode: (value: unknown) => string) => (value: unknown, report?: Report) =>
    value instanceof BuiltString ? encodePieces(value, position, report) : encode(value);
  if (urls.some(({ phase }) => phase === 'query'))
    return output.call === 'encodeURIComponent' ? toText : encodeAt(encodeQuery);
  const encode = encodeAt(encodePath);
  if (!urls.some(({ phase }) => phase === 'root' || phase === 'hollow')) return encode;
  // "//" would make a host of what follows. A dot keeps two slashes apart, and browsers drop it.
  const first = facts.has('slashAfterEmpty') && urls.some(({ phase }) => phase === 'root');
  const filler = !first ? '' : facts.has('valuesAtRoot') ? './' : '.';
  return (value, report) => {
    const path = encode(value, report);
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

function positionOf(urls: UrlState[], { before, after }: OutputSite): UrlPosition {
  const texts = before();
  if (!urls.some(({ phase }) => phase === 'query'))
    return texts.every((text) => text.endsWith('/')) ? 'segment' : 'path';
  // A value may have begun already, as in "?q=tag:".
  if (texts.some((text) => /(?:[=:,+ ]|%20)$/.test(text))) return 'value';
  const isName = texts.every((text) => /(?:[?&]|&amp;)$/.test(text)) && !after().some((text) => text.startsWith('='));
  return isName ? 'name' : 'query';
}

/** Whether the pieces of an output's string have to be told apart: the author's syntax, or what is encoded already. */
export function needsPieces(urls: UrlState[], site: OutputSite): boolean {
  if (site.output.call === 'encodeURIComponent') return false;
  const position = positionOf(urls, site);
  return site.forms().some((form) => {
    const outline = outlineOf(form);
    if (findSyntax(outline, position) !== -1 || (!isInPath(position) && has(form, 'encoded', 'query'))) return true;
    return has(form, 'more') && /[?&#]/.test(outline);
  });
}

/** For a value after the start of a URL. */
function choosePartEscaper(urls: UrlState[], site: OutputSite): Escaper {
  const encode = chooseEncoder(urls, site);
  const position = positionOf(urls, site);
  const readsPieces = needsPieces(urls, site);
  const forms = site.forms();
  // In `page && '?page=' + page`, nothing is meant when there is no page.
  const isGuarded =
    forms.some((form) => isOnly(form, 'falsy')) && forms.some((form) => findSyntax(outlineOf(form), position) === 0);
  const escape: Escaper = (value, report) => {
    if (isGuarded && !value) return encode('');
    if (typeof value === 'number' && Number.isSafeInteger(value)) return String(value);
    const encoded = encode(value, report);
    const mistake = typeof value === 'string' && encoded !== value ? findReadyPart(value, position) : undefined;
    if (mistake !== undefined) warn(report, mistake);
    return escapeText(encoded);
  };
  return Object.assign(escape, { readsPieces });
}

export function chooseUrlEscaper(site: OutputSite): Escaper {
  const { states, facts, rules } = site;
  const urls = states.flatMap(({ content }) => (content.kind === 'url' ? [content] : []));
  const starts = urls.filter(({ phase }) => phase === 'start' || phase === 'open');
  if (starts.length === 0 || urls.some(({ phase }) => phase === 'query')) return choosePartEscaper(urls, site);
  const isFirst = urls.every(({ phase }) => phase === 'start');
  const startsUrl: Escaper['startsUrl'] = !isFirst
    ? undefined
    : urls.every(({ type }) => type === 'srcset')
      ? 'srcset'
      : 'url';
  if (starts.every(({ type }) => facts.has(`judge ${type}`)))
    return startsUrl === undefined ? escapeAttribute : START_OF_JUDGED[startsUrl];
  const strictest = (['resource', 'request', 'url'] as const).find((type) => starts.some((url) => url.type === type));
  const escape = Object.assign(escapeUrl(strictest ?? 'image', rules), { startsUrl });
  return site.output.isEjs && isFirst && strictest === 'url' ? withIdleLink(escape, site) : escape;
}
