import { suggest } from '../../core/suggest.js';
import { isPlainObject } from './params.js';

/** For each option, a test of its value and the words for what passes. */
export type OptionTypes = Record<string, [test: (value: unknown) => boolean, expected: string]>;

const isText = (value: unknown): boolean => typeof value === 'string';
const isFlag = (value: unknown): boolean => typeof value === 'boolean';

export const TEXT: OptionTypes[string] = [isText, 'a string'];
export const FLAG: OptionTypes[string] = [isFlag, 'true or false'];
export const TEXTS: OptionTypes[string] = [(value) => Array.isArray(value) && value.every(isText), 'a list of strings'];
export const RULES: OptionTypes[string] = [(value) => Array.isArray(value) || isPlainObject(value), 'a map or a list'];

const NORMALIZE = { collapseSlashes: FLAG, trailingSlash: FLAG, permanent: FLAG };

export const SHARED_OPTIONS: OptionTypes = {
  suffix: [
    (value) => typeof value === 'string' && !/[?#\p{Cc}]|\/\//u.test(value),
    'the end of a path, such as ".html"',
  ],
  normalize: [
    (value) => isFlag(value) || (isPlainObject(value) && !findBadOption(value, NORMALIZE)),
    'true, false or { collapseSlashes, trailingSlash, permanent }',
  ],
  caseSensitive: FLAG,
  matchValue: FLAG,
};

/** The first option that is unknown, missing or of the wrong type, with the rest of a sentence that says so. */
export function findBadOption(
  options: object,
  types: OptionTypes,
  required: string[] = [],
): [name: string, problem: string] | undefined {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    if (!Object.hasOwn(types, name)) return [name, `does not exist.${suggest(name, Object.keys(types))}`];
    const [test, expected] = types[name]!;
    if (!test(value)) return [name, `must be ${expected}.`];
  }
  const missing = required.find((name) => !given.some(([key]) => key === name));
  return missing === undefined ? undefined : [missing, 'is missing.'];
}
