import { suggest } from '../../../core/suggest.js';
import { textOf, type UrlParams } from '../params.js';
import type { PathFormat } from '../path-format.js';
import { buildQuery } from '../query.js';
import { ANY, isFixed, joinShapes, shapesOf, SOME } from '../regex/shapes.js';
import { escapeRegex, parseRegex } from '../regex/syntax.js';
import { NameTemplate } from './name-template.js';
import { PathTemplate } from './path-template.js';
import { type Param, parsePattern, splitParams, type Token } from './pattern.js';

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
}

/** A parameter of the pattern. */
interface Slot extends Param {
  /** Its default, as text. */
  fallback: string | undefined;
  /** Its place among the route's parameters, or -1. */
  inRoute: number;
}

/** All that can be worked out about a pattern rule at start-up. */
export class Blueprint {
  readonly settings: RuleSettings;
  readonly scheme: string;
  readonly host: NameTemplate | undefined;
  readonly path: PathTemplate;
  readonly route: NameTemplate;
  readonly takesPairs: boolean;
  /** The host's parameters, then the path's. */
  readonly slots: Slot[];
  /** The defaults that the route does not use up. */
  readonly defaults: UrlParams;
  /** The defaults that the pattern has no place for, each as `spellValue` gives it. */
  readonly fixed: [name: string, spelling: string][];
  /** The parameters that a URL holds without its query. */
  readonly used: string[];

  /** Throws a SyntaxError whose message continues "The URL rule …". */
  constructor(settings: RuleSettings) {
    const { defaults } = settings;
    const pattern = parsePattern(settings.pattern);
    const hasDefault = ({ name }: Param): boolean => Object.hasOwn(defaults, name);
    this.settings = settings;
    this.scheme = pattern.scheme;
    this.takesPairs = pattern.takesPairs;
    this.host = pattern.host.length > 0 ? new NameTemplate(pattern.host, false) : undefined;
    this.path = new PathTemplate(pattern, hasDefault, settings.caseSensitive);

    const params = [...(this.host?.params ?? []), ...this.path.params].map((param) => ({
      ...param,
      fallback: hasDefault(param) ? (textOf(defaults[param.name] ?? '', param.name) ?? '') : undefined,
    }));
    const names = params.map(({ name }) => name);
    const twice = names.find((name, index) => names.indexOf(name) !== index);
    if (twice !== undefined) throw new SyntaxError(`has two parameters named "${twice}". Rename one.`);

    this.route = new NameTemplate(routeTokens(settings.route, params), true);
    const inRoute = this.route.params.map(({ name }) => name);
    const fixed = Object.keys(defaults).filter((name) => !names.includes(name));
    this.slots = params.map(({ name, source, allowsSlash, fallback }) => ({
      name,
      source,
      allowsSlash,
      fallback,
      inRoute: inRoute.indexOf(name),
    }));
    this.defaults = Object.fromEntries(Object.entries(defaults).filter(([name]) => !inRoute.includes(name)));
    this.fixed = fixed.map((name) => [name, spellValue(defaults[name], name)]);
    this.used = [...names.filter((name) => !inRoute.includes(name)), ...fixed];
  }

  urlShapes(): string[] {
    const { suffix } = this.settings.format;
    const hosts = this.host?.shapes.map((shape) => shape.replaceAll(ANY, SOME)) ?? [SOME];
    const mayBeRoot = this.path.read('') !== undefined;
    return joinShapes([hosts, [...this.path.shapes.map((shape) => shape + suffix), ...(mayBeRoot ? [''] : [])]]);
  }

  needs(): string[][] {
    const { defaults, caseSensitive, matchValue } = this.settings;
    const needs = this.fixed.flatMap(([name]) => {
      const text = textOf(defaults[name] ?? '', name);
      return text ? [[`${name}=${text}`]] : [];
    });
    for (const { name, source, fallback, inRoute } of this.slots) {
      if (inRoute !== -1 || fallback !== undefined) continue;
      const shapes = shapesOf(parseRegex(source));
      const listed = caseSensitive && matchValue && shapes.every(isFixed);
      needs.push(listed ? shapes.map((shape) => `${name}=${shape}`) : [name]);
    }
    return needs;
  }
}

/** Values that are the same in a URL, such as `1` and `'1'`, have one spelling. No value counts as an empty one. */
export function spellValue(value: unknown, name: string): string {
  return buildQuery({ [name]: value ?? '' });
}

function routeTokens(route: string, params: Omit<Slot, 'inRoute'>[]): Token[] {
  if (route.includes('//')) throw new SyntaxError(`has "//" in its route "${route}".`);
  return splitParams(route).map((piece) => {
    if (typeof piece === 'string') return { text: piece, encoded: piece };
    const param = params.find(({ name }) => name === piece.name);
    if (!param) {
      const names = params.map(({ name }) => name);
      throw new SyntaxError(`has <${piece.name}> in its route but not in its pattern.${suggest(piece.name, names)}`);
    }
    return param.fallback === undefined
      ? param
      : { ...param, source: `${param.source}|${escapeRegex(param.fallback)}` };
  });
}
