import { Parser } from 'htmlparser2';
import { escapeText } from '../../../html/escape-text.js';
import { scanScript } from '../../../view/assets/script-references.js';
import { scanStylesheet } from '../../../view/assets/style-references.js';
import { type Link, type LinkHolder, withUrls } from './link.js';

export interface PageLinks {
  holders: LinkHolder[];
  /** The `href` of its `<base>`. */
  base: string | undefined;
  /** Where its forms are sent, and its links that have a `data-method`. */
  actions: string[];
  hasToken: boolean;
}

interface Span {
  url: string;
  start: number;
  end: number;
}

const URL_ATTRIBUTES = new Map(
  Object.entries({
    href: 'a area link use image feimage',
    'xlink:href': 'a use image feimage',
    src: 'img script iframe frame source video audio track embed input',
    poster: 'video',
    data: 'object',
  }).map(([name, elements]) => [name, elements.split(' ')]),
);
/** These name an origin or an endpoint, and no document. */
const NOT_FETCHED = /\b(?:preconnect|dns-prefetch|pingback|webmention)\b/i;
const SHARED_MEDIA = /^(?:og:(?:image|video|audio)(?::(?:secure_)?url)?|twitter:image)$/;
/** A URL may hold commas. It ends at white space, and its descriptors end at a comma. */
const CANDIDATE = /([^\s,]\S*?)(?:,+(?=\s|$)|(?=\s|$)[^,]*)/dg;

/** Finds every URL that a browser may load from a page. */
export function linksInHtml(html: string): PageLinks {
  const page: PageLinks = { holders: [], base: undefined, actions: [], hasToken: false };
  let places = new Map<string, { start: number; end: number }>();
  let code: { start: number; isStyle: boolean } | undefined;
  // Scripts fill in a template's URLs.
  let templates = 0;
  const hold = (
    place: { start: number; end: number },
    spans: Span[],
    need: Link['need'],
    rest: Omit<LinkHolder, 'start' | 'end' | 'links'>,
  ): void => {
    const links = spans.map(({ url }) => ({ url, need: templates > 0 ? 'guess' : need }) as const);
    if (links.length > 0) page.holders.push({ ...place, links, ...rest });
  };

  const parser: Parser = new Parser({
    onopentagname() {
      places = new Map();
    },
    onattribute(name) {
      if (!places.has(name)) places.set(name, { start: parser.startIndex, end: parser.endIndex });
    },
    onopentag(element, attributes) {
      const { name, href, action = '', method = '', type } = attributes;
      page.hasToken ||= (element === 'input' && name === '_csrf') || (element === 'meta' && name === 'csrf-token');
      if (element === 'template') templates++;
      else if (element === 'base') page.base ??= href;
      else if (element === 'form' && method.toLowerCase() !== 'dialog') page.actions.push(action);
      else if (element === 'style' || (element === 'script' && type === 'module'))
        code = { start: parser.endIndex + 1, isStyle: element === 'style' };
      if (href !== undefined && !/^(?:get)?$/i.test(attributes['data-method'] ?? ''))
        return void page.actions.push(href);

      for (const [attribute, place] of places) {
        const value = attributes[attribute]!;
        const isStyle = attribute === 'style';
        const spans = isStyle ? scanStylesheet(value) : spansIn(element, attribute, attributes);
        hold(place, spans, isStyle || /\bnofollow\b/i.test(attributes.rel ?? '') ? 'wanted' : 'required', {
          isNavigation: attribute === 'href' && /^(?:a|area|link)$/.test(element),
          spell: (urls) => `${attribute}="${escapeText(withUrls(value, spans, isStyle ? urls.map(quote) : urls))}"`,
        });
      }
    },
    onclosetag(element) {
      if (element === 'template') templates--;
      if (code === undefined) return;
      const place = { start: code.start, end: parser.startIndex };
      const text = html.slice(place.start, place.end);
      const found = code.isStyle ? scanStylesheet(text) : scanScript(text).literals;
      const spans = found.filter(({ url }) => code!.isStyle || /^[./]/.test(url)).sort((a, b) => a.start - b.start);
      hold(place, spans, 'wanted', { isNavigation: false, spell: (urls) => withUrls(text, spans, urls.map(quote)) });
      code = undefined;
    },
  });
  parser.end(html);
  return page;
}

function spansIn(element: string, attribute: string, attributes: Record<string, string>): Span[] {
  const value = attributes[attribute]!;
  const whole = [{ url: value, start: 0, end: value.length }];
  if (URL_ATTRIBUTES.get(attribute)?.includes(element.toLowerCase()))
    return NOT_FETCHED.test(attributes.rel ?? '') ? [] : whole;
  if (attribute === 'srcset' || attribute === 'imagesrcset') return Array.from(value.matchAll(CANDIDATE), firstGroup);
  if (element !== 'meta' || attribute !== 'content') return [];
  if (SHARED_MEDIA.test(attributes.property ?? attributes.name ?? '')) return whole;
  const target = /^refresh$/i.test(attributes['http-equiv'] ?? '') && /url\s*=\s*['"]?([^'"]+)/di.exec(value);
  return target ? [firstGroup(target)] : [];
}

function firstGroup(match: RegExpExecArray): Span {
  const [start, end] = match.indices![1]!;
  return { url: match[1]!, start, end };
}

/** A string of CSS or JavaScript that cannot end the element that it stands in. */
function quote(url: string): string {
  return JSON.stringify(url).replaceAll('</', '<\\/');
}
