import type { Host } from './host.js';

/** What has been set on a page: its title, blocks, assets and so on, each kept by the class that knows it. */
export class Ledger {
  private states: Map<unknown, unknown> | undefined;

  constructor(readonly host: Host) {}

  /** The state of one kind, made on first use. */
  state<T>(State: new (ledger: Ledger) => T): T {
    let state = this.peek(State);
    if (state === undefined) (this.states ??= new Map()).set(State, (state = new State(this)));
    return state;
  }

  peek<T>(State: new (ledger: Ledger) => T): T | undefined {
    return this.states?.get(State) as T | undefined;
  }
}
