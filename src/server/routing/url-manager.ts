import { inspect } from 'node:util';
import { errors as coreErrors } from '../../core/errors.js';
import { isThenable, type MaybePromise } from '../../core/maybe-promise.js';
import { rulesForRoutes, TWO_PART_ROUTES } from './appended-params.js';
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
import type { Link, Match, ParsedRoute, Rule, RuleSummary, Target } from './rules/rule.js';
import { trimEndSlashes, trimSlashes } from './slashes.js';
import { UrlLanguages } from './url-languages.js';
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

/** `null` means that the URL leads nowhere. `language` is there if the path starts with one of the `languages`. */
export type ParsedUrl = (ParsedRoute & { language?: string }) | ParsedRedirect | null;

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
  /** @internal */
  readonly languages: UrlLanguages | undefined;
  /** @internal Whether pages link to their translations. */
  readonly hreflang: boolean;
  readonly #decodedBase: string;
  readonly #origin: UrlParts;
  readonly #scope: Scope;
  readonly #format: PathFormat;
  #own: readonly Rule[];
  /** What `appendParams` adds after the site's own rules. */
  #appended: readonly Rule[] | undefined;
  #rules!: RuleList;

  constructor(options?: UrlManagerOptions);
  /** @internal `usualLanguage` is that of a page whose URL names none. */
  constructor(options: UrlManagerOptions, usualLanguage: string);
  constructor(options: UrlManagerOptions = {}, usualLanguage?: string) {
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
    const { languages = [], hreflang = true, appendParams = false } = options;
    this.languages =
      languages.length === 0 ? undefined : new UrlLanguages(languages, this.baseUrl, caseSensitive, usualLanguage);
    this.hreflang = hreflang;
    this.#own = buildRules(rules, this.#scope);
    this.#appended = appendParams ? buildRules(TWO_PART_ROUTES, this.#scope) : undefined;
    this.#joinRules();
  }

  /** Adds rules after those there are, or with `prepend` before them. */
  addRules(rules: UrlRules, { prepend = false }: { prepend?: boolean } = {}): void {
    if (!RULES[0](rules)) throw coreErrors.MULLION_BAD_OPTION('rules', `must be ${RULES[1]}.`);
    const added = buildRules(rules, this.#scope);
    this.#own = prepend ? [...added, ...this.#own] : [...this.#own, ...added];
    this.#joinRules();
  }

  /** @internal Tells `appendParams` where each of a site's routes ends. */
  learnRoutes(routes: ReadonlyMap<string, { route: string }>): void {
    this.#appended &&= buildRules(rulesForRoutes(routes), this.#scope);
    this.#joinRules();
  }

  #joinRules(): void {
    this.#rules = new RuleList([...this.#own, ...(this.#appended ?? [])]);
  }

  /**
   * Finds where a request leads. The result is a promise only if an async rule of your own is reached. Throws
   * `BadRequestHttpException` for faulty encoding or an oversized query.
   */
  parse(request: UrlRequest): MaybePromise<ParsedUrl> {
    const parts = splitUrl(request.url);
    const language = this.languages?.in(parts.path);
    const target = this.#targetOf(request, parts, language);
    if (!target) return null;
    if (this.routeParam !== undefined) {
      const route = paramOf(target.query, this.routeParam);
      return inLanguage({ route: typeof route === 'string' ? route : '', params: { ...target.query } }, language);
    }
    const found = this.#rules.parse(target);
    return isThenable(found)
      ? found.then((settled) => this.#answer(settled, target, parts, language))
      : this.#answer(found, target, parts, language);
  }

  /** The URL of a route, which is always taken from the application's root. The parameter `#` is its anchor. */
  create(route: string, params?: UrlParams | null, options?: UrlOptions): string {
    return finishUrl(this.createIn(this.prefixFor(options), route, params), options, this.hostInfo);
  }

  /** @internal */
  createIn(language: string | undefined, route: string, params?: UrlParams | null): string {
    if (typeof route !== 'string') throw errors.MULLION_BAD_URL_ROUTE(inspect(route));
    return withAnchor(params ?? {}, (rest) => this.createWithoutAnchor(trimSlashes(route), rest, language));
  }

  /** @internal The language that a URL with these options starts with. It is `otherwise` if they do not say. */
  prefixFor(options: UrlOptions | undefined, otherwise?: string): string | undefined {
    const language = options ? options.language : undefined;
    if (language == null || language === false) return language === false ? undefined : otherwise;
    if (this.languages === undefined) throw errors.MULLION_UNKNOWN_URL_LANGUAGE(String(language), '');
    return this.languages.prefixOf(language);
  }

  /** @internal What the paths of pages in one of the `languages` start with. */
  startOf(language: string | undefined): string {
    return language === undefined ? this.baseUrl : `${this.baseUrl}/${language}`;
  }

  /** @internal A path with another language, or none, in front. One that is not below the base URL stays as it is. */
  translate(path: string, language: string | undefined): string {
    const start = this.startOf(this.languages?.in(path));
    const rest = path.slice(start.length);
    if (!path.startsWith(this.baseUrl) || !/^\/(?!\/)/.test(path) || !/^(?:[/?#]|$)/.test(rest)) return path;
    return this.startOf(language) + rooted(rest);
  }

  /** @internal The rules in force, in order. */
  get rules(): readonly RuleSummary[] {
    return this.routeParam === undefined ? this.#own : [];
  }

  /** @internal The rule that wins a request, if any does. */
  async ruleFor(request: UrlRequest): Promise<RuleSummary | undefined> {
    const parts = splitUrl(request.url);
    const target = this.routeParam === undefined && this.#targetOf(request, parts, this.languages?.in(parts.path));
    const rule = target ? (await this.#rules.parse(target))?.rule : undefined;
    return this.#own.find((own) => own === rule);
  }

  /** `undefined` for a request outside the base URL. */
  #targetOf({ method, query }: UrlRequest, parts: UrlParts, language: string | undefined): Target | undefined {
    const whole = decodePath(parts.path);
    const path = whole.slice(this.#decodedBase.length + (language === undefined ? 0 : language.length + 1)) || '/';
    if (!whole.startsWith(this.#decodedBase) || !path.startsWith('/')) return undefined;
    const { scheme, host } = parts.host === '' ? this.#origin : parts;
    return { method: method.toUpperCase(), scheme, host, path, query: query ?? parseQuery(parts.query) };
  }

  #answer(found: Found | undefined, target: Target, parts: UrlParts, language: string | undefined): ParsedUrl {
    const match = found?.match ?? this.#pathAsRoute(target);
    if (!match?.normalizedBy) return match ? inLanguage(match, language) : null;
    const status = match.normalizedBy.redirectStatus(target.method);
    // A rule that only parses is an old address, so a visitor goes straight to the new one.
    const link = found?.rule.mode === 'parse' && status < 307 && this.#link(match.route, match.params, language);
    const start = this.startOf(language);
    const below = parts.path.split('/').slice(start.split('/').length).join('/');
    const path = rooted(escapeUrl(match.normalizedBy.normalize(`/${below}`)));
    const url = link ? this.#spell(link, language) : withQuery(start + path, escapeUrl(parts.query));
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
  createWithoutAnchor(route: string, params: UrlParams, language: string | undefined): string {
    const start = this.startOf(language);
    if (this.routeParam !== undefined) {
      const rest = buildQuery(params, [this.routeParam]);
      return `${start}/?${buildQuery({ [this.routeParam]: route })}${rest && `&${rest}`}`;
    }
    const link = this.#link(route, params, language);
    if (link) return this.#spell(link, language);
    const path = route === '' ? '' : encodePath(route) + this.#format.encodedSuffix;
    return withQuery(`${start}/${path}`, buildQuery(params));
  }

  #link(route: string, params: UrlParams, language: string | undefined): Link | undefined {
    const link = this.#rules.create(route, params);
    // A post whose slug is "de" would be read back as the German home page.
    const isMisread = language === undefined && link && !link.isWhole && this.languages?.in(this.baseUrl + link.path);
    return isMisread ? undefined : link;
  }

  #spell({ origin, path, query, isWhole }: Link, language: string | undefined): string {
    if (language === undefined || (isWhole && origin !== this.hostInfo))
      return withQuery(origin + this.baseUrl + path, query);
    return withQuery(origin + this.startOf(language) + (path || '/'), query);
  }
}

function inLanguage(match: ParsedRoute, language: string | undefined): ParsedUrl {
  return language === undefined ? match : { ...match, language };
}
