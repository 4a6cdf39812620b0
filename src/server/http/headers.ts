import type { Warn } from '../../core/kinds/mismatch.js';
import { guardMethods } from '../../core/kinds/signature.js';
import { errors } from './errors.js';
import { HEADER_SIGNATURES } from './signatures.js';

const NAME = /^[\^`\-\w!#$%&'*+.|~]+$/;
const NOT_IN_VALUE = /[^\t\x20-\x7e\x80-\xff]/;

/** A response's headers. Letter case in a name counts for nothing. */
export class HeaderCollection {
  readonly #values = new Map<string, string[]>();
  readonly #response: { warnAtCaller: Warn };

  static {
    guardMethods(this, HEADER_SIGNATURES, (headers, mistake) => headers.#response.warnAtCaller(mistake));
  }

  /** @internal */
  constructor(response: { warnAtCaller: Warn }) {
    this.#response = response;
  }

  /** The first value. */
  get(name: string): string | undefined {
    return this.#values.get(name.toLowerCase())?.[0];
  }

  getAll(name: string): string[] {
    return [...(this.#values.get(name.toLowerCase()) ?? [])];
  }

  has(name: string): boolean {
    return this.#values.has(name.toLowerCase());
  }

  /** Replaces any values that the header has. */
  set(name: string, value: string | number | readonly string[]): this {
    const values = typeof value === 'object' ? value.map(String) : [String(value)];
    if (!NAME.test(name) || values.some((text) => NOT_IN_VALUE.test(text))) throw errors.MULLION_BAD_HEADER(name);
    this.#values.set(name.toLowerCase(), values);
    return this;
  }

  /** Keeps any values that the header has. */
  add(name: string, value: string | number): this {
    return this.set(name, [...this.getAll(name), String(value)]);
  }

  /** Returns the values that it removes. */
  remove(name: string): string[] {
    const values = this.getAll(name);
    this.#values.delete(name.toLowerCase());
    return values;
  }

  [Symbol.iterator](): IterableIterator<[name: string, values: readonly string[]]> {
    return this.#values.entries();
  }
}

/** Says that the response depends on a header of the request. */
export function varyOn(headers: HeaderCollection, name: string): void {
  const names = headers.getAll('vary').flatMap((value) => value.split(',').map((part) => part.trim()));
  if (!names.some((other) => other.toLowerCase() === name.toLowerCase())) {
    headers.set('vary', [...names, name].join(', '));
  }
}
