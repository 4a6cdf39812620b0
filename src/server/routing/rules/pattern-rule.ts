import { suggest } from '../../../core/suggest.js';
import { type FieldLimits, nestFields } from '../fields.js';
import { paramOf, textOf, type UrlParams } from '../params.js';
import type { PathFormat } from '../path-format.js';
import { hasInnerSlash, restoreSlashes } from '../percent-encoding.js';
import { buildQuery } from '../query.js';
import { ANY, isFixed, joinShapes, shapesOf, SOME } from '../regex/shapes.js';
import { escapeRegex, parseRegex } from '../regex/syntax.js';
import { trimSlashes } from '../slashes.js';
import { NameTemplate } from './name-template.js';
import { PathTemplate, type Values, type WrittenPath } from './path-template.js';
import { type Param, parsePattern, splitParams, type Token } from './pattern.js';
import type { Link, Match, Rule, Target } from './rule.js';

/** A rule's options, with the site's filled in. */
export interface RuleSettings {
  pattern: string;
  route: string;
  verbs: string[] | undefined;
  mode: 'parse' | 'create' | undefined;
  defaults: UrlParams;
  format: PathFormat;
  caseSensitive: boolean;
  matchValue: boolean;
  limits: FieldLimits;
}

/** Browsers resolve a dot segment away even when it is encoded, and read a second leading slash as a host. */
const UNREACHABLE = /^\/\/|\/\.\.?(?:\/|$)/;
/** Nothing that could end the host early, as `evil.test/` or `evil.test#` would. */
const HOST = /^[\w-]+(?:\.[\w-]+)*(?::\d+)?$/;

/** The ordinary rule: a pattern and the route it leads to. */
export class PatternRule implements Rule {
  readonly pattern: string;
  readonly route: string;
  readonly verbs: string[] | undefined;
  readonly mode: 'parse' | 'create' | undefined;
  readonly urlShapes: string[];
  readonly routeShapes: string[];
  readonly needs: string[][];
  readonly #settings: RuleSettings;
  readonly #scheme: string;
  readonly #host: NameTemplate | undefined;
  readonly #path: PathTemplate;
  readonly #route: NameTemplate;
  readonly #takesPairs: boolean;
  /** The host's parameters, then the path's. */
  readonly #params: Param[];
  /** For each of those, its place among the route's parameters, or -1. */
  readonly #routeSlots: number[];
  /** For each of those, its default as text. */
  readonly #defaultTexts: Values;
  /** The defaults that the route does not use up. */
  readonly #defaults: UrlParams;
  /** The defaults that the pattern has no place for, each as a query. */
  readonly #fixed: [name: string, query: string][];
  /** The parameters that a URL holds without its query. */
  readonly #used: string[];

  /** Throws a SyntaxError whose message continues "The URL rule …". */
  constructor(settings: RuleSettings) {
    const { defaults, format, caseSensitive } = settings;
    const pattern = parsePattern(settings.pattern);
    this.#settings = settings;
    this.pattern = settings.pattern + (pattern.segments.length > 0 ? format.suffix : '');
    this.route = settings.route;
    this.verbs = settings.verbs;
    this.mode = settings.mode;
    this.#scheme = pattern.scheme;
    this.#takesPairs = pattern.takesPairs;
    this.#host = pattern.host.length > 0 ? new NameTemplate(pattern.host, false) : undefined;
    this.#path = new PathTemplate(pattern, ({ name }) => Object.hasOwn(defaults, name), caseSensitive);
    this.#params = [...(this.#host?.params ?? []), ...this.#path.params];

    const names = this.#params.map(({ name }) => name);
    const twice = names.find((name, index) => names.indexOf(name) !== index);
    if (twice !== undefined) throw new SyntaxError(`has two parameters named "${twice}". Rename one.`);
    this.#defaultTexts = names.map((name) =>
      Object.hasOwn(defaults, name) ? (textOf(defaults[name] ?? '', name) ?? '') : undefined,
    );
    this.#route = new NameTemplate(this.#routeTokens(names), true);
    const inRoute = this.#route.params.map(({ name }) => name);
    this.#routeSlots = names.map((name) => inRoute.indexOf(name));
    this.#defaults = Object.fromEntries(Object.entries(defaults).filter(([name]) => !inRoute.includes(name)));
    const fixed = Object.keys(defaults).filter((name) => !names.includes(name));
    this.#fixed = fixed.map((name) => [name, buildQuery({ value: defaults[name] })]);
    this.#used = [...names.filter((name) => !inRoute.includes(name)), ...fixed];

