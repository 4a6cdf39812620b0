import type { Codec, ComputingCache, Life } from '../../core/cache/contract.js';
import { checkKeys } from '../../core/configure.js';
import { andThen, type MaybePromise } from '../../core/maybe-promise.js';
import { badArgument, expectText } from '../errors.js';
import { decodeValue, encodeValue } from '../values.js';

export interface CacheEntryOptions {
  /** In seconds. Without it, the entry lasts for as long as there is room; with zero, nothing is stored. */
  ttl?: number;
  /** Names by which `invalidate` removes it. */
  tags?: string | readonly string[];
}

/** @internal Memory, or Redis. */
export interface CacheStore extends ComputingCache {
  get<T>(key: string, codec: Codec<T>): MaybePromise<T | undefined>;
  set<T>(key: string, value: T, life: Life, codec: Codec<T>): MaybePromise<void>;
  delete(key: string): MaybePromise<void>;
  clear(): MaybePromise<void>;
}

// Even memory keeps the text, so that each reader gets a copy of its own, as it would from Redis.
const TEXT: Codec<string> = {
  size: (text) => 2 * text.length,
  encode: (text) => text,
  decode: (text) => (decodeValue(text) === undefined ? undefined : text),
};

/** Values that can be computed again. Any of them may be gone at any time. */
export class Cache {
  readonly #store: CacheStore;

  /** @internal */
  constructor(store: CacheStore) {
    this.#store = store;
  }

  async get<T = unknown>(key: string): Promise<T | undefined> {
    return decodeValue<T>(await this.#store.get(dataKey(key), TEXT))?.value;
  }

  async set(key: string, value: unknown, options: CacheEntryOptions = {}): Promise<void> {
    await this.#store.set(dataKey(key), encodeValue(value, key), lifeOf(options), TEXT);
  }

  async delete(key: string): Promise<void> {
    await this.#store.delete(dataKey(key));
  }

  /** The value under a key, computed and stored if it is missing. Concurrent misses in a process compute once. */
  async getOrSet<T>(key: string, compute: () => T | Promise<T>, options: CacheEntryOptions = {}): Promise<T> {
    const computeText = (): MaybePromise<string> => andThen(compute(), (value) => encodeValue(value, key));
    return decodeValue<T>(await this.#store.remember(dataKey(key), lifeOf(options), computeText, TEXT))!.value;
  }

  /** Removes all that has one of these tags, cached markup included. */
  async invalidate(tags: string | readonly string[]): Promise<void> {
    await this.#store.invalidate(tagList(tags));
  }

  /** Removes everything. Sessions and the state are not in the cache, and stay. */
  async clear(): Promise<void> {
    await this.#store.clear();
  }

  /** @internal See `ComputingCache`. */
  remember<T>(key: string, life: Life, compute: () => MaybePromise<T>, codec: Codec<T>): MaybePromise<T> {
    return this.#store.remember(key, life, compute, codec);
  }
}

/** Keeps the site's keys, which a visitor may have a hand in, apart from those of cached markup. */
function dataKey(key: string): string {
  expectText('A cache key', key);
  return `\0${key}`;
}

function tagList(tags: string | readonly string[]): string[] {
  const list = [tags].flat();
  for (const tag of list) expectText('A cache tag', tag);
  return list;
}

function lifeOf(options: CacheEntryOptions): Life {
  if (typeof options !== 'object' || options === null) throw badArgument('The options', '{ ttl, tags }', options);
  checkKeys(options, ['ttl', 'tags']);
  const { ttl, tags = [] } = options;
  if (ttl !== undefined && (typeof ttl !== 'number' || Number.isNaN(ttl))) {
    throw badArgument('ttl', 'a number of seconds', ttl);
  }
  return { ttl, tags: tagList(tags) };
}
