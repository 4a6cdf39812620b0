import { inspect } from 'node:util';
import { type Aliases, split } from '../../core/aliases.js';
import { warnProcess } from '../../core/caller-log.js';
import type { Warn } from '../../core/kinds/mismatch.js';
import { guardHelper } from '../../core/kinds/signature.js';
import { isWebPath, type RouteValue } from '../../core/url-values.js';
import { errors } from './errors.js';
import { isPlainObject, paramOf, type UrlParams } from './params.js';
import { escapeUrl } from './percent-encoding.js';
import { buildQuery, withQuery } from './query.js';
import { URL_SIGNATURES } from './signatures.js';
import { joinPaths } from './slashes.js';
import type { UrlManager } from './url-manager.js';
import { finishUrl, hasScheme, rooted, splitUrl, type UrlOptions, withAnchor } from './url-parts.js';

/** What URLs are relative to. Each member is read only when a URL needs it, so it may be a getter. */
export interface CurrentRoute {
  /** The running action's full route, such as `shop/cart/add`. Empty if the request reached none. */
  readonly route: string;
  /** The controller's id with its module's in front, such as `shop/cart`. Empty if there is none. */
  readonly controllerId: string;
  /** The module's full id, such as `shop`. Empty for the application. */
  readonly moduleId: string;
  /** The parameters from both the rule and the query. */
  readonly params: UrlParams;
  /** The parameters from the query alone. */
  readonly query: UrlParams;
  /** The names of the parameters that the action has read. A canonical URL keeps them, and drops the rest of the query. */
  readonly readParams: Iterable<string>;
  /** The request's scheme and host. The manager's `hostInfo` comes first. */
  readonly hostInfo: string;
  /** The request's path and query, as sent. */
  readonly url: string;
  /** The language that the request's path starts with, which links keep. */
  readonly language?: string;
  /** Whether every URL names the host. */
  readonly isAbsolute?: boolean;
  readonly aliases: Pick<Aliases, 'has' | 'resolve'>;
  readonly session: { get(key: string): Promise<unknown>; set(key: string, value: unknown): Promise<void> };
  /** Whether a list came with the request. A visitor's list is never taken for a route. */
  wasSent?(list: object): boolean;
  /** Logs a mistake in a call of the helper. */
  readonly warn?: Warn;
}

/** `$url` in a view, and `this.url` in a controller. */
export interface UrlHelper {
  /**
   * The URL of a route. `''` is the current route, `view` an action of this controller, `post/view` a route in this
   * module, `/post/view` one from the application's root, and `@posts` an alias of a route. It also takes
   * `[route, params]`, to which `params` are added, and `@web/…`. The parameter `#` is the anchor.
   */
  (route: string | RouteValue, params?: UrlParams | null, options?: UrlOptions): string;
  /** The URL of a path, an alias or `[route, params]`. `@web` is the base URL. With none, the request's own URL. */
  to(path?: string | RouteValue, options?: UrlOptions): string;
  home(options?: UrlOptions): string;
  /** The folder that the site is served under, with no final slash. */
  base(options?: UrlOptions): string;
  /** The page's absolute URL, with only the parameters that are in its path or that the action has read. */
  canonical(): string;
  /** The page's URL with some parameters changed. `null` removes one, and nested ones are merged. */
  current(changes?: UrlParams | null, options?: UrlOptions): string;
  /** Keeps a URL in the session for `previous`: by default the request's own. */
  remember(url?: string | RouteValue, name?: string): Promise<void>;
  previous(name?: string): Promise<string | undefined>;
}

