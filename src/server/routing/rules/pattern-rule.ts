import { nestFields } from '../fields.js';
import type { UrlParams } from '../params.js';
import { hasInnerSlash, restoreSlashes } from '../percent-encoding.js';
import { rooted } from '../url-parts.js';
import { Blueprint, type RuleSettings } from './blueprint.js';
import { createLink } from './create-link.js';
import type { Values } from './path-template.js';
import type { Link, Match, Rule, Target } from './rule.js';

/** The ordinary rule: a pattern and the route it leads to. */
export class PatternRule implements Rule {
  readonly pattern: string;
  readonly route: string;
  readonly verbs: string[] | undefined;
  readonly mode: 'parse' | 'create' | undefined;
  readonly hasHost: boolean;
  readonly urlShapes: string[];
  readonly routeShapes: string[];
  readonly needs: string[][];
  readonly #blueprint: Blueprint;

  constructor(settings: RuleSettings) {
    const blueprint = new Blueprint(settings);
    this.#blueprint = blueprint;
    const suffix = blueprint.path.shapes.some(Boolean) ? settings.format.suffix : '';
    this.pattern = (blueprint.host ? settings.pattern : rooted(settings.pattern)) + suffix;
    this.route = settings.route;
    this.verbs = settings.verbs;
    this.mode = settings.mode;
    this.hasHost = blueprint.host !== undefined;
    this.urlShapes = blueprint.urlShapes();
    this.routeShapes = blueprint.route.shapes;
    this.needs = blueprint.needs();
  }

  reaches(route: string): boolean {
    return this.#blueprint.route.read(route) !== undefined;
  }

  parse(target: Target): Match | undefined {
    const { scheme, host, path: template, settings } = this.#blueprint;
    if (this.verbs && !this.verbs.includes(target.method)) return undefined;
    if (scheme !== '' && scheme !== target.scheme) return undefined;
    const inHost = host?.read(target.host);
    if (host && !inHost) return undefined;
    const path = settings.format.normalize(target.path);
    const stripped = settings.format.strip(path, settings.caseSensitive);
    const inPath = stripped === undefined ? undefined : template.read(stripped);
    const match = inPath && this.#interpret(inHost ? [...inHost, ...inPath] : inPath, target.query);
    return match && path !== target.path ? { ...match, normalizedBy: settings.format } : match;
  }

  create(route: string, params: UrlParams): Link | undefined {
    return createLink(this.#blueprint, route, params);
  }

  /** A value in the pattern beats one after `/*`, which beats the query's, which beats a default. */
  #interpret(values: Values, query: UrlParams): Match | undefined {
    const { slots, defaults, route, settings } = this.#blueprint;
    const params = { ...defaults, ...query };
    const rest = values[slots.length];
    if (rest !== undefined) Object.assign(params, readPairs(rest));
    const ids: Record<string, string> = {};
    for (let index = 0; index < slots.length; index++) {
      const { name, fallback, inRoute } = slots[index]!;
      const value = values[index] ?? '';
      const isLeftOut = value === '' && fallback !== undefined;
      if (inRoute === -1) {
        if (!isLeftOut) params[name] = restoreSlashes(value);
      } else {
        // An encoded slash would lead to a controller that the pattern does not allow.
        if (hasInnerSlash(value)) return undefined;
        ids[name] = isLeftOut ? fallback : settings.caseSensitive ? value : value.toLowerCase();
      }
    }
    return { route: route.params.length === 0 ? this.route : route.write(({ name }) => ids[name]!), params };
  }
}

function readPairs(rest: string): Record<string, unknown> {
  const texts = rest.split('/').map(restoreSlashes);
  const pairs: [string, string][] = [];
  for (let index = 0; index < texts.length; index += 2) pairs.push([texts[index]!, texts[index + 1] ?? '']);
  return nestFields(pairs);
}
