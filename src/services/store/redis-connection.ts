import type * as Redis from '@redis/client';
import { causedBy } from '../../core/errors.js';
import { awaitedLater } from '../../core/maybe-promise.js';
import { errors } from '../errors.js';
import type { Log } from '../visit.js';

/** In milliseconds, the pause between attempts to reach a server that is down. */
const RETRY_AFTER = 200;
/** A handshake takes several round trips, so it gets this many timeouts. */
const HANDSHAKE = 4;
const TICKS = 10;

interface Link {
  client: Pick<Redis.RedisClientType, 'sendCommand' | 'destroy' | 'isOpen'>;
  ready: Promise<unknown>;
  answers: number;
}

/** Commands for Redis that never hang. While the server is down they fail at once, and it is retried in the background. */
export class RedisConnection {
  /** Called when the server is back after an outage. */
  onRecovery: (() => void) | undefined;
  /** Without the password. */
  readonly #address: string;
  #link: Link | undefined;
  #outage: unknown;
  #retry: NodeJS.Timeout | undefined;

  constructor(
    private readonly redis: Pick<typeof Redis, 'createClient' | 'ErrorReply'>,
    private readonly url: string,
    private readonly timeout: number,
    private readonly log: Log,
  ) {
    this.#address = new URL(url).host;
  }

  /** Rejects with MULLION_STORE_DOWN. */
  async send<T>(command: string[]): Promise<T> {
    if (this.#outage !== undefined) throw this.#explain(this.#outage);
    const link = (this.#link ??= this.#open());
    try {
      const reply = link.ready.then(() => link.client.sendCommand<T>(command));
      return await this.#unlessSilent(link, reply, this.timeout);
    } catch (error) {
      // A refusal, as when memory is full, says nothing against the connection. After a failover, READONLY does.
      const isRefusal = error instanceof this.redis.ErrorReply && !error.message.includes('READONLY');
      if (!isRefusal) this.#fail(link, error);
      throw this.#explain(error);
    }
  }

  /** Runs a Lua script, which Redis does in one step. */
  run<T>(script: string, keys: string[], values: string[]): Promise<T> {
    return this.send(['EVAL', script, String(keys.length), ...keys, ...values]);
  }

  close(): void {
    this.#outage = new Error('the application has closed');
    clearTimeout(this.#retry);
    this.#drop();
  }

  #open(): Link {
    const client = this.redis.createClient({
      url: this.url,
      RESP: 2,
      disableOfflineQueue: true,
      socket: { reconnectStrategy: false, connectTimeout: this.timeout * HANDSHAKE },
    });
    // A server that is still loading its data accepts a connection, but not a PING.
    const link: Link = { client, ready: awaitedLater(client.connect().then(() => client.ping())), answers: 0 };
    link.ready.then(
      () => (this.#link === link ? this.#recover() : client.isOpen && client.destroy()),
      (error: unknown) => this.#fail(link, error),
    );
    client.on('error', () => {
      // A server may close a connection that is merely idle, so the next command tries a new one.
      if (this.#link === link && link.answers > 0) this.#drop();
    });
    return link;
  }

  #recover(): void {
    if (this.#outage === undefined) return;
    this.#outage = undefined;
    this.log.warn(`The store at ${this.#address} is back`);
    this.onRecovery?.();
  }

  #fail(link: Link, error: unknown): void {
    const isOldNews = this.#link === undefined ? this.#outage !== undefined : this.#link !== link;
    if (isOldNews) return;
    if (this.#outage === undefined) this.log.warn(this.#explain(error).message);
    this.#outage = error;
    this.#drop();
    this.#retry = setTimeout(() => {
      const next = (this.#link = this.#open());
      this.#unlessSilent(next, next.ready, this.timeout * HANDSHAKE).catch((again: unknown) => this.#fail(next, again));
    }, RETRY_AFTER).unref();
  }

  #drop(): void {
    const client = this.#link?.client;
    this.#link = undefined;
    if (client?.isOpen) client.destroy();
  }

  /** Neither a long queue nor a stall of this process is silence, so it counts ticks in which nothing was answered. */
  #unlessSilent<T>(link: Link, reply: Promise<T>, timeout: number): Promise<T> {
    let timer: NodeJS.Timeout;
    const silence = new Promise<never>((_, reject) => {
      let [answers, ticks] = [link.answers, 0];
      timer = setInterval(() => {
        [answers, ticks] = [link.answers, answers === link.answers ? ticks + 1 : 0];
        if (ticks === TICKS) reject(new Error(`no answer within ${timeout} ms`));
      }, timeout / TICKS);
    });
    return Promise.race([reply.then((value) => (link.answers++, value)), silence]).finally(() => clearInterval(timer));
  }

  #explain(error: unknown): Error {
    const { message, code } = error as NodeJS.ErrnoException;
    return causedBy(errors.MULLION_STORE_DOWN(this.#address, message || String(code)), error);
  }
}
