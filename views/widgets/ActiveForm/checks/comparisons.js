/** @import { Check, Operator } from './index.js' */
import { toNumber } from './numbers.js';
import { isEmpty, isScalar, toBoolean } from './values.js';

const FAILED = { error: 'message' };

/**
 * A form sends only text, so unless `strict`, "2" is 2, and "1" is true.
 * @param {unknown} value
 * @param {unknown} wanted
 * @param {boolean} [strict]
 */
function isSame(value, wanted, strict) {
  if (strict || !isScalar(value) || !isScalar(wanted)) return value === wanted;
  if (typeof value === 'boolean' || typeof wanted === 'boolean') return toBoolean(value) === toBoolean(wanted);
  return String(value) === String(wanted);
}

/** @type {Check<'required'>} */
export function checkRequired(value, { requiredValue, strict }) {
  if (requiredValue != null) {
    const isTick = !strict && toBoolean(requiredValue) === true;
    return isSame(value, isTick ? true : requiredValue, strict) ? undefined : FAILED;
  }
  const isBlank = strict ? value == null : isEmpty(typeof value === 'string' ? value.trim() : value);
  return isBlank ? FAILED : undefined;
}

/** @type {Check<'boolean'>} */
export function checkBoolean(value, { trueValue, falseValue, strict }) {
  return isSame(value, trueValue, strict) || isSame(value, falseValue, strict) ? undefined : FAILED;
}

/** @type {Check<'in'>} */
export function checkIn(value, { range, strict, not = false, allowArray }) {
  const items = allowArray && Array.isArray(value) ? value : [value];
  const isFine = (/** @type {unknown} */ item) =>
    range.some((member) => isSame(item, member, strict)) ? !not : not && isScalar(item);
  return items.every(isFine) ? undefined : FAILED;
}

/** @type {Record<Operator, (left: string | number, right: string | number) => boolean>} */
const OPERATORS = {
  '==': (left, right) => left === right,
  '===': (left, right) => left === right,
  '!=': (left, right) => left !== right,
  '!==': (left, right) => left !== right,
  '>': (left, right) => left > right,
  '>=': (left, right) => left >= right,
  '<': (left, right) => left < right,
  '<=': (left, right) => left <= right,
};

/** @type {Check<'compare'>} */
export function checkCompare(value, { operator, numeric, other, attribute }) {
  const wantsSame = operator.startsWith('=');
  // An optional field may stay empty, unless it has to repeat one that is filled in.
  if (isEmpty(value)) return wantsSame && attribute !== undefined && !isEmpty(other) ? FAILED : undefined;

  const [left, right] = [value, other].map((side) => {
    if (side instanceof Date) return side.getTime();
    if (numeric) return toNumber(side);
    if (typeof side === 'boolean') return side ? '1' : '0';
    return isScalar(side) && side !== '' ? String(side) : undefined;
  });
  if (left === undefined) return { error: numeric && isScalar(value) ? 'notNumber' : 'invalid' };
  // The other field's own rules say what is wrong with it.
  if (right === undefined) return wantsSame ? FAILED : undefined;
  return OPERATORS[operator](left, right) ? undefined : FAILED;
}
