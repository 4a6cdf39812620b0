import type { MaybePromise } from '../../core/maybe-promise.js';
import { expectText } from '../errors.js';
import type { SessionRecord } from './session-record.js';

// Each kind of field has a prefix, so that no key of the site's can reach Mullion's own.
const DATA = 'data:';
const FLASH = 'flash:';

/** What is kept for one visitor between requests. It starts, and sets its cookie, when something is first stored. */
export class Session {
  /** @internal */
  readonly record: SessionRecord;
  /** The flash messages that this request has taken, which it may read again. */
  readonly #taken = new Map<string, Promise<unknown>>();

  /** @internal */
  constructor(record: SessionRecord) {
    this.record = record;
  }

  get<T = unknown>(key: string): Promise<T | undefined>;
  get<T>(key: string, fallback: T): Promise<T>;
  async get(key: string, fallback?: unknown): Promise<unknown> {
    this.record.visit.guard('session');
    const value = await this.record.get(field(DATA, key));
    return value === undefined ? fallback : value;
  }

  /** Once this resolves, the value is stored. Undefined deletes it. */
  set(key: string, value: unknown): Promise<void> {
    return this.#write(field(DATA, key), key, value);
  }

  delete(key: string): Promise<void> {
    return this.set(key, undefined);
  }

  /** Keeps a message until it is read, as a rule on the page after a redirect. */
  setFlash(key: string, message: unknown): Promise<void> {
    this.#taken.delete(key);
    return this.#write(field(FLASH, key), key, message);
  }

  /** A flash message. The rest of this request can read it again, and no other request can. */
  async getFlash<T = string>(key: string): Promise<T | undefined> {
    this.record.visit.guard('flash message');
    return this.#takeFlash(key);
  }

  async #takeFlash<T>(key: string): Promise<T | undefined> {
    const name = field(FLASH, key);
    const isWaiting = (await this.record.get(name)) !== undefined;
    if (isWaiting && !this.#taken.has(key)) this.#taken.set(key, this.record.take(name));
    return this.#taken.get(key) as Promise<T> | undefined;
  }

  /** Every flash message, in the order of their keys. */
  async getFlashes<T = string>(): Promise<Record<string, T>> {
    this.record.visit.guard('flash message');
    const waiting = (await this.record.fields()).filter((name) => name.startsWith(FLASH));
    const keys = new Set([...waiting.map((name) => name.slice(FLASH.length)), ...this.#taken.keys()].sort());
    const flashes = await Promise.all([...keys].map(async (key) => [key, await this.#takeFlash<T>(key)] as const));
    return Object.fromEntries(flashes.filter(([, message]) => message !== undefined)) as Record<string, T>;
  }

  /** Keeps the values under a new id, so that the old cookie is worth nothing. A login does this. */
  regenerateId(): Promise<void> {
    return this.record.visit.finishFirst(this.record.renew());
  }

  /** Removes the session and its cookie. Storing something afterwards starts a new one. */
  destroy(): Promise<void> {
    return this.record.visit.finishFirst(this.record.destroy());
  }

  /** @internal Which session this is, for a cache key. It is empty if there is none, and starts none. */
  variation(): MaybePromise<string> {
    return this.record.fingerprint();
  }

  #write(name: string, key: string, value: unknown): Promise<void> {
    const { record } = this;
    const write = async (): Promise<void> =>
      void (await (value === undefined ? record.take(name) : record.set(name, value, key)));
    return record.visit.finishFirst(write());
  }
}

function field(prefix: string, key: string): string {
  expectText('A session key', key);
  return prefix + key;
}
