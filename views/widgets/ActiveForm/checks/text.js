/** @import { Check } from './index.js' */

/** @type {Check<'string'>} */
export function checkString(value, { min = 0, max = Infinity, length }) {
  if (typeof value !== 'string') return { error: 'message' };
  const count = countCharacters(value);
  if (count < min) return { error: 'tooShort' };
  if (count > max) return { error: 'tooLong' };
  return length === undefined || count === length ? undefined : { error: 'notEqual' };
}

/**
 * In code points, as databases count, with CRLF as the one line break that was typed.
 * @param {string} text
 */
function countCharacters(text) {
  let count = 0;
  for (let index = 0; index < text.length; index++, count++) {
    const code = text.codePointAt(index) ?? 0;
    if (code > 0xffff || (code === 13 && text[index + 1] === '\n')) index++;
  }
  return count;
}

/** @type {Check<'match'>} */
export function checkMatch(value, { source, flags, not = false }) {
  const isText = typeof value === 'string' || typeof value === 'number';
  return isText && new RegExp(source, flags).test(String(value)) !== not ? undefined : { error: 'message' };
}

/** @type {Check<'trim'>} */
export function trim(value) {
  return { value: typeof value === 'string' ? value.trim() : (value ?? '') };
}
