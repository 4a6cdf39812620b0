import { isThenable } from '../maybe-promise.js';
import { isPlainObject } from '../plain-data.js';
import { isObject, type Kind, kind, later, listOf, mapOf, required, textOr, union } from './kind.js';

/** For a value that is free, or that its reader checks. */
export const ANY = textOr('anything', () => true);
export const STRING = textOr('a string', () => false);
export const NAME = kind('a string', (value) => typeof value === 'string' && value !== '');
export const NUMBER = kind('a number', (value) => typeof value === 'number' && !Number.isNaN(value));
export const FLAG = kind('true or false', (value) => typeof value === 'boolean');
export const FALSE = kind('false', (value) => value === false);
export const FUNCTION = kind('a function', (value) => typeof value === 'function');
export const OBJECT = kind('an object', isObject);
export const LIST = kind('a list', Array.isArray);
export const PROMISE = kind('a promise', isThenable);
export const ITERABLE = kind('a list', (value) => typeof value === 'object' && Symbol.iterator in Object(value));
export const STRINGS = listOf(required(STRING), 'a list of strings');
export const PATH = kind('a path or a file: URL', (value) => typeof value === 'string' || value instanceof URL);

/** What `condition && value` gives when the condition fails. */
export const NOTHING = kind('nothing', (value) => !value && !Number.isNaN(value));

/** As `given`, or what `condition && value` leaves. */
export function orNothing(given: Kind): Kind {
  return union(given.expected, given, NOTHING);
}

/** A value that is only tested for truth, where the likes of `'false'` or an uncalled function would pass for true. */
export const CONDITION = kind('true or false', (value) => {
  if (typeof value === 'string') return value !== 'false';
  return typeof value !== 'function' && !isThenable(value);
});

/** One value that has a text of its own: not a plain object, a function or `NaN`. */
export const SCALAR = textOr('text', (value) => {
  if (value === null) return true;
  if (typeof value !== 'object')
    return typeof value !== 'function' && typeof value !== 'symbol' && !Number.isNaN(value);
  return !Array.isArray(value) && typeof value.toString === 'function' && value.toString !== Object.prototype.toString;
});

/** What can be printed: text, `Html`, a promise, or a list of those. */
export const CONTENT: Kind = union('text or Html', SCALAR, PROMISE, listOf(later('text or Html', () => CONTENT)));

const NESTED = union(
  'text, a list or an object',
  SCALAR,
  later('a list or an object', () => DATA),
);

/** What can be printed or written as JSON. Only plain objects are looked into. */
export const DATA: Kind = union(
  NESTED.expected,
  SCALAR,
  kind('an instance', (value) => typeof value === 'object' && !Array.isArray(value) && !isPlainObject(value)),
  listOf(NESTED),
  mapOf(NESTED),
);

export function withMethod(name: string): Kind {
  const article = /^[aeiou]/.test(name) ? 'an' : 'a';
  return kind(
    `an object with ${article} ${name} method`,
    (value) => typeof (value as Record<string, unknown> | null)?.[name] === 'function',
  );
}
