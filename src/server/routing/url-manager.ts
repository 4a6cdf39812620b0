import { inspect } from 'node:util';
import { errors as coreErrors } from '../../core/errors.js';
import { isThenable, type MaybePromise } from '../../core/maybe-promise.js';
import { RULES } from './check-options.js';
import { errors } from './errors.js';
import { checkOptions, type UrlManagerOptions } from './options.js';
import { paramOf, type UrlParams } from './params.js';
import { PathFormat } from './path-format.js';
import { decodePath, encodePath, escapeUrl, hasInnerSlash } from './percent-encoding.js';
import { buildQuery, parseQuery, withQuery } from './query.js';
import { type Found, RuleList } from './rule-list.js';
import { buildRules, type Scope } from './rules/build.js';
import type { UrlRules } from './rules/config.js';
import type { Link, Match, ParsedRoute, RuleSummary, Target } from './rules/rule.js';
import { trimEndSlashes, trimSlashes } from './slashes.js';
import { finishUrl, rooted, splitUrl, type UrlOptions, type UrlParts, withAnchor } from './url-parts.js';

export type { ParsedRoute, UrlManagerOptions, UrlOptions, UrlParams, UrlRules };

export interface UrlRequest {
  method: string;
  /** As sent: absolute, or from its first slash. */
  url: string;
  /** The query, if it is parsed already. */
  query?: UrlParams;
}

/** The normaliser's answer to a path with stray slashes. */
export interface ParsedRedirect {
  redirect: string;
  /** 301, or 308 for a method other than GET and HEAD. It is not enumerable. */
  readonly status: number;
}

/** `null` means that the URL leads nowhere. */
export type ParsedUrl = ParsedRoute | ParsedRedirect | null;

/** Turns URLs into routes and parameters, and back. */
export class UrlManager {
  /** Such as `/blog`, or empty. It never ends with a slash. */
  readonly baseUrl: string;
  /** Such as `https://example.com`, if the option is set. */
  readonly hostInfo: string | undefined;
  /** The route's name in the query, such as `r`. It is undefined when URLs are pretty. */
  readonly routeParam: string | undefined;
  /** @internal Whether only rules lead to actions. */
  readonly strict: boolean;
  readonly #decodedBase: string;
  readonly #origin: UrlParts;
  readonly #scope: Scope;
  readonly #format: PathFormat;
  #rules: RuleList;

  constructor(options: UrlManagerOptions = {}) {
    checkOptions(options);
    const { pretty = true, routeParam = 'r', strict = false, baseUrl = '', hostInfo, rules = [] } = options;
    const { suffix = '', normalize = false, caseSensitive = true, matchValue = true } = options;
    this.baseUrl = trimEndSlashes(rooted(escapeUrl(baseUrl)));
    this.hostInfo = hostInfo === undefined ? undefined : new URL(hostInfo).origin;
    this.routeParam = pretty ? undefined : routeParam;
    this.#decodedBase = decodePath(this.baseUrl);
    this.#origin = splitUrl(this.hostInfo ?? '/');
    this.strict = strict && pretty;
    this.#scope = { suffix, normalize, caseSensitive, matchValue, prefix: '', routePrefix: '' };
    this.#format = new PathFormat(suffix, normalize);
    this.#rules = new RuleList(buildRules(rules, this.#scope));
  }

