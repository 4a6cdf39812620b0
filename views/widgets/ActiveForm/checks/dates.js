/** @import { Check } from './index.js' */
import { outOfRange } from './values.js';

/** A quoted literal, a run of one letter, or any other character. */
const TOKEN = /'([^']*)'|([a-z])\2*|[^]/gi;
const SYMBOL = /^(?:yyyy|MM?|dd?|HH?|hh?|mm|ss|a)$/;
const LONGEST_DATE = 100;

/**
 * The first run of letters in an ICU pattern that cannot be read, if there is one.
 * @param {string} format
 */
export function unknownDateSymbol(format) {
  return [...format.matchAll(TOKEN)].find(([token, , letter]) => letter && !SYMBOL.test(token))?.[0];
}

/**
 * The time that text spells in an ICU pattern, in milliseconds, as if it were in UTC.
 * @param {string} text
 * @param {string} format
 */
export function parseDate(text, format) {
  if (text.length > LONGEST_DATE) return undefined;
  /** @type {string[]} */
  const letters = [];
  const source = format.replace(TOKEN, (token, quoted, letter) => {
    if (!letter) return literal(token, quoted).replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
    letters.push(letter);
    return letter === 'a' ? '([ap]m)' : `(\\d{${token.length === 1 ? '1,2' : token.length}})`;
  });
  // Text that was pasted often has a no-break space, as before "PM".
  const found = new RegExp(`^${source}$`, 'i').exec(text.replace(/\s/g, ' '));
  if (found === null) return undefined;

  const parts = Object.fromEntries(letters.map((letter, index) => [letter, found[index + 1]]));
  const { y = 2000, M = 1, d = 1, H = 0, h, m = 0, s = 0, a } = parts;
  if (h !== undefined && (+h < 1 || +h > 12)) return undefined;
  const hour = h === undefined ? +H : (+h % 12) + (a?.toLowerCase() === 'pm' ? 12 : 0);
  const date = new Date(0);
  date.setUTCFullYear(+y, +M - 1, +d);
  const exists = date.getUTCMonth() === +M - 1 && date.getUTCDate() === +d && hour < 24 && +m < 60 && +s < 60;
  return exists ? date.setUTCHours(hour, +m, +s) : undefined;
}

/**
 * The reverse of `parseDate`.
 * @param {Date} date
 * @param {string} format
 */
export function formatDate(date, format) {
  const H = date.getUTCHours();
  /** @type {Record<string, number | string>} */
  const parts = {
    y: date.getUTCFullYear(),
    M: date.getUTCMonth() + 1,
    d: date.getUTCDate(),
    H,
    h: H % 12 || 12,
    m: date.getUTCMinutes(),
    s: date.getUTCSeconds(),
    a: H < 12 ? 'AM' : 'PM',
  };
  return format.replace(TOKEN, (token, quoted, letter) =>
    letter ? String(parts[letter]).padStart(token.length, '0') : literal(token, quoted),
  );
}

/**
 * @param {string} token
 * @param {string | undefined} quoted
 */
function literal(token, quoted) {
  return quoted === '' ? "'" : (quoted ?? token);
}

/** @type {Check<'date'>} */
export function checkDate(value, options) {
  const tidy = typeof value === 'string' ? value.trim() : value;
  const time = typeof tidy === 'string' ? parseDate(tidy, options.format) : tidy instanceof Date ? +tidy : undefined;
  if (time === undefined || Number.isNaN(time)) return { error: 'message' };
  return outOfRange(time, options) ?? { value: tidy };
}
