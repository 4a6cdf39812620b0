import type { Life } from '../../core/cache/contract.js';
import { findUnstorable } from '../../core/plain-data.js';
import { errors } from '../errors.js';

/** What a part of a page is told while it is rendered to be kept for other requests. */
export interface CacheScope {
  key: string;
  life: Life;
  /** When the first of the regions inside it runs out, in milliseconds since 1970. */
  expires: number;
  /** Which of `user` and `session` its key covers. */
  varies: readonly string[];
  /** What it read of the page or the request round it, by name, as JSON. Where those differ, it is no hit. */
  reads: Map<string, string>;
}

/** The search for one fragment of a view. */
export interface Search {
  readonly isFound: boolean;
}

/**
 * What has been set on a page: its title, blocks, assets and so on, each kept by the class that knows it. A part that
 * is cached, or sent alone, has a ledger of its own, and reads on into the `outer` one.
 */
export class Ledger {
  /** Each class, and then its state. There are so few that a page would take longer to make a map than to search this. */
  private readonly states: unknown[] = [];

  constructor(
    readonly outer?: Ledger,
    readonly cacheScope?: CacheScope,
    /** Set while one fragment is looked for, and all else is skipped. */
    readonly search?: Search,
  ) {}

  /** The state of one kind, made on first use. */
  state<T>(State: new () => T): T {
    let state = this.peek(State);
    if (state === undefined) this.states.push(State, (state = new State()));
    return state;
  }

  peek<T>(State: new () => T): T | undefined {
    const { states } = this;
    for (let index = 0; index < states.length; index += 2) if (states[index] === State) return states[index + 1] as T;
    return undefined;
  }

  /** The first answer that a state gives, from this ledger outwards. */
  ask<T, Answer>(State: new () => T, question: (state: T) => Answer | undefined): Answer | undefined {
    const state = this.peek(State);
    return (state && question(state)) ?? this.outer?.ask(State, question);
  }

  /** Refuses to let one visitor's data into markup that will be served to another. */
  guard(name: string): void {
    if (this.cacheScope?.varies.includes(name) === false) throw errors.MULLION_PERSONAL_IN_CACHE(name);
  }

  /** Notes that cached markup holds something from outside it. */
  dependOn(name: string, value: unknown): void {
    if (this.cacheScope === undefined) return;
    if (value === undefined || findUnstorable(value, name) === undefined)
      this.cacheScope.reads.set(name, JSON.stringify(value ?? null));
    else this.preventCaching();
  }

  /** Lets this request have the markup that is being cached, and no other. */
  preventCaching(): void {
    if (this.cacheScope !== undefined) this.cacheScope.expires = 0;
  }
}