  /** Adds rules after those there are, or with `prepend` before them. */
  addRules(rules: UrlRules, { prepend = false }: { prepend?: boolean } = {}): void {
    if (!RULES[0](rules)) throw coreErrors.MULLION_BAD_OPTION('rules', `must be ${RULES[1]}.`);
    const added = buildRules(rules, this.#scope);
    this.#rules = new RuleList(prepend ? [...added, ...this.#rules.all] : [...this.#rules.all, ...added]);
  }

  /**
   * Finds where a request leads. The result is a promise only if an async rule of your own is reached. Throws
   * `BadRequestHttpException` for faulty encoding or an oversized query.
   */
  parse(request: UrlRequest): MaybePromise<ParsedUrl> {
    const parts = splitUrl(request.url);
    const target = this.#targetOf(request, parts);
    if (!target) return null;
    if (this.routeParam !== undefined) {
      const route = paramOf(target.query, this.routeParam);
      return { route: typeof route === 'string' ? route : '', params: { ...target.query } };
    }
    const found = this.#rules.parse(target);
    return isThenable(found)
      ? found.then((settled) => this.#answer(settled, target, parts))
      : this.#answer(found, target, parts);
  }

  /** The URL of a route, which is always taken from the application's root. The parameter `#` is its anchor. */
  create(route: string, params?: UrlParams | null, options?: UrlOptions): string {
    if (typeof route !== 'string') throw errors.MULLION_BAD_URL_ROUTE(inspect(route));
    const url = withAnchor(params ?? {}, (rest) => this.createWithoutAnchor(trimSlashes(route), rest));
    return finishUrl(url, options, this.hostInfo);
  }

  /** @internal The rules in force, in order. */
  get rules(): readonly RuleSummary[] {
    return this.routeParam === undefined ? this.#rules.all : [];
  }

  /** @internal The rule that wins a request, if any does. */
  async ruleFor(request: UrlRequest): Promise<RuleSummary | undefined> {
    const target = this.routeParam === undefined && this.#targetOf(request, splitUrl(request.url));
    return target ? (await this.#rules.parse(target))?.rule : undefined;
  }

  /** `undefined` for a request outside the base URL. */
  #targetOf({ method, query }: UrlRequest, parts: UrlParts): Target | undefined {
    const whole = decodePath(parts.path);
    const path = whole.slice(this.#decodedBase.length) || '/';
    if (!whole.startsWith(this.#decodedBase) || !path.startsWith('/')) return undefined;
    const { scheme, host } = parts.host === '' ? this.#origin : parts;
    return { method: method.toUpperCase(), scheme, host, path, query: query ?? parseQuery(parts.query) };
  }

  #answer(found: Found | undefined, target: Target, parts: UrlParts): ParsedUrl {
    const match = found?.match ?? this.#pathAsRoute(target);
    if (!match?.normalizedBy) return match ?? null;
    const status = match.normalizedBy.redirectStatus(target.method);
    // A rule that only parses is an old address, so a visitor goes straight to the new one.
    const link = found?.rule.mode === 'parse' && status < 307 && this.#rules.create(match.route, match.params);
    const below = parts.path.split('/').slice(this.baseUrl.split('/').length).join('/');
    const path = rooted(escapeUrl(match.normalizedBy.normalize(`/${below}`)));
    const url = link ? this.#spell(link) : withQuery(this.baseUrl + path, escapeUrl(parts.query));
    // A relative address keeps the visitor on a host rule's host, without repeating the Host header.
    const staysOnHost = link ? link.origin !== '' : found?.rule.hasHost;
    const redirect = staysOnHost ? url : (this.hostInfo ?? '') + url;
    return Object.defineProperty({ redirect }, 'status', { value: status }) as ParsedRedirect;
  }

  #pathAsRoute(target: Target): Match | undefined {
    if (this.strict || hasInnerSlash(target.path)) return undefined;
    const { caseSensitive } = this.#scope;
    const path = this.#format.normalize(target.path);
    const route = this.#format.strip(path, caseSensitive)?.slice(1);
    if (route === undefined) return undefined;
    const match = { route: caseSensitive ? route : route.toLowerCase(), params: { ...target.query } };
    return path === target.path ? match : { ...match, normalizedBy: this.#format };
  }

  /** @internal For parameters that a visitor sent, among which `#` is a name like any other. */
  createWithoutAnchor(route: string, params: UrlParams): string {
    if (this.routeParam !== undefined) {
      const rest = buildQuery(params, [this.routeParam]);
      return `${this.baseUrl}/?${buildQuery({ [this.routeParam]: route })}${rest && `&${rest}`}`;
    }
    const link = this.#rules.create(route, params);
    if (link) return this.#spell(link);
    const path = route === '' ? '' : encodePath(route) + this.#format.encodedSuffix;
    return withQuery(`${this.baseUrl}/${path}`, buildQuery(params));
  }

  #spell({ origin, path, query }: Link): string {
    return withQuery(origin + this.baseUrl + path, query);
  }
}
