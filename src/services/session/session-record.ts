import type { MaybePromise } from '../../core/maybe-promise.js';
import { digest, isToken, randomToken } from '../security/tokens.js';
import type { Records } from '../store/records.js';
import { decodeValue, encodeValue } from '../values.js';
import type { Visit } from '../visit.js';

/** One request's view of its visitor's session: read at most once, and changed in the order of the calls. */
export class SessionRecord {
  #fields = new Map<string, string>();
  /** Set only for a session that the store has, so that a visitor can never choose an id. */
  #id: string | undefined;
  #loading: Promise<void> | undefined;
  /** The last piece of work, until it is over. */
  #queue: Promise<unknown> | undefined;
  #isLoaded = false;

  constructor(
    private readonly records: Records,
    readonly visit: Visit,
  ) {}

  /** Stands for the session without giving its id away. It is empty if there is none. */
  fingerprint(): MaybePromise<string> {
    return this.#read(() => (this.#id === undefined ? '' : digest(`variation ${this.#id}`)));
  }

  fields(): MaybePromise<string[]> {
    return this.#read(() => [...this.#fields.keys()]);
  }

  get<T>(field: string): MaybePromise<T | undefined> {
    return this.#read(() => decodeValue<T>(this.#fields.get(field))?.value);
  }

  /** Starts a session if there is none. */
  set(field: string, value: unknown, shownAs = field): Promise<void> {
    const text = encodeValue(value, shownAs);
    return this.#enqueue(async () => {
      if (this.#id === undefined) {
        const id = randomToken();
        await this.records.put(id, field, text);
        this.#adopt(id);
      } else {
        // A session that another request has ended or renewed meanwhile stays so: a new cookie would undo a login.
        await this.records.update(this.#id, field, text);
      }
      this.#fields.set(field, text);
    });
  }

  /** Removes a value and gives it. Of concurrent requests, only one gets it. */
  take<T>(field: string): Promise<T | undefined> {
    return this.#enqueue(async () => {
      const text = this.#id === undefined ? undefined : await this.records.take(this.#id, field);
      this.#fields.delete(field);
      return decodeValue<T>(text)?.value;
    });
  }

  renew(): Promise<void> {
    return this.#enqueue(async () => {
      const id = randomToken();
      if (this.#id !== undefined && (await this.records.move(this.#id, id))) this.#adopt(id);
      else this.#forget();
    });
  }

  destroy(): Promise<void> {
    return this.#enqueue(async () => {
      if (this.#id !== undefined) await this.records.remove(this.#id);
      if (this.#id !== undefined) this.visit.removeCookie('session');
      this.#forget();
    });
  }

  #adopt(id: string): void {
    this.visit.setCookie('session', id);
    this.#id = id;
  }

  #forget(): void {
    this.#id = undefined;
    this.#fields.clear();
  }

  #read<T>(work: () => T): MaybePromise<T> {
    const isAtHand = this.#queue === undefined && (this.#isLoaded || !isToken(this.visit.cookie('session')));
    return isAtHand ? work() : this.#enqueue(work);
  }

  #enqueue<T>(work: () => MaybePromise<T>): Promise<T> {
    // A failed load is kept too, so that a request waits for a silent store only once.
    const result = Promise.all([(this.#loading ??= this.#load()), this.#queue]).then(work);
    const end = (): void => {
      if (this.#queue === queue) this.#queue = undefined;
    };
    const queue: Promise<unknown> = (this.#queue = result.then(end, end));
    return result;
  }

  async #load(): Promise<void> {
    const id = this.visit.cookie('session');
    const fields = isToken(id) ? await this.records.read(id) : undefined;
    if (fields !== undefined) [this.#id, this.#fields] = [id, fields];
    this.#isLoaded = true;
  }
}
