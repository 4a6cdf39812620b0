/** Work that waits only if it has to. */
export type MaybePromise<T> = T | Promise<T>;

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && value !== null && typeof (value as PromiseLike<unknown>).then === 'function';
}

/** Continues at once with a value, or later with a promise's. */
export function andThen<T, R>(value: MaybePromise<T>, next: (value: T) => MaybePromise<R>): MaybePromise<R> {
  return isThenable(value) ? Promise.resolve(value).then(next) : next(value);
}

function ignore(): void {}

/** Marks a promise whose failure is reported by whoever awaits it later, so that it is never an unhandled rejection. */
export function awaitedLater<T>(promise: Promise<T>): Promise<T> {
  promise.catch(ignore);
  return promise;
}

/** As `awaitedLater`, for each promise among an object's values. A view may use one late, or never. */
export function ignoreRejections(values: object | null | undefined): void {
  if (values == null) return;
  for (const key in values) {
    const value: unknown = Object.prototype.hasOwnProperty.call(values, key) && values[key as keyof object];
    if (typeof value === 'object' && value instanceof Promise) value.catch(ignore);
  }
}
