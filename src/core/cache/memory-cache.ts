import { LRUCache } from 'lru-cache';
import { errors } from '../errors.js';
import { isThenable, type MaybePromise } from '../maybe-promise.js';
import { ChangeLog } from './change-log.js';
import type { Codec, ComputingCache, Life } from './contract.js';
import { Flights, type Outcome } from './flights.js';

const DEFAULT_BYTES = 64 * 1024 * 1024;
// What an entry, and each of its places in the tag index, takes beyond its text.
const ENTRY_BYTES = 200;
const TAG_BYTES = 250;

interface Entry {
  value: unknown;
  /** By `Date.now`, or 0 for never. */
  expires: number;
  tags: string[];
}

/** A cache in this process. When it is full, what was used longest ago makes room. */
export class MemoryCache implements ComputingCache {
  readonly #entries: LRUCache<string, Entry>;
  /** Invalidating removes entries at once, so that a hit has no tags to check. */
  readonly #keysByTag = new Map<string, Set<string>>();
  readonly #changedTags = new ChangeLog();
  readonly #changedKeys = new ChangeLog();
  readonly #flights = new Flights();

  constructor({ maxBytes = DEFAULT_BYTES }: { maxBytes?: number | undefined } = {}) {
    if (!Number.isSafeInteger(maxBytes) || maxBytes <= 0) {
      throw errors.MULLION_BAD_OPTION('cache.maxBytes', 'must be a whole number above zero.');
    }
    this.#entries = new LRUCache({ maxSize: maxBytes, dispose: (entry, key) => this.#unindex(key, entry.tags) });
  }

  remember<T>(key: string, life: Life, compute: () => MaybePromise<T>, codec: Codec<T>): MaybePromise<T> {
    const entry = this.#find(key);
    return entry === undefined
      ? this.#flights.share(key, () => this.#compute(key, life, compute, codec))
      : (entry.value as T);
  }

  get<T>(key: string): T | undefined {
    return this.#find(key)?.value as T | undefined;
  }

  set<T>(key: string, value: T, life: Life, codec: Codec<T>): void {
    this.delete(key);
    if (isKept(life)) this.#put(key, value, life, codec);
  }

  delete(key: string): void {
    this.#changedKeys.record(key);
    this.#entries.delete(key);
  }

  invalidate(tags: string | readonly string[]): void {
    for (const tag of typeof tags === 'string' ? [tags] : tags) {
      this.#changedTags.record(tag);
      for (const key of this.#keysByTag.get(tag) ?? []) this.#entries.delete(key);
    }
  }

  clear(): void {
    this.#changedKeys.recordAll();
    this.#entries.clear();
  }

  #find(key: string): Entry | undefined {
    const entry = this.#entries.get(key);
    if (entry === undefined || entry.expires === 0 || entry.expires > Date.now()) return entry;
    this.#entries.delete(key);
    return undefined;
  }

  #compute<T>(key: string, life: Life, compute: () => MaybePromise<T>, codec: Codec<T>): MaybePromise<Outcome<T>> {
    const tagsBegan = this.#changedTags.now;
    const keysBegan = this.#changedKeys.now;
    const finish = (value: T): Outcome<T> => {
      if (!isKept(life)) return { value, state: 'private' };
      const isStale =
        this.#changedKeys.changedSince(keysBegan, key) ||
        life.tags.some((tag) => this.#changedTags.changedSince(tagsBegan, tag));
      if (!isStale) this.#put(key, value, life, codec);
      return { value, state: isStale ? 'stale' : 'fresh' };
    };
    const value = compute();
    return isThenable(value) ? Promise.resolve(value).then(finish) : finish(value);
  }

  #put<T>(key: string, value: T, life: Life, codec: Codec<T>): void {
    const tags = [...new Set(life.tags)];
    let size = ENTRY_BYTES + 2 * key.length + Math.ceil(codec.size(value));
    for (const tag of tags) size += TAG_BYTES + 2 * tag.length;
    const expires = life.ttl === undefined ? 0 : Date.now() + life.ttl * 1000;
    this.#entries.set(key, { value, expires, tags }, { size });
    // An entry that is larger than the whole cache is refused.
    if (!this.#entries.has(key)) return;
    for (const tag of tags) this.#keysByTag.set(tag, (this.#keysByTag.get(tag) ?? new Set<string>()).add(key));
  }

  #unindex(key: string, tags: string[]): void {
    for (const tag of tags) {
      const keys = this.#keysByTag.get(tag);
      keys?.delete(key);
      if (keys?.size === 0) this.#keysByTag.delete(tag);
    }
  }
}

export function isKept(life: Life): boolean {
  return life.ttl === undefined || life.ttl > 0;
}
