import { awaitedLater } from '../core/maybe-promise.js';
import { isRouteValue, isWebPath, type RouteValue } from '../core/url-values.js';
import { type Hole, Html, type Origin, type Part, Pending, promisedHtml, withHole } from './html.js';

/*
 * A route or an `@web/…` path becomes a URL only on a page, which knows its site and its controller. A template prints
 * one at once. The `html` tag and `$attrs` belong to no page, so they leave a `UrlHole` and set `needsPage`. Whoever
 * prints that markup on a page makes a copy with the URLs in it. The original is unchanged, and may serve other pages.
 */

/** What an attribute holds: one URL, or a `srcset` of them. */
export type UrlForm = 'url' | 'srcset';

/** `@web/…` at the start of a candidate. */
const WEB_PATH_IN_SRCSET = /(?<=^|[\s,])@web\/\S*/g;

/** Whether a value at the start of a URL needs a page to become one. */
export function isSiteUrl(value: unknown, form: UrlForm): value is RouteValue | string {
  if (typeof value !== 'string') return isRouteValue(value);
  return form === 'srcset' ? value.search(WEB_PATH_IN_SRCSET) !== -1 : isWebPath(value);
}

export function siteUrl(value: RouteValue | string, form: UrlForm, origin: Pick<Origin, 'urlOf'>): unknown {
  if (typeof value !== 'string' || form === 'url') return origin.urlOf(value);
  return value.replace(WEB_PATH_IN_SRCSET, (path) => origin.urlOf(path) as string);
}

class UrlHole implements Hole {
  readonly solid = true;

  constructor(
    /** For markup that is read as a string without having been on a page. */
    readonly fill: () => string,
    readonly fillAt: (origin: Origin) => Html,
  ) {}
}

export function urlHole(fill: UrlHole['fill'], fillAt: UrlHole['fillAt']): Html {
  const markup = withHole(new UrlHole(fill, fillAt));
  markup.needsPage = true;
  return markup;
}

export function hasUrlHoles(markup: Html): boolean {
  for (const piece of markup.pieces()) if (piece instanceof UrlHole) return true;
  return false;
}

/** A copy of some markup with its URLs filled in, also in the parts that are still to come. */
export function withUrls(markup: Html, origin: Origin): Html {
  const copy = new Html('');
  const parts: Part[] = (copy.parts = []);
  const waits = markup.waiting === null ? [] : [markup.waiting];
  const ahead: Part[] = [markup];
  for (let part = ahead.pop(); part !== undefined; part = ahead.pop()) {
    if (part instanceof Html && (part === markup || part.needsPage)) {
      ahead.push(part.last);
      for (const inner of part.parts?.toReversed() ?? []) ahead.push(inner);
    } else if (part instanceof UrlHole || part instanceof Pending) {
      const filled = part instanceof UrlHole ? part.fillAt(origin) : withUrlsLater(part, origin);
      parts.push(filled);
      if (filled.waiting !== null) waits.push(filled.waiting);
    } else if (part !== '') parts.push(part);
  }
  if (waits.length > 0) copy.waiting = awaitedLater(Promise.all(waits).then(() => void (copy.waiting = null)));
  return copy;
}

function withUrlsLater({ promise, origin: owner, inText }: Pending, origin: Origin): Html {
  const pinned = origin.pin();
  const fill = (known: Html): Html => {
    try {
      return known.needsPage ? withUrls(known, pinned) : known;
    } catch (error) {
      throw pinned.locate(error);
    }
  };
  return promisedHtml(promise.then(fill), owner, inText);
}
