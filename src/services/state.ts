import { errors, expectText } from './errors.js';
import type { Records, Store } from './store/records.js';
import { decodeValue, encodeValue } from './values.js';

/** Values for the whole site, which stay until they are deleted. Of two writes to one key, the later wins. */
export class State {
  // A record for each key, so that reading one never reads, or trips over, another.
  readonly #records: Records;

  /** @internal */
  constructor(store: Store) {
    this.#records = store.records({
      name: 'state',
      lifetime: undefined,
      // To answer "not set" would invite the site to write its default over what may yet be saved.
      onDamage(error) {
        throw error;
      },
    });
  }

  get<T = unknown>(key: string): Promise<T | undefined>;
  get<T>(key: string, fallback: T): Promise<T>;
  async get(key: string, fallback?: unknown): Promise<unknown> {
    expectText('A state key', key);
    const [text] = (await this.#records.read(key))?.values() ?? [];
    if (text === undefined) return fallback;
    const decoded = decodeValue(text);
    if (decoded !== undefined) return decoded.value;
    const where = `The state ${JSON.stringify(key)}`;
    throw errors.MULLION_UNREADABLE_DATA(where, 'is damaged, or from a later Mullion', 'Set it again, or delete it.');
  }

  /** Once this resolves, the value is stored. Undefined deletes it. */
  async set(key: string, value: unknown): Promise<void> {
    expectText('A state key', key);
    await (value === undefined ? this.#records.remove(key) : this.#records.put(key, key, encodeValue(value, key)));
  }

  delete(key: string): Promise<void> {
    return this.set(key, undefined);
  }
}
