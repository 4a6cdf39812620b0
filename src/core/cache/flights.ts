import { isThenable, type MaybePromise } from '../maybe-promise.js';

/** How long a computation may keep others waiting, in milliseconds. One that hangs must not hold its key for good. */
const PATIENCE = 10_000;

/** What a computation came to. */
export interface Outcome<T> {
  value: T;
  /** `stale` if it was invalidated meanwhile, and `private` if it may be used only by whoever computed it. */
  state: 'fresh' | 'stale' | 'private';
}

interface Flight {
  outcome: Promise<Outcome<unknown> | undefined>;
  /** The same, but with a limit on the wait. It is made for the first who joins. */
  limited?: Promise<Outcome<unknown> | undefined>;
}

/** The computations under way, so that concurrent misses of one key share one. */
export class Flights {
  readonly #flights = new Map<string, Flight>();

  share<T>(key: string, work: () => MaybePromise<Outcome<T>>): MaybePromise<T> {
    return this.#share(key, work, false);
  }

  #share<T>(key: string, work: () => MaybePromise<Outcome<T>>, hasWaited: boolean): MaybePromise<T> {
    const flight = this.#flights.get(key);
    if (flight === undefined) return this.#lead(key, work());
    flight.limited ??= this.#limit(key, flight);
    return flight.limited.then(async (outcome) => {
      if (outcome === undefined || outcome.state === 'private') return (await work()).value;
      // A second computation began after this call did, so it is recent enough whatever has happened since.
      return outcome.state === 'fresh' || hasWaited ? (outcome.value as T) : this.#share(key, work, true);
    });
  }

  #lead<T>(key: string, result: MaybePromise<Outcome<T>>): MaybePromise<T> {
    if (!isThenable(result)) return result.value;
    const landed = Promise.resolve(result).finally(() => this.#end(key, flight));
    const flight: Flight = { outcome: landed.catch(() => undefined) };
    this.#flights.set(key, flight);
    return landed.then((outcome) => outcome.value);
  }

  #limit(key: string, flight: Flight): Flight['outcome'] {
    return new Promise((resolve) => {
      const timer = setTimeout(() => {
        this.#end(key, flight);
        resolve(undefined);
      }, PATIENCE);
      void flight.outcome.then((outcome) => {
        clearTimeout(timer);
        resolve(outcome);
      });
    });
  }

  #end(key: string, flight: Flight): void {
    if (this.#flights.get(key) === flight) this.#flights.delete(key);
  }
}
