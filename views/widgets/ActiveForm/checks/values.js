/** @import { Kind } from './index.js' */

const BOOLEANS = new Map(Object.entries({ 1: true, true: true, on: true, 0: false, false: false, off: false }));

/** @param {unknown} value */
export function isEmpty(value) {
  return value == null || value === '' || (Array.isArray(value) && value.length === 0);
}

/**
 * @param {unknown} value
 * @returns {value is string | number | boolean | bigint}
 */
export function isScalar(value) {
  return ['string', 'number', 'boolean', 'bigint'].includes(typeof value);
}

/**
 * What a checkbox or a script means by a value, if it means yes or no.
 * @param {unknown} value
 */
export function toBoolean(value) {
  return isScalar(value) ? BOOLEANS.get(String(value)) : undefined;
}

/**
 * A submitted value as a model takes it.
 * @param {unknown} value
 * @param {Kind | undefined} kind
 * @returns {unknown}
 */
export function readInput(value, kind) {
  // An unticked checkbox sends "0", which is truthy.
  if (kind === 'boolean') return value === '' ? false : (toBoolean(value) ?? value);
  // A list with nothing chosen sends "".
  if (kind === 'list' && !Array.isArray(value)) return isEmpty(value) ? [] : [readInput(value, undefined)];
  if (Array.isArray(value)) return value.map((item) => readInput(item, undefined));
  return typeof value === 'string' ? value.replace(/\r\n?/g, '\n') : value;
}

/**
 * The error, if any, of a number that may have limits.
 * @param {number} number
 * @param {{ min?: number, max?: number }} limits
 */
export function outOfRange(number, { min = -Infinity, max = Infinity }) {
  if (number < min) return { error: 'tooSmall' };
  return number > max ? { error: 'tooBig' } : undefined;
}
