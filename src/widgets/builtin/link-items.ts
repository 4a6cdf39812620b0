import type { WidgetContext } from '../../view/page/context.js';

export interface LinkItem {
  /** Text, or `Html`. */
  label: unknown;
  url?: string;
  /** In place of `url`: a route, as `$url` takes it, with its `params`. */
  route?: string;
  params?: Record<string, unknown>;
  visible?: unknown;
  /** For the `<li>`. */
  attributes?: object;
  /** For the `<a>`. */
  linkAttributes?: object;
}

export const LINK_KEYS = ['label', 'url', 'route', 'params', 'attributes', 'linkAttributes'] as const;

export function urlOf({ url, route, params }: LinkItem, context: WidgetContext): string | undefined {
  if (route != null) return context.url(route, params);
  return url == null ? undefined : String(url).startsWith('@') ? context.url.to(url) : String(url);
}