    const hosts = this.#host?.shapes.map((shape) => shape.replaceAll(ANY, SOME)) ?? [SOME];
    const paths = this.#path.shapes.flatMap((shape) =>
      mayBeRoot(shape) ? ['', shape + format.suffix] : shape + format.suffix,
    );
    this.urlShapes = joinShapes([hosts, paths]);
    this.routeShapes = this.#route.shapes;
    this.needs = this.#findNeeds();
  }

  get hasHost(): boolean {
    return this.#host !== undefined;
  }

  reaches(route: string): boolean {
    return this.#route.read(route) !== undefined;
  }

  parse(target: Target): Match | undefined {
    const { format, caseSensitive } = this.#settings;
    if (this.verbs && !this.verbs.includes(target.method)) return undefined;
    if (this.#scheme !== '' && this.#scheme !== target.scheme) return undefined;
    const inHost = this.#host?.read(target.host);
    if (this.#host && !inHost) return undefined;
    const path = format.normalize(target.path);
    const stripped = format.strip(path, caseSensitive);
    const inPath = stripped === undefined ? undefined : this.#path.read(stripped);
    if (!inPath) return undefined;

    const values = inHost ? [...inHost, ...inPath] : inPath;
    const rest = values[this.#params.length];
    const params = { ...this.#defaults, ...target.query, ...(rest === undefined ? null : this.#readPairs(rest)) };
    const inRoute: Record<string, string> = {};
    for (let index = 0; index < this.#params.length; index++) {
      const { name } = this.#params[index]!;
      const value = values[index] ?? '';
      const fallback = value === '' ? this.#defaultTexts[index] : undefined;
      if (this.#routeSlots[index] === -1) {
        if (fallback === undefined) params[name] = restoreSlashes(value);
      } else if (hasInnerSlash(value)) {
        // It would lead to a controller that the pattern does not allow.
        return undefined;
      } else {
        inRoute[name] = fallback ?? (caseSensitive ? value : value.toLowerCase());
      }
    }
    const route = this.#route.params.length === 0 ? this.route : this.#route.write(({ name }) => inRoute[name]!);
    return path === target.path ? { route, params } : { route, params, normalizedBy: format };
  }

  create(route: string, params: UrlParams): Link | undefined {
    const values = this.#valuesFor(route, params);
    if (!values) return undefined;
    const host = this.#host ? this.#writeHost(this.#host, values) : '';
    if (host === undefined) return undefined;

    const pairs = this.#takesPairs ? pairsOf(params, this.#used) : [];
    const inPath = this.#host ? values.slice(this.#host.params.length) : values;
    const paired = pairs.length > 0 ? this.#writePath(inPath, pairs.flat()) : undefined;
    const path = paired ?? this.#writePath(inPath, []);
    if (!path) return undefined;

    const { format, matchValue } = this.#settings;
    const isRoot = path.text.length <= 1;
    const link: Link = {
      origin: host && `${this.#scheme && `${this.#scheme}:`}//${host}`,
      path: isRoot ? (host ? '' : '/') : path.encoded + format.encodedSuffix,
      query: buildQuery(params, paired ? [...this.#used, ...pairs.map(([name]) => name)] : this.#used),
    };
    if (this.mode !== 'create' && matchValue) {
      const method = !this.verbs || this.verbs.includes('GET') ? 'GET' : this.verbs[0]!;
      link.target = { method, scheme: this.#scheme, host, path: isRoot ? '/' : path.text + format.suffix, query: {} };
    }
    return link;
  }

  /** The text of every parameter of the pattern, or `undefined` if the rule is not for this route and these values. */
  #valuesFor(route: string, params: UrlParams): string[] | undefined {
    const inRoute = this.#route.params.length === 0 && route === this.route ? [] : this.#route.read(route);
    if (!inRoute) return undefined;
    for (const [name, query] of this.#fixed) {
      const value = paramOf(params, name);
      if (buildQuery({ value }) !== query && (value != null || query !== 'value=')) return undefined;
    }
    const values: string[] = [];
    for (const { name } of this.#params) {
      const slot = this.#routeSlots[values.length]!;
      const given = slot === -1 ? paramOf(params, name) : inRoute[slot];
      const fallback = this.#defaultTexts[values.length];
      const text = given == null ? fallback : textOf(given, name);
      // An empty value would read back as the default.
      if (text === undefined || (text === '' && fallback)) return undefined;
      values.push(text);
    }
    return values;
  }

  #writeHost(template: NameTemplate, values: string[]): string | undefined {
    const host = template.write((param) => values[template.params.indexOf(param)]!);
    if (template.params.length === 0) return host;
    if (!HOST.test(host)) return undefined;
    if (!this.#settings.matchValue) return host;
    return template.read(host.toLowerCase())?.every((value, index) => value === values[index]) ? host : undefined;
  }

  /** Leaves out the values that are defaults, then puts them back from the left until the path reads as it should. */
  #writePath(values: string[], pairs: string[]): WrittenPath | undefined {
    const offset = this.#params.length - values.length;
    const given = values.map((value, index) => (value === this.#defaultTexts[offset + index] ? undefined : value));
    for (;;) {
      const path =
        this.#usable(this.#path.write(given, pairs, true)) ?? this.#usable(this.#path.write(given, pairs, false));
      const next = given.findIndex((value, index) => value === undefined && values[index] !== '');
      if (path || next === -1) return path;
      given[next] = values[next];
    }
  }

  #usable(path: WrittenPath): WrittenPath | undefined {
    const { format, matchValue } = this.#settings;
    const whole = path.text.length <= 1 ? '/' : path.text + format.suffix;
    if (UNREACHABLE.test(whole) || format.normalize(whole) !== whole) return undefined;
    return (matchValue ? this.#path.readsBack(path) : !path.values.includes('')) ? path : undefined;
  }

  #readPairs(rest: string): Record<string, unknown> {
    const texts = rest.split('/').map(restoreSlashes);
    const pairs: [string, string][] = [];
    for (let index = 0; index < texts.length; index += 2) pairs.push([texts[index]!, texts[index + 1] ?? '']);
    return nestFields(pairs, this.#settings.limits);
  }

  #routeTokens(names: string[]): Token[] {
    if (trimSlashes(this.route).includes('//'))
      throw new SyntaxError(`has "//" in its route "${this.route}". In a group, set routePrefix.`);
    return splitParams(this.route).map((piece) => {
      if (typeof piece === 'string') return { text: piece, encoded: piece };
      const index = names.indexOf(piece.name);
      const param = this.#params[index];
      if (!param) {
        throw new SyntaxError(`has <${piece.name}> in its route but not in its pattern.${suggest(piece.name, names)}`);
      }
      const fallback = this.#defaultTexts[index];
      return fallback === undefined ? param : { ...param, source: `${param.source}|${escapeRegex(fallback)}` };
    });
  }

  #findNeeds(): string[][] {
    const { defaults, caseSensitive, matchValue } = this.#settings;
    const needs = this.#fixed.flatMap(([name]) => {
      const text = textOf(defaults[name] ?? '', name);
      return text ? [[`${name}=${text}`]] : [];
    });
    this.#params.forEach(({ name, source }, index) => {
      if (this.#routeSlots[index] !== -1 || this.#defaultTexts[index] !== undefined) return;
      const shapes = shapesOf(parseRegex(source));
      const listed = caseSensitive && matchValue && shapes.every(isFixed);
      needs.push(listed ? shapes.map((shape) => `${name}=${shape}`) : [name]);
    });
    return needs;
  }
}

function mayBeRoot(shape: string): boolean {
  return shape.replaceAll(ANY, '').replaceAll('/', '') === '';
}

/** The parameters that can follow `/*`. Lists, objects and texts that are no segment stay in the query. */
function pairsOf(params: UrlParams, except: string[]): [string, string][] {
  return Object.entries(params).flatMap(([name, value]): [string, string][] => {
    const text = value == null || except.includes(name) ? undefined : textOf(value, name);
    return text === undefined || [name, text].some((part) => /^\.{0,2}$/.test(part)) ? [] : [[name, text]];
  });
}
