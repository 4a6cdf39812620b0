import type { RouteValue, UrlValue } from '../../core/url-values.js';
import type { Widget } from '../widget.js';

export interface LinkItem {
  /** Text, or `Html`. */
  label: unknown;
  /** A URL, an alias such as `@web/terms.pdf`, or a route with its parameters. */
  url?: UrlValue;
  /** In place of `url`: a route, as `$url` takes it, with its `params`. */
  route?: string | RouteValue;
  params?: Record<string, unknown>;
  visible?: unknown;
  /** For the `<li>`. */
  attributes?: object;
  /** For the `<a>`. */
  linkAttributes?: object;
}

export const LINK_KEYS = ['label', 'url', 'route', 'params', 'attributes', 'linkAttributes'] as const;

/** A prop as an `href` takes it. A promise, a `URL` or `Html` is left for the view to print. */
export function resolveProp({ page }: Widget, url: UrlValue): string {
  return typeof url === 'string' || Array.isArray(url) ? page.resolveUrl(url) : (url as never);
}

export function urlOf({ url, route, params }: LinkItem, { context, page }: Widget): string | undefined {
  if (route != null) return context.url(route, params);
  if (url == null) return undefined;
  const resolved = page.resolveUrl(url);
  return typeof url === 'string' && resolved.startsWith('@') ? context.url.to(resolved) : resolved;
}
