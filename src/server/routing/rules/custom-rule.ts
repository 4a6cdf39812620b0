import { andThen, isThenable, type MaybePromise } from '../../../core/maybe-promise.js';
import { errors } from '../errors.js';
import type { UrlParams } from '../params.js';
import { encodePath, escapeUrl, restoreSlashes } from '../percent-encoding.js';
import { ANY, SOME } from '../regex/shapes.js';
import { joinPaths } from '../slashes.js';
import { rooted } from '../url-parts.js';
import type { Link, Match, Rule, Target } from './rule.js';

/** A request, as a rule of your own sees it. */
export interface UrlRuleRequest {
  method: string;
  scheme: string;
  /** Lower case, with the port unless it is the default. */
  host: string;
  /** Decoded, without the base URL, a group's prefix or the first slash. */
  path: string;
  /** The path's segments, in which an encoded slash is part of its segment. */
  segments: string[];
  query: UrlParams;
}

/** A rule of your own. It needs one of the methods or both, and returns nothing when it does not apply. */
export interface UrlRule {
  /** The parameters are added to the query's. */
  parse?(request: UrlRuleRequest): MaybePromise<{ route: string; params?: UrlParams } | null | undefined | false>;
  /** Returns an encoded path, with any query, to follow the base URL; or a URL that starts with `http(s)://`. */
  create?(route: string, params: UrlParams): string | null | undefined | false;
}

/** Holds a user's rule to the guarantees of the built-in ones. It sees all that is below its group's prefixes. */
export class CustomRule implements Rule {
  readonly pattern: string;
  readonly route = undefined;
  readonly verbs = undefined;
  readonly mode: 'parse' | 'create' | undefined;
  readonly hasHost = false;
  readonly urlShapes: string[];
  readonly routeShapes: string[];
  readonly needs = [];
  readonly #rule: UrlRule;
  readonly #prefix: string;
  readonly #routePrefix: string;

  constructor(rule: UrlRule, prefix: string, routePrefix: string) {
    this.#rule = rule;
    this.#prefix = prefix;
    this.#routePrefix = routePrefix;
    this.urlShapes = [`${SOME}/${prefix}/${ANY}`];
    this.routeShapes = [`${routePrefix}/${ANY}`];
    this.pattern = rule.constructor.name;
    if (!rule.parse && !rule.create)
      throw errors.MULLION_BAD_URL_RULE(this.pattern, 'needs a parse() or create() method.');
    this.mode = rule.parse ? (rule.create ? undefined : 'parse') : 'create';
  }

  reaches(): boolean {
    return false;
  }

  parse({ method, scheme, host, path, query }: Target): MaybePromise<Match | undefined> {
    const rest = below(this.#prefix, path.slice(1));
    if (rest === undefined) return undefined;
    const segments = rest === '' ? [] : rest.split('/').map(restoreSlashes);
    const request = { method, scheme, host, path: segments.join('/'), segments, query };
    return andThen(this.#rule.parse?.(request), (result) => {
      if (!result) return undefined;
      if (typeof result.route === 'string')
        return { route: joinPaths(this.#routePrefix, result.route), params: { ...query, ...result.params } };
      throw errors.MULLION_BAD_URL_RULE(this.pattern, 'must return { route, params } or nothing from parse().');
    });
  }

  create(route: string, params: UrlParams): Link | undefined {
    const ownRoute = below(this.#routePrefix, route);
    const url: unknown = ownRoute === undefined ? undefined : this.#rule.create?.(ownRoute, params);
    if (url == null || url === false) return undefined;
    if (typeof url !== 'string') {
      const hint = isThenable(url) ? ' Only parse() may be async.' : '';
      throw errors.MULLION_BAD_URL_RULE(this.pattern, `must return a string or nothing from create().${hint}`);
    }
    const [, origin = '', path = ''] = /^(https?:\/\/[^/?#]+)?(.*)/i.exec(escapeUrl(url))!;
    const prefix = origin === '' && this.#prefix !== '' ? `/${encodePath(this.#prefix)}` : '';
    const rest = prefix !== '' && /^(?:\?|$)/.test(path) ? path : rooted(path);
    return { origin, path: prefix + rest, query: '', isWhole: origin !== '' };
  }
}

/** What follows a prefix of whole segments, or `undefined` if the text does not start with it. */
function below(prefix: string, text: string): string | undefined {
  if (prefix === '') return text;
  return `${text}/`.startsWith(`${prefix}/`) ? text.slice(prefix.length + 1) : undefined;
}
