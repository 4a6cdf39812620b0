import { isThenable, type MaybePromise } from '../../core/maybe-promise.js';
import type { UrlParams } from './params.js';
import { buildQuery } from './query.js';
import { RuleIndex } from './rule-index.js';
import { PatternRule } from './rules/pattern-rule.js';
import type { Link, Match, Rule, Target } from './rules/rule.js';

type Index = Pick<RuleIndex, 'toParse' | 'toCreate'>;

export interface Found {
  rule: Rule;
  match: Match;
}

/** Rules in their order: the first that applies wins, in both directions. */
export class RuleList {
  readonly all: readonly Rule[];
  #builtIndex: Index | undefined;

  constructor(rules: readonly Rule[], index?: Index) {
    this.all = rules;
    this.#builtIndex = index;
  }

  /** Built on first use, since each module that adds rules makes a new list. */
  get #index(): Index {
    return (this.#builtIndex ??= new RuleIndex(this.all));
  }

  parse(target: Target): MaybePromise<Found | undefined> {
    return this.#parseFrom(target, this.#index.toParse(target), 0);
  }

  create(route: string, params: UrlParams): Link | undefined {
    for (const position of this.#index.toCreate(route, params)) {
      const link = this.all[position]!.create(route, params);
      if (link && !(link.target && this.#isTaken(link.target, position))) return link;
    }
    return undefined;
  }

  #parseFrom(target: Target, positions: readonly number[], start: number): MaybePromise<Found | undefined> {
    for (let next = start; next < positions.length; next++) {
      const rule = this.all[positions[next]!]!;
      const result = rule.parse(target);
      if (isThenable(result)) {
        return result.then((match) => (match ? { rule, match } : this.#parseFrom(target, positions, next + 1)));
      }
      if (result) return { rule, match: result };
    }
    return undefined;
  }

  /** Whether an earlier rule would lead a link elsewhere, as `post/new` does to a post whose slug is `new`. */
  #isTaken(target: Target, position: number): boolean {
    const maker = this.all[position] as PatternRule;
    for (const earlier of this.#index.toParse(target)) {
      if (earlier >= position) break;
      const rule = this.all[earlier];
      // A user's rule may have to wait, and rules that share a pattern out by verb are meant to overlap.
      if (!(rule instanceof PatternRule) || (rule.verbs && rule.pattern === maker.pattern)) continue;
      // Another host may well be served by another application, where the rules without a host do not apply.
      if (maker.hasHost && !rule.hasHost) continue;
      const match = rule.parse(target);
      if (match) return match.normalizedBy !== undefined || meaning(match) !== meaning(maker.parse(target)!);
    }
    return false;
  }
}

function meaning({ route, params }: Match): string {
  return `${route}?${buildQuery(params).split('&').sort().join('&')}`;
}
