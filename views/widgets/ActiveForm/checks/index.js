import { checkEmail, checkUrl } from './addresses.js';
import { checkBoolean, checkCompare, checkIn, checkRequired } from './comparisons.js';
import { checkDate } from './dates.js';
import { checkFile } from './files.js';
import { checkNumber } from './numbers.js';
import { checkMatch, checkString, trim } from './text.js';
import { isEmpty } from './values.js';

export { formatDate, parseDate, unknownDateSymbol } from './dates.js';
export { toNumber } from './numbers.js';
export { isEmpty, isScalar, readInput, toBoolean } from './values.js';

export const TRIAL_FIELD = '_validate';

/** @type {typeof import('./index.js').checks} */
export const checks = {
  required: checkRequired,
  string: checkString,
  number: checkNumber,
  boolean: checkBoolean,
  email: checkEmail,
  url: checkUrl,
  match: checkMatch,
  in: checkIn,
  compare: checkCompare,
  default: (value, options) => (isEmpty(value) ? { value: options.value } : undefined),
  trim,
  date: checkDate,
  file: checkFile,
};
