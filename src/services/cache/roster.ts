import { setTimeout as sleep } from 'node:timers/promises';
import { randomToken } from '../security/tokens.js';
import { RETRY_AFTER, type RedisConnection, type Subscription } from '../store/redis-connection.js';
import type { Log } from '../visit.js';
import { COUNT_ABSENT, JOIN, LEAVE, sharedKeys, STRIKE_OFF } from './redis-scripts.js';

/** In milliseconds, how long a reader waits for an absent instance, and how often it asks. */
const PATIENCE = 1_000;
const ASK_EVERY = 50;

/**
 * Lets the other instances notice one that has stopped with changes unsent, even if it was killed.
 *
 * Redis keeps a list of the instances that use the cache. Each is present while it subscribes to a channel of its own, on
 * which nothing is ever published, and it subscribes only while it has nothing unsent. A reader that finds one absent waits
 * a moment for it, and then clears the cache, since nobody knows what that instance had to say.
 */
export class Roster {
  readonly #id = randomToken(12);
  readonly #channels: string;
  #subscription: Subscription | undefined;
  #joining: Promise<unknown> | undefined;
  #waiting: Promise<void> | undefined;
  #retry: NodeJS.Timeout | undefined;
  #isAway = false;
  #isListed = false;

  constructor(
    private readonly redis: RedisConnection,
    private readonly prefix: string,
    private readonly log: Log,
  ) {
    this.#channels = `${prefix}instance:`;
  }

  /** The values that the READ script takes. */
  get reader(): string[] {
    return [this.#channels, this.#isListed ? this.#id : ''];
  }

  /** Only the first call does anything. If that fails, the instance joins in the background. */
  join(): Promise<unknown> {
    // The PING finds out meanwhile whether Redis is down, so that a silent server is waited for only once.
    return (this.#joining ??= Promise.all([this.#subscribe(), this.redis.send(['PING'])]).catch(() => undefined));
  }

  /** Puts this instance back on a roster that has lost it. */
  async enlist(): Promise<void> {
    await this.#run(JOIN, this.reader[1]!);
  }

  /** Shows this instance as absent, until `comeBack`. */
  stepAway(): void {
    this.#isAway = true;
    clearTimeout(this.#retry);
    this.#subscription?.end();
    this.#subscription = undefined;
  }

  comeBack(): void {
    if (!this.#isAway) return;
    this.#isAway = false;
    if (this.#joining !== undefined) void this.#subscribe();
  }

  /** Resolves once the absent instances are back, or the cache is cleared. */
  settleAbsences(): Promise<void> {
    return (this.#waiting ??= this.#waitOrClear().finally(() => (this.#waiting = undefined)));
  }

  /** For an instance that closes with nothing unsent. */
  async leave(): Promise<void> {
    await this.#joining;
    if (this.#isListed) await this.#run(LEAVE, this.#id);
  }

  async #subscribe(): Promise<void> {
    if (this.#isAway) return;
    const subscription = (this.#subscription = this.redis.subscribe(this.#channels + this.#id));
    const outcome = await subscription.outcome;
    if (this.#subscription !== subscription) return;
    if (outcome === 'forbidden') {
      const risk = 'the others will not notice if this instance stops with changes to the cache unsent';
      this.log.warn(`Redis does not allow subscribing to ${this.#channels}*, so ${risk}`);
      return this.enlist().catch(() => undefined);
    }
    void subscription.ended.then(() => {
      if (this.#subscription !== subscription) return;
      this.#retry = setTimeout(() => void this.#subscribe(), RETRY_AFTER).unref();
    });
    if (outcome === 'failed') return;
    this.#isListed = true;
    // If this fails, the next read says so.
    await this.enlist().catch(() => undefined);
  }

  async #waitOrClear(): Promise<void> {
    for (let waited = 0; waited < PATIENCE; waited += ASK_EVERY) {
      await sleep(ASK_EVERY);
      if ((await this.#run(COUNT_ABSENT, this.#channels)) === 0) return;
    }
    if ((await this.#run(STRIKE_OFF, this.#channels)) === 0) return;
    this.log.warn('The cache was cleared, since an instance has gone and may have had changes to it unsent');
  }

  #run(script: string, value: string): Promise<unknown> {
    return this.redis.run(script, sharedKeys(this.prefix), [value]);
  }
}
