import { isThenable } from '../../core/maybe-promise.js';
import { errors } from './errors.js';

/** The parameters of a URL. `null` and `undefined` leave one out; lists and plain objects nest in the query. */
export type UrlParams = Readonly<Record<string, unknown>>;

/** A parameter by name, which never finds an inherited member such as `constructor`. */
export function paramOf(params: UrlParams, name: string): unknown {
  return Object.hasOwn(params, name) ? params[name] : undefined;
}

/** A value as a URL spells it, or `undefined` for a list or an object of further values. */
export function textOf(value: unknown, name: string): string | undefined {
  if (typeof value === 'string') return value;
  if (typeof value === 'number' || typeof value === 'bigint') return String(value);
  if (typeof value === 'boolean') return value ? '1' : '0';
  if (typeof value !== 'object' || value === null) throw errors.MULLION_BAD_URL_PARAM(name, `a ${typeof value}`);
  if (Array.isArray(value) || isPlainObject(value)) return undefined;
  if (isThenable(value)) throw errors.MULLION_BAD_URL_PARAM(name, 'a promise that was not awaited');
  if (value instanceof Date) {
    if (Number.isNaN(value.getTime())) throw errors.MULLION_BAD_URL_PARAM(name, 'an invalid date');
    return value.toISOString();
  }
  // A class with a text of its own, such as URL or a database's id.
  if (value.toString !== Object.prototype.toString) return (value as { toString(): string }).toString();
  throw errors.MULLION_BAD_URL_PARAM(name, `an instance of ${value.constructor.name}, which has no toString()`);
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}
