import path from 'node:path';
import type { Codec, Life } from '../../core/cache/contract.js';
import { Flights, type Outcome } from '../../core/cache/flights.js';
import { isKept } from '../../core/cache/memory-cache.js';
import type { MaybePromise } from '../../core/maybe-promise.js';
import { digest } from '../security/tokens.js';
import { RETRY_AFTER, type RedisConnection } from '../store/redis-connection.js';
import type { Log } from '../visit.js';
import type { CacheStore } from './cache.js';
import { INVALIDATE, READ, sharedKeys, WRITE } from './redis-scripts.js';
import { Roster } from './roster.js';
import { UnsentChanges } from './unsent-changes.js';

/** In seconds, the life of an entry that has none of its own, since Redis may have no limit on its memory. */
const DEFAULT_TTL = 86_400;
const LONGEST_TTL = 365 * 86_400;
/** In milliseconds, how often a cache in use looks for changes that another process could not send. */
const COLLECT_EVERY = 1_000;

/** The cache that instances share. It never fails for want of Redis: it misses, and catches up afterwards. */
export class RedisCache implements CacheStore {
  readonly #flights = new Flights();
  readonly #sharedKeys: ReturnType<typeof sharedKeys>;
  readonly #unsent: UnsentChanges;
  readonly #roster: Roster;
  readonly #changing = new Set<Promise<void>>();
  #nextCollection = 0;
  #retry: NodeJS.Timeout | undefined;
  #isClosed = false;

  constructor(
    private readonly redis: RedisConnection,
    private readonly prefix: string,
    runtimePath: string,
    private readonly log: Log,
  ) {
    this.#sharedKeys = sharedKeys(prefix);
    this.#unsent = new UnsentChanges(path.join(runtimePath, 'unsent'), prefix, this.#sharedKeys[0], log);
    this.#roster = new Roster(redis, prefix, log);
    const resume = (): void => {
      this.#collect();
      this.#tryAgain();
    };
    redis.onRecovery = resume;
    resume();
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
      return { value, state: isStale || this.#unsent.size > 0 ? 'stale' : 'fresh' };
    });
    isLeading = false;
    return shared;
  }

  async get<T>(key: string, codec: Codec<T>): Promise<T | undefined> {
    return (await this.#read(key, codec)).value;
  }

  set<T>(key: string, value: T, life: Life, codec: Codec<T>): Promise<void> {
    if (!isKept(life)) return this.delete(key);
    const writing = this.#write(key, codec.encode(value), life, '');
    return this.#finishBeforeClosing(writing.then((outcome) => (outcome === 1 ? undefined : this.delete(key))));
  }

  delete(key: string): Promise<void> {
    return this.#change([this.#key('cache', key)]);
  }

  invalidate(tags: string | readonly string[]): Promise<void> {
    return this.#change([tags].flat().map((tag) => this.#key('tag', tag)));
  }

  clear(): Promise<void> {
    return this.#change([this.#sharedKeys[0]]);
  }

  /** Makes a last attempt to send what is unsent. If that fails, the instance stays on the roster, as absent. */
  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#retry);
    await Promise.allSettled(this.#changing);
    await this.#catchUp();
    if (this.#unsent.size === 0) await this.#roster.leave().catch(() => undefined);
    else this.log.warn('The application closes with changes to the cache that Redis has not taken');
    this.#roster.stepAway();
  }

  #key(kind: 'cache' | 'tag', name: string): string {
    return `${this.prefix}${kind}:${digest(name)}`;
  }

  async #read<T>(key: string, codec: Codec<T>): Promise<{ value?: T; now?: string }> {
    const roster = this.#roster;
    // Enough for each of the two obstacles to be met once.
    for (let attempt = 0; attempt < 3; attempt++) {
      const [now, text] = (await this.#run<string[]>(READ, [this.#key('cache', key)], () => roster.reader)) ?? [];
      if (now !== 'unlisted' && now !== 'absent') {
        return { now, value: text === undefined ? undefined : codec.decode(text) };
      }
      await (now === 'absent' ? roster.settleAbsences() : roster.enlist()).catch(() => undefined);
    }
    return {};
  }

  #write(key: string, text: string, life: Life, began: string): Promise<number | undefined> {
    const tags = [...new Set(life.tags)].map((tag) => this.#key('tag', tag));
    const milliseconds = Math.ceil(Math.min(life.ttl ?? DEFAULT_TTL, LONGEST_TTL) * 1000);
    return this.#run(WRITE, [this.#key('cache', key), ...tags], () => [text, String(milliseconds), began]);
  }

  /** Undefined if Redis is down, refuses, or has not been told of every change. The connection logs the reason. */
  async #run<T>(script: string, keys: string[], values: () => string[]): Promise<T | undefined> {
    await this.#roster.join();
    if (this.redis.isDown) return undefined;
    if (Date.now() >= this.#nextCollection) this.#collect();
    if (this.#unsent.size > 0 && !(await this.#catchUp())) return undefined;
    return this.redis.run<T>(script, [...this.#sharedKeys, ...keys], values()).catch(() => undefined);
  }

  #change(keys: string[]): Promise<void> {
    // It waits as `#run` does, so that calls reach Redis in the order in which they were made.
    return this.#finishBeforeClosing(
      this.#roster.join().then(async () => {
        for (const key of keys) this.#unsent.add(key);
        await this.#catchUp();
      }),
    );
  }

  #finishBeforeClosing(work: Promise<void>): Promise<void> {
    this.#changing.add(work);
    return work.finally(() => this.#changing.delete(work));
  }

  #collect(): void {
    this.#nextCollection = Date.now() + COLLECT_EVERY;
    this.#unsent.collect();
  }

  /** Sends what is unsent, and says whether Redis took it. */
  async #catchUp(): Promise<boolean> {
    // Commands are answered in order, so whatever is sent next already finds these changes made.
    const keys = this.#unsent.take();
    if (keys.length === 0) return true;
    const isEntry = (key: string): boolean => key.startsWith(`${this.prefix}cache:`);
    const stamps = keys.filter((key) => !isEntry(key));
    try {
      const ordered = [...this.#sharedKeys, ...stamps, ...keys.filter(isEntry)];
      await this.redis.run(INVALIDATE, ordered, [String(stamps.length)]);
    } catch {
      this.#unsent.keep(keys);
      this.#roster.stepAway();
      if (!this.#isClosed) this.#retry ??= setTimeout(() => this.#tryAgain(), RETRY_AFTER).unref();
      return false;
    }
    this.#unsent.confirm(keys);
    if (this.#unsent.size === 0 && !this.#isClosed) this.#roster.comeBack();
    return true;
  }

  #tryAgain(): void {
    clearTimeout(this.#retry);
    this.#retry = undefined;
    void this.#finishBeforeClosing(this.#catchUp().then(() => undefined));
  }
}
