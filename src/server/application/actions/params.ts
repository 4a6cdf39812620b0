import type { AddressWatcher } from '../../../view/page/address.js';
import { BadRequestHttpException } from '../../http/exceptions.js';

const INTEGER = /^[+-]?\d+$/;
const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const TRUE = ['1', 'true', 'on', 'yes'];
const FALSE = ['0', 'false', 'off', 'no'];

function toText(value: unknown): string | undefined {
  return ['string', 'number', 'boolean'].includes(typeof value) ? String(value) : undefined;
}

function toNumber(value: unknown, shape: RegExp, fits: (value: number) => boolean): number | undefined {
  const text = toText(value)?.trim() ?? '';
  return shape.test(text) && fits(Number(text)) ? Number(text) : undefined;
}

function toBoolean(value: unknown): boolean | undefined {
  const text = toText(value)?.trim().toLowerCase() ?? '';
  return TRUE.includes(text) ? true : FALSE.includes(text) ? false : undefined;
}

function toList(value: unknown): string[] | undefined {
  // `id[3]=a&id[7]=b` arrives as an object, to keep its indexes.
  const isIndexed = typeof value === 'object' && Object.keys(value!).every((key) => /^\d+$/.test(key));
  const items = (isIndexed ? Object.values(value!) : [value]).map(toText);
  return items.includes(undefined) ? undefined : (items as string[]);
}

/**
 * An action's parameters, from its URL's path and query. One that is malformed answers 400, and so does one that is
 * missing, unless a default is given. Only `string` takes an empty value for a value.
 */
export class Params {
  /** @internal The names that the action has asked for, which a canonical URL keeps. */
  readonly asked = new Set<string>();
  readonly #given: Record<string, unknown>;
  readonly #watcher: AddressWatcher | undefined;

  /** @internal */
  constructor(values: Record<string, unknown>, watcher?: AddressWatcher) {
    this.#given = values;
    this.#watcher = watcher;
  }

  get #values(): Record<string, unknown> {
    this.#watcher?.noteRead('url');
    // A URL rule may take a parameter from the host.
    this.#watcher?.noteRead('origin');
    return this.#given;
  }

  string<Default = never>(name: string, ...fallback: [] | [Default]): string | Default {
    return this.#values[name] === '' ? '' : this.#read(name, fallback, 'text', toText);
  }

  int<Default = never>(name: string, ...fallback: [] | [Default]): number | Default {
    return this.#read(name, fallback, 'a whole number', (value) => toNumber(value, INTEGER, Number.isSafeInteger));
  }

  number<Default = never>(name: string, ...fallback: [] | [Default]): number | Default {
    return this.#read(name, fallback, 'a number', (value) => toNumber(value, NUMBER, Number.isFinite));
  }

  /** Takes 1, true, on and yes, or 0, false, off and no. */
  boolean<Default = never>(name: string, ...fallback: [] | [Default]): boolean | Default {
    return this.#read(name, fallback, 'true or false', toBoolean);
  }

  /** A single value counts as a list of one. */
  list<Default = never>(name: string, ...fallback: [] | [Default]): string[] | Default {
    return this.#read(name, fallback, 'a list', toList);
  }

  all(): Record<string, unknown> {
    for (const name of Object.keys(this.#values)) this.asked.add(name);
    return this.peek();
  }

  /** @internal As `all`, without counting as asking. */
  peek(): Record<string, unknown> {
    return { ...this.#values };
  }

  #read<Value, Default>(
    name: string,
    fallback: [] | [Default],
    kind: string,
    convert: (value: unknown) => Value | undefined,
  ): Value | Default {
    this.asked.add(name);
    const given = Object.hasOwn(this.#values, name) ? this.#values[name] : undefined;
    if (given == null || given === '') {
      if (fallback.length > 0) return fallback[0] as Default;
      throw new BadRequestHttpException(`The parameter "${name}" is missing.`);
    }
    const value = convert(given);
    if (value === undefined) throw new BadRequestHttpException(`The parameter "${name}" must be ${kind}.`);
    return value;
  }
}
