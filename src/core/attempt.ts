import { MullionError } from './errors.js';
import { isThenable, type MaybePromise } from './maybe-promise.js';

/** What a look-up finds, or undefined if it refuses the name. */
export function orNothing<T>(find: () => T): T | undefined {
  try {
    return find();
  } catch (error) {
    if (error instanceof MullionError) return undefined;
    throw error;
  }
}

/** `try` and `catch` for work that waits only if it has to. */
export function attempt<T>(work: () => MaybePromise<T>, recover: (error: unknown) => MaybePromise<T>): MaybePromise<T> {
  let result: MaybePromise<T>;
  try {
    result = work();
  } catch (error) {
    return recover(error);
  }
  return isThenable(result) ? Promise.resolve(result).catch(recover) : result;
}
