import { isThenable } from '../../../core/maybe-promise.js';

/** Counts what requests are still doing, whether or not their visitors are there, so that closing can wait for it. */
export class RunningWork {
  #count = 0;

  get isIdle(): boolean {
    return this.#count === 0;
  }

  /** Counts work until it settles. Work that did not have to wait is over already. */
  add(work: unknown): void {
    if (!isThenable(work)) return;
    this.#count++;
    work.then(this.#end, this.#end);
  }

  readonly #end = (): void => void this.#count--;
}
