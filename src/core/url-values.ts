import { isPlainObject } from './plain-data.js';

/** A route and its parameters, as `$url` takes them. The parameter `#` is the anchor. */
export type RouteValue = readonly [route: string, params?: Readonly<Record<string, unknown>> | null];

/** What stands for a URL: one as it is, a path that starts with `@web/`, or a route. */
export type UrlValue = string | URL | RouteValue;

const WEB = '@web';
const WEB_PATH = /^@web(?:$|[/?#])/;
/** A list of one URL or file name prints as that URL. */
const NO_ROUTE = /^\/\/|[.:?#]/;

export function isRouteValue(value: unknown): value is RouteValue {
  if (!Array.isArray(value) || value.length > 2 || typeof value[0] !== 'string') return false;
  return value[1] == null ? !NO_ROUTE.test(value[0]) : isPlainObject(value[1]);
}

export function isWebPath(value: unknown): value is `@web${string}` {
  return typeof value === 'string' && value.startsWith(WEB) && WEB_PATH.test(value);
}

/**
 * The URL of `@web/…`, where `root` has no final slash. The path may be a visitor's, so nothing in it can fail or name
 * another host: browsers read a backslash as a slash, and drop tabs and line breaks.
 */
export function underWebRoot(root: string, path: string): string {
  const rest = path.slice(WEB.length).replace(/^\/+/, '').toWellFormed();
  return `${root}/${rest.replace(/[^\x21-\x7e]+|[\\"<>]/g, encodeURI)}`;
}
