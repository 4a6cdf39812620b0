import type * as Redis from '@redis/client';
import { causedBy } from '../../core/errors.js';
import { awaitedLater } from '../../core/maybe-promise.js';
import { errors } from '../errors.js';
import type { Log } from '../visit.js';
import { escapeBarePercents } from './redis-url.js';

/** In milliseconds, the pause between attempts to reach a server that is down. */
export const RETRY_AFTER = 200;
/** A handshake takes several round trips, so it gets this many timeouts. */
const HANDSHAKE = 4;
const TICKS = 10;
/** In milliseconds, how long one kind of refusal stays out of the log after it was logged. */
const QUIET_FOR = 60_000;

/** A connection that does nothing but listen to a channel. */
export interface Subscription {
  outcome: Promise<'subscribed' | 'forbidden' | 'failed'>;
  /** Resolves when the connection has ended, for whatever reason. */
  ended: Promise<void>;
  end(): void;
}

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
  readonly #pending = new Set<Promise<unknown>>();
  /** When each kind of refusal, such as OOM, was last logged. */
  readonly #refusals = new Map<string, number>();
  #link: Link | undefined;
  #outage: unknown;
  #retry: NodeJS.Timeout | undefined;

  constructor(
    private readonly redis: Pick<typeof Redis, 'createClient' | 'ErrorReply'>,
    private readonly url: string,
    private readonly timeout: number,
    /** A key that this application may write, and never does. */
    private readonly unusedKey: string,
    private readonly log: Log,
  ) {
    this.#address = new URL(url).host;
  }

  get isDown(): boolean {
    return this.#outage !== undefined;
  }

  /** Rejects with MULLION_STORE_DOWN. */
  async send<T>(command: string[]): Promise<T> {
    if (this.#outage !== undefined) throw this.#explain(this.#outage);
    const link = (this.#link ??= this.#open());
    const reply = link.ready.then(() => link.client.sendCommand<T>(command));
    const answer = this.#unlessSilent(link, reply, this.timeout);
    this.#pending.add(answer);
    try {
      return await answer;
    } catch (error) {
      // A refusal, as when memory is full, says nothing against the connection. After a failover, READONLY does.
      const isRefusal = error instanceof this.redis.ErrorReply && !error.message.includes('READONLY');
      if (isRefusal) this.#logRefusal(error);
      else this.#fail(link, error);
      throw this.#explain(error);
    } finally {
      this.#pending.delete(answer);
    }
  }

  /** Runs a Lua script, which Redis does in one step. */
  run<T>(script: string, keys: string[], values: string[]): Promise<T> {
    return this.send(['EVAL', script, String(keys.length), ...keys, ...values]);
  }

  /** It opens a connection of its own, which keeps no process alive, and whose failure is no outage. */
  subscribe(channel: string): Subscription {
    const client = this.#createClient();
    client.unref();
    let onEnd: () => void;
    let [isConnected, isEnded] = [false, false];
    const ended = new Promise<void>((resolve) => (onEnd = resolve));
    const end = (): void => {
      isEnded = true;
      // A client that is destroyed while it is connecting keeps its socket.
      if (isConnected && client.isOpen) client.destroy();
      onEnd();
    };
    client.on('error', end);
    client.on('connect', () => {
      isConnected = true;
      if (isEnded) end();
    });
    const ready = client
      .connect()
      .then(() => client.ping())
      .then(() => client.subscribe(channel, () => undefined));
    const outcome = this.#unlessSilent({ answers: 0 }, ready, this.timeout * HANDSHAKE).then(
      () => 'subscribed' as const,
      (error: unknown) => {
        end();
        const isForbidden = error instanceof this.redis.ErrorReply && /^(?:NOPERM|ERR unknown)/.test(error.message);
        return isForbidden ? 'forbidden' : 'failed';
      },
    );
    return { outcome, ended, end };
  }

  /** Waits for the commands that are under way, since a deletion may be among them. */
  async close(): Promise<void> {
    await Promise.allSettled(this.#pending);
    this.#outage = new Error('the application has closed');
    clearTimeout(this.#retry);
    this.#drop();
  }

  #createClient(): Redis.RedisClientType {
    return this.redis.createClient({
      url: escapeBarePercents(this.url),
      RESP: 2,
      disableOfflineQueue: true,
      socket: { reconnectStrategy: false, connectTimeout: this.timeout * HANDSHAKE },
    });
  }

  #open(): Link {
    const client = this.#createClient();
    // A server that is still loading its data accepts a connection, but no command. It is not back until it takes writes.
    const probe = this.isDown ? ['DEL', this.unusedKey] : ['PING'];
    const ready = awaitedLater(client.connect().then(() => client.sendCommand(probe)));
    const link: Link = { client, ready, answers: 0 };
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

  #logRefusal(error: Error): void {
    const kind = error.message.split(' ', 1)[0]!;
    if (this.isDown || Date.now() < (this.#refusals.get(kind) ?? 0) + QUIET_FOR) return;
    this.#refusals.set(kind, Date.now());
    this.log.warn(`The store at ${this.#address} refused a command: ${error.message}`);
  }

  #drop(): void {
    const client = this.#link?.client;
    this.#link = undefined;
    if (client?.isOpen) client.destroy();
  }

  /** Neither a long queue nor a stall of this process is silence, so it counts ticks in which nothing was answered. */
  #unlessSilent<T>(link: Pick<Link, 'answers'>, reply: Promise<T>, timeout: number): Promise<T> {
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
