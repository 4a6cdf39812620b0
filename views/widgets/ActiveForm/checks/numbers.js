/** @import { Check } from './index.js' */
import { outOfRange } from './values.js';

const INTEGER = /^[+-]?\d+$/;
const NUMBER = /^[+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?$/i;

/**
 * The finite number that a value spells, with any space round it.
 * @param {unknown} value
 */
export function toNumber(value) {
  const isNumeric = typeof value === 'string' ? NUMBER.test(value.trim()) : ['number', 'bigint'].includes(typeof value);
  return isNumeric && Number.isFinite(Number(value)) ? Number(value) : undefined;
}

/** @type {Check<'number'>} */
export function checkNumber(value, options) {
  const tidy = typeof value === 'string' ? value.trim() : value;
  const number = toNumber(tidy);
  if (number === undefined) return { error: typeof tidy === 'string' && hasSeparators(tidy) ? 'separator' : 'message' };
  const isWhole = typeof tidy === 'string' ? INTEGER.test(tidy) : Number.isInteger(number);
  if (options.integerOnly && !isWhole) return { error: 'message' };
  return outOfRange(number, options) ?? { value: tidy };
}

/**
 * "1,500" is one and a half to some people and fifteen hundred to others, so it is never guessed at.
 * @param {string} text
 */
function hasSeparators(text) {
  return /^[+-]?[\d\s,.'’]+$/.test(text) && /\d[\s'’]\d|,\d/.test(text);
}
