import type { Life } from '../../core/cache/contract.js';
import { findUnstorable } from '../../core/plain-data.js';
import { errors } from '../errors.js';

/** What a part of a page is told while it is rendered to be kept for other requests. */
export interface CacheScope {
  key: string;
  /** The `Place` at which it stands. */
  place: object;
  life: Life;
  /** When the first of the regions inside it runs out, in milliseconds since 1970. */
  expires: number;
  /** Which of `user` and `session` its key covers. */
  varies: readonly string[];
  /** What it read of the page or the request round it, by name, as JSON. Where those differ, it is no hit. */
  reads: Map<string, string>;
  /** Set for a page that is answered with a fragment. What cannot be cached is then no error, and it is not stored. */
  yields?: boolean;
}

/** The search for one fragment of a view. */
export interface Search {
  readonly isFound: boolean;
}

/** One kind of thing that a ledger keeps. */
export interface LedgerState {
  /** Adds all that it holds to the ledger of a `Place`, as if it had been set there now. */
  moveTo(place: object): void;
}

/**
 * What has been set on a page: its title, blocks, assets and so on, each kept by the class that knows it. A part that
 * is cached, sent alone, or inside a boundary has a ledger of its own, and reads on into the `outer` one.
 */
export class Ledger {
  /** Each class, and then its state. There are so few that a page would take longer to make a map than to search this. */
  private readonly states: unknown[] = [];
  /** Set once all that it held has moved to the `outer` one, which it then stands for. */
  private hasMoved = false;
  /** The nearest boundary round it. */
  readonly boundary: object | undefined;
  /** Whether something in it waits when it is not served from the cache. */
  hasWaited = false;

  constructor(
    readonly outer?: Ledger,
    readonly cacheScope?: CacheScope,
    /** Set while one fragment is looked for, and all else is skipped. */
    readonly search?: Search,
    boundary = outer?.boundary,
  ) {
    this.boundary = boundary;
  }

  /** Whether what is set here reaches the page only when this part is complete, if at all. */
  get isApart(): boolean {
    if (this.hasMoved) return this.outer!.isApart;
    return this.cacheScope !== undefined || this.boundary !== this.outer?.boundary;
  }

  /** The state of one kind, made on first use. */
  state<T extends LedgerState>(State: new () => T): T {
    if (this.hasMoved) return this.outer!.state(State);
    let state = this.peek(State);
    if (state === undefined) this.states.push(State, (state = new State()));
    return state;
  }

  peek<T>(State: new () => T): T | undefined {
    if (this.hasMoved) return this.outer!.peek(State);
    const { states } = this;
    for (let index = 0; index < states.length; index += 2) if (states[index] === State) return states[index + 1] as T;
    return undefined;
  }

  /** Hands all that it holds to the `outer` ledger, which is that of `place`. */
  moveTo(place: object): void {
    const states = this.states.splice(0).filter((_, index) => index % 2 === 1) as LedgerState[];
    this.hasMoved = true;
    for (const state of states) state.moveTo(place);
  }

  /** This ledger and those round it. */
  *outwards(): Generator<Ledger> {
    if (!this.hasMoved) yield this;
    if (this.outer !== undefined) yield* this.outer.outwards();
  }

  /** The first answer that a state gives, from this ledger outwards. */
  ask<T, Answer>(State: new () => T, question: (state: T) => Answer | undefined): Answer | undefined {
    const state = this.peek(State);
    return (state && question(state)) ?? this.outer?.ask(State, question);
  }

  /** Refuses to let one visitor's data into markup that will be served to another. */
  guard(name: string): void {
    if (this.cacheScope?.varies.includes(name) !== false) return;
    if (!this.cacheScope.yields) throw errors.MULLION_PERSONAL_IN_CACHE(name);
    this.preventCaching();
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
