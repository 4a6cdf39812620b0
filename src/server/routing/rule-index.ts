import { textOf, type UrlParams } from './params.js';
import type { Rule, Target } from './rules/rule.js';
import { mergePositions, ShapeIndex } from './shape-index.js';

/** A route may come from a visitor, so only this many, of this length, are remembered. */
const MOST_ROUTES = 5000;
const LONGEST_ROUTE = 200;
/** Up to this many rules for one route are quicker to try than to index. */
const FEW = 4;

/** The rules for one route: those that must always be tried, and the rest by a parameter that they need. */
interface RouteRules {
  always: readonly number[];
  byNeed?: Map<string, number[]>;
}

/** Finds the few rules that may apply, as rising positions in the list. Trying those in turn equals trying all. */
export class RuleIndex {
  readonly #rules: readonly Rule[];
  readonly #urls = new ShapeIndex();
  readonly #routes = new ShapeIndex();
  readonly #byRoute = new Map<string, RouteRules>();

  constructor(rules: readonly Rule[]) {
    this.#rules = rules;
    rules.forEach((rule, position) => {
      if (rule.mode !== 'create') this.#urls.add(position, rule.urlShapes);
      if (rule.mode !== 'parse') this.#routes.add(position, rule.routeShapes);
    });
  }

  toParse({ host, path }: Target): readonly number[] {
    return this.#urls.find((host || '-') + path);
  }

  toCreate(route: string, params: UrlParams): readonly number[] {
    const { always, byNeed } = this.#byRoute.get(route) ?? this.#learn(route);
    if (!byNeed) return always;
    const found = [always];
    for (const name of Object.keys(params)) {
      if (params[name] == null) continue;
      for (const key of [name, `${name}=${textOf(params[name], name)}`]) {
        const positions = byNeed.get(key);
        if (positions) found.push(positions);
      }
    }
    return mergePositions(found);
  }

  #learn(route: string): RouteRules {
    const positions = this.#routes.find(route);
    const rules = positions.length > FEW ? this.#byRarestNeed(positions) : { always: positions };
    if (this.#byRoute.size >= MOST_ROUTES) this.#byRoute.clear();
    if (route.length <= LONGEST_ROUTE) this.#byRoute.set(route, rules);
    return rules;
  }

  #byRarestNeed(positions: readonly number[]): RouteRules {
    const counts = new Map<string, number>();
    for (const key of positions.flatMap((position) => this.#rules[position]!.needs.flat())) {
      counts.set(key, (counts.get(key) ?? 0) + 1);
    }
    const commonness = (need: string[]): number => Math.max(...need.map((key) => counts.get(key)!));
    const always: number[] = [];
    const byNeed = new Map<string, number[]>();
    for (const position of positions) {
      const [rarest] = this.#rules[position]!.needs.toSorted((a, b) => commonness(a) - commonness(b));
      if (!rarest) always.push(position);
      for (const key of rarest ?? []) {
        if (!byNeed.has(key)) byNeed.set(key, []);
        byNeed.get(key)!.push(position);
      }
    }
    return { always, byNeed };
  }
}
