import { isThenable, type MaybePromise } from './maybe-promise.js';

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
