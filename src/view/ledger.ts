import type { Life } from '../core/cache/contract.js';
import { errors } from './errors.js';
import type { FragmentSearch } from './fragments.js';

/** What a part of a page is told while it is rendered to be kept for other requests. */
export interface Keeping {
  key: string;
  life: Life;
  /** When the first of the regions inside it runs out, in milliseconds since 1970. */
  expires: number;
  /** Which of `user` and `session` its key covers. */
  varies: readonly string[];
  /** Set while it is being recorded: what a token prints as, so that it can be found again. */
  probe: string | undefined;
}

/**
 * What has been set on a page: its title, blocks, assets and so on, each kept by the class that knows it. A part that
 * is cached, or sent alone, has a ledger of its own, and reads on into the `outer` one.
 */
export class Ledger {
  private states: Map<unknown, unknown> | undefined;

  constructor(
    readonly outer?: Ledger,
    readonly keeping?: Keeping,
    /** Set while one fragment is looked for, and all else is skipped. */
    readonly search?: FragmentSearch,
  ) {}

  /** The state of one kind, made on first use. */
  state<T>(State: new () => T): T {
    let state = this.peek(State);
    if (state === undefined) (this.states ??= new Map()).set(State, (state = new State()));
    return state;
  }

  peek<T>(State: new () => T): T | undefined {
    return this.states?.get(State) as T | undefined;
  }

  /** The first answer that a state gives, from this ledger outwards. */
  ask<T, Answer>(State: new () => T, question: (state: T) => Answer | undefined): Answer | undefined {
    const state = this.peek(State);
    return (state && question(state)) ?? this.outer?.ask(State, question);
  }

  /** Refuses to let one visitor's data into markup that will be served to another. */
  guard(name: string): void {
    if (this.keeping === undefined || (name !== 'user' && name !== 'session')) return;
    if (!this.keeping.varies.includes(name)) throw errors.MULLION_PERSONAL_IN_CACHE(name);
  }
}
