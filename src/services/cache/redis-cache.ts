import type { Codec, Life } from '../../core/cache/contract.js';
import { Flights, type Outcome } from '../../core/cache/flights.js';
import { isKept } from '../../core/cache/memory-cache.js';
import type { MaybePromise } from '../../core/maybe-promise.js';
import { digest } from '../security/tokens.js';
import type { RedisConnection } from '../store/redis-connection.js';
import type { CacheStore } from './cache.js';
import { INVALIDATE, READ, WRITE } from './redis-scripts.js';

/** In seconds, the life of an entry that has none of its own, since Redis may have no limit on its memory. */
const DEFAULT_TTL = 86_400;
const LONGEST_TTL = 365 * 86_400;
/** How many changes are kept for a server that is down. Past that, the whole cache is cleared when it is back. */
const MOST_OWED = 1_000;

/** The cache that instances share. It never fails for want of Redis: it misses, and catches up afterwards. */
export class RedisCache implements CacheStore {
  readonly #flights = new Flights();
  /** The stamp that every entry depends on. */
  readonly #everything: string;
  /** Stamps that Redis has yet to hear of, each with the entry to remove, if it is a key's. */
  readonly #owed = new Map<string, string | undefined>();

  constructor(
    private readonly redis: RedisConnection,
    private readonly prefix: string,
  ) {
    this.#everything = `${prefix}all`;
    redis.onRecovery = () => void this.#pay();
  }

  async remember<T>(key: string, life: Life, compute: () => MaybePromise<T>, codec: Codec<T>): Promise<T> {
    // Each caller asks Redis, since another instance may have invalidated what an earlier caller is being told.
    const first = await this.#read(key, codec);
    if (first.value !== undefined) return first.value;
    let isLeading = true;
    const shared = this.#flights.share(key, async (): Promise<Outcome<T>> => {
      const { value: found, now } = isLeading ? first : await this.#read(key, codec);
      if (found !== undefined) return { value: found, state: 'fresh' };
      const value = await compute();
      if (!isKept(life)) return { value, state: 'private' };
      const isStale = now !== undefined && (await this.#write(key, codec.encode(value), life, now)) === 0;
      return { value, state: isStale || this.#owed.size > 0 ? 'stale' : 'fresh' };
    });
    isLeading = false;
    return shared;
  }

  async get<T>(key: string, codec: Codec<T>): Promise<T | undefined> {
    return (await this.#read(key, codec)).value;
  }

  async set<T>(key: string, value: T, life: Life, codec: Codec<T>): Promise<void> {
    const isStored = isKept(life) && (await this.#write(key, codec.encode(value), life, '')) === 1;
    if (!isStored) await this.delete(key);
  }

  delete(key: string): Promise<void> {
    this.#owed.set(this.#key('key', key), this.#key('cache', key));
    return this.#pay();
  }

  invalidate(tags: string | readonly string[]): Promise<void> {
    for (const tag of [tags].flat()) this.#owed.set(this.#key('tag', tag), undefined);
    return this.#pay();
  }

  clear(): Promise<void> {
    this.#owed.set(this.#everything, undefined);
    return this.#pay();
  }

  #key(kind: 'cache' | 'key' | 'tag', name: string): string {
    return `${this.prefix}${kind}:${digest(name)}`;
  }

  async #read<T>(key: string, codec: Codec<T>): Promise<{ value?: T; now?: string }> {
    const [now, text] = (await this.#run<string[]>(READ, [this.#key('cache', key)], [])) ?? [];
    return { now, value: text === undefined ? undefined : codec.decode(text) };
  }

  #write(key: string, text: string, life: Life, began: string): Promise<number | undefined> {
    const tags = [...new Set(life.tags)].map((tag) => this.#key('tag', tag));
    const keys = [this.#key('cache', key), this.#key('key', key), this.#everything, ...tags];
    const milliseconds = Math.ceil(Math.min(life.ttl ?? DEFAULT_TTL, LONGEST_TTL) * 1000);
    return this.#run(WRITE, keys, [text, String(milliseconds), began]);
  }

  /** Undefined if Redis is down, or has not been told of every change. */
  async #run<T>(script: string, keys: string[], values: string[]): Promise<T | undefined> {
    try {
      if (this.#owed.size > 0) await this.#sendOwed();
      return await this.redis.run<T>(script, keys, values);
    } catch {
      return undefined;
    }
  }

  async #pay(): Promise<void> {
    if (this.#owed.size > 0) await this.#sendOwed().catch(() => undefined);
  }

  async #sendOwed(): Promise<void> {
    const debts = [...this.#owed];
    // Commands are answered in order, so whatever is sent next already finds these changes made.
    this.#owed.clear();
    const keys = [...debts.map(([stamp]) => stamp), ...debts.flatMap(([, entry]) => entry ?? [])];
    try {
      await this.redis.run(INVALIDATE, keys, [String(debts.length)]);
    } catch (error) {
      for (const [stamp, entry] of debts) this.#owed.set(stamp, entry);
      if (this.#owed.size > MOST_OWED) {
        this.#owed.clear();
        this.#owed.set(this.#everything, undefined);
      }
      throw error;
    }
  }
}