export function createUrlHelper(manager: UrlManager, current: CurrentRoute): UrlHelper {
  const finish = (made: string, given: UrlOptions | undefined): string => {
    const options = current.isAbsolute && typeof (given ?? {}) === 'object' ? { absolute: true, ...given } : given;
    if (!options) return made;
    const needsHost = options.absolute || options.scheme !== undefined;
    return finishUrl(made, options, needsHost && !hasScheme(made) ? (manager.hostInfo ?? current.hostInfo) : undefined);
  };
  const languageFor = (options: UrlOptions | undefined): string | undefined =>
    manager.prefixFor(options, current.language);
  /** A path may be a file's, so it gets a language only when it is asked to. */
  const translated = (path: string, options: UrlOptions | undefined): string =>
    options?.language == null ? path : manager.translate(path, languageFor(options));

  const withParams = (params: UrlParams, options?: UrlOptions): string =>
    current.route === ''
      ? translated(withQuery(rooted(escapeUrl(splitUrl(current.url).path)), buildQuery(params)), options)
      : manager.createWithoutAnchor(current.route, params, languageFor(options));

  const url = (route: string | RouteValue, params?: UrlParams | null, options?: UrlOptions): string => {
    if (typeof route !== 'string') {
      const [name, own] = expectRouteValue(route, current);
      return url(name, params ? { ...own, ...params } : own, options);
    }
    if (!namesWebPath(route, current))
      return finish(manager.createIn(languageFor(options), absoluteRoute(route, current), params), options);
    const path = translated(locate(route, manager, current), options);
    return finish(
      withAnchor(params || {}, (rest) => addQuery(path, buildQuery(rest))),
      options,
    );
  };

  const to = (path: string | RouteValue = '', options?: UrlOptions): string => {
    if (typeof path !== 'string') return url(path, undefined, options);
    const made = locate(path, manager, current);
    const isRooted = made.startsWith('/') || hasScheme(made);
    const needsBase = (options?.absolute ?? current.isAbsolute) || options?.scheme || options?.language != null;
    if (isRooted || !needsBase) return finish(translated(made, options), options);
    const { pathname, search, hash } = new URL(made, `http://host${requestUrl(current)}`);
    return finish(translated(rooted(pathname) + search + hash, options), options);
  };
  const home = (options?: UrlOptions): string => finish(`${manager.startOf(languageFor(options))}/`, options);
  const base = (options?: UrlOptions): string => finish(manager.baseUrl, options);
  const canonical = (): string => {
    const read = new Set(current.readParams);
    const kept = Object.entries(current.params).filter(
      ([name, value]) => read.has(name) || value !== paramOf(current.query, name),
    );
    return finish(withParams(Object.fromEntries(kept)), { absolute: true });
  };
  const here = (changes?: UrlParams | null, options?: UrlOptions): string => {
    const changed = (rest: UrlParams): string =>
      withParams(merge(current.route === '' ? current.query : current.params, rest), options);
    return finish(withAnchor(changes ?? {}, changed), options);
  };
  const remember = (path: string | RouteValue = '', name = ''): Promise<void> =>
    current.session.set(`mullion.url.${name}`, to(path));
  const previous = (name = ''): Promise<string | undefined> =>
    current.session.get(`mullion.url.${name}`) as Promise<string | undefined>;
  // Not assigned one by one, which would make V8 keep each request alive until a full collection.
  const helper = Object.assign(url, { to, home, base, canonical, current: here, remember, previous });
  return guardHelper(helper, URL_SIGNATURES, current.warn ?? warnProcess);
}

function expectRouteValue(given: unknown, current: CurrentRoute): RouteValue {
  const isRoute = Array.isArray(given) && given.length <= 2 && typeof given[0] === 'string';
  if (isRoute && typeof (given[1] ?? {}) === 'object' && !current.wasSent?.(given)) return given as [string];
  throw errors.MULLION_BAD_URL_ROUTE(inspect(given));
}

/** A site's own `@web` that is a path is the alias of a route, as any other would be. */
function namesWebPath(route: string, current: CurrentRoute): boolean {
  return isWebPath(route) && (!current.aliases.has('@web') || current.aliases.resolve('@web').includes('//'));
}

function addQuery(url: string, query: string): string {
  return query === '' ? url : url.replace(/#|$/, (hash) => `${/^[^#]*\?/.test(url) ? '&' : '?'}${query}${hash}`);
}

function absoluteRoute(given: string, current: CurrentRoute): string {
  const route = given.startsWith('@') ? current.aliases.resolve(given) : given;
  if (route === '') return current.route;
  if (route.startsWith('/')) return route;
  return joinPaths(route.includes('/') ? current.moduleId : current.controllerId, route);
}

function requestUrl(current: CurrentRoute): string {
  const { path, query } = splitUrl(current.url);
  return rooted(escapeUrl(withQuery(path, query)));
}

function locate(path: string, manager: UrlManager, current: CurrentRoute): string {
  if (path === '') return requestUrl(current);
  if (path.startsWith('@')) {
    const [alias, rest] = split(path);
    if (alias === '@web' && !current.aliases.has(alias)) return manager.baseUrl + rooted(escapeUrl(rest));
    // Only the site's own alias can lead to `//host`.
    return escapeUrl(current.aliases.resolve(path));
  }
  const escaped = escapeUrl(path);
  return escaped.startsWith('/') ? rooted(escaped) : escaped;
}

function merge(params: UrlParams, changes: UrlParams): UrlParams {
  const merged = Object.entries(changes).map(([name, change]): [string, unknown] => {
    const old = paramOf(params, name);
    return [name, isPlainObject(old) && isPlainObject(change) ? merge(old, change) : change];
  });
  return { ...params, ...Object.fromEntries(merged) };
}
