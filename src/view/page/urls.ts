import type { MullionError } from '../../core/errors.js';
import { type RouteValue, underWebRoot } from '../../core/url-values.js';
import { errors } from '../../html/errors.js';
import { PinnedOrigin } from '../../html/html.js';
import { type Host, NO_SERVER, urlFor } from './host.js';

declare module './host.js' {
  interface Host {
    /** @internal Whether a list came with the request, and so is the visitor's. */
    wasSent?(list: object): boolean;
  }
}

/** What making a URL needs of a `Place`. */
interface UrlPlace {
  readonly render: { readonly host: Host; readonly catalog: { readonly site: { webRoot: string | undefined } } };
  fromHost(name: string): unknown;
  warn(error: MullionError): void;
}

/**
 * The URL of a route or of `@web/…`. A list that came with the request is no route, and is returned as it is. So is
 * text that cannot be resolved and may be a visitor's, which must not be able to fail the page.
 */
export function urlAt(place: UrlPlace, value: RouteValue | string, isAuthors: () => boolean): unknown {
  const { host, catalog } = place.render;
  if (typeof value !== 'string') {
    if (host === NO_SERVER) throw errors.MULLION_URL_NEEDS_SERVER('A route');
    return host.wasSent?.(value) ? value : (place.fromHost('url') as (...route: RouteValue) => string)(...value);
  }
  const { webRoot } = catalog.site;
  if (webRoot !== undefined) return urlFor(host, underWebRoot(webRoot, value));
  const error = errors.MULLION_URL_NEEDS_SERVER('"@web"');
  if (isAuthors()) throw error;
  place.warn(error);
  return value;
}

/** For printing at a place what code has made outside any template. */
export function originAt(place: UrlPlace): PinnedOrigin {
  return new PinnedOrigin(undefined, (error) => error, { urlOf: (value) => urlAt(place, value, () => false) });
}
