import type { MaybePromise } from '../maybe-promise.js';

/** How long an entry lasts. */
export interface Life {
  /** In seconds; undefined for as long as there is room. */
  ttl: number | undefined;
  tags: string[];
}

/** How one kind of value is kept. A store in this process keeps the value itself, so it must never be changed. */
export interface Codec<T> {
  /** Roughly, in bytes. */
  size(value: T): number;
  encode(value: T): string;
  /** Undefined for a text that is of no use, which then counts as a miss. */
  decode(text: string): T | undefined;
}

/** What rendering needs of a cache. */
export interface ComputingCache {
  /**
   * The value under a key, computed and stored if it is missing. It is a promise only if the store or `compute` has to
   * wait.
   *
   * - `life` is read once `compute` has finished, so that `compute` can add tags and shorten it. With a `ttl` of zero
   *   or less, nothing is stored.
   * - A tag that is invalidated at any time after `compute` began, even one that it added later, voids the value.
   * - Concurrent misses share one computation. If that fails, or its `ttl` is zero or less, nothing is stored and those
   *   that waited compute for themselves, since the outcome may be its own request's.
   */
  remember<T>(key: string, life: Life, compute: () => MaybePromise<T>, codec: Codec<T>): MaybePromise<T>;
  invalidate(tags: string | readonly string[]): MaybePromise<void>;
}
