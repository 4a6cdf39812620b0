import { isThenable } from '../core/maybe-promise.js';
import { kebabCase } from '../core/names.js';
import { words } from './elements.js';
import { toJson } from './escapers/script.js';
import { Html } from './html.js';

/** Attributes by their names in lower case. The value of `class` and of `style` is a list of all that was given. */
export type AttributeMap = Map<string, { name: string; value: unknown }>;

/** An object of names and values, as opposed to a list, a date, markup or a promise. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]' && !(value instanceof Html) && !isThenable(value);
}

// Not `sandbox` or `allow`, where a later list that is shorter must not be given the earlier one's permissions.
const TOKEN_LISTS = words(
  'aria-controls aria-describedby aria-details aria-flowto aria-labelledby aria-owns data-mullion headers itemprop itemref part rel',
);

/** Whether an attribute, named in lower case, is a list of words that join as classes do. */
export function isTokenList(key: string): boolean {
  return TOKEN_LISTS.has(key);
}

/** Whether a value that is not `null` leaves a list as it is, as `condition && 'word'` should. */
export function addsNothing(key: string, value: unknown): boolean {
  if (key === 'class' || key === 'style') return !value;
  return isTokenList(key) && (value === '' || (value === false && key.startsWith('aria-')));
}

const SPACES = /[\t\n\f\r ]+/;

/** The words of strings, lists and `{ word: on }`, once each. */
export function tokensOf(parts: unknown[], toText: (part: unknown) => string = String): string[] {
  const tokens = new Set<string>();
  for (const part of flattened([], parts)) {
    if (!part || part === true) continue;
    const text =
      typeof part === 'string'
        ? part
        : isRecord(part)
          ? Object.keys(part)
              .filter((name) => part[name])
              .join(' ')
          : toText(part);
    if (!SPACES.test(text)) tokens.add(text);
    else for (const token of text.split(SPACES)) tokens.add(token);
  }
  tokens.delete('');
  return [...tokens];
}

/** Adds a value, or the items of lists within lists, to a list. `flat` takes several times as long. */
export function flattened(list: unknown[], value: unknown): unknown[] {
  if (Array.isArray(value)) for (const item of value) flattened(list, item);
  else list.push(value);
  return list;
}

/** The attribute that a key of a `data` or `aria` object stands for. */
export function nestedName(group: string, part: string): string {
  return `${group}-${group === 'data' ? kebabCase(part) : part.toLowerCase()}`;
}

/**
 * Adds one attribute, or those of a `data` or `aria` object. Classes, styles and token lists add up; otherwise the last
 * value wins.
 */
export function mergeAttribute(merged: AttributeMap, name: string, value: unknown): void {
  if (value === undefined) return;
  const key = name.toLowerCase();
  if (key === 'class' || key === 'style') {
    const earlier = (merged.get(key)?.value ?? []) as unknown[];
    merged.set(key, { name: key, value: flattened([...earlier], value) });
  } else if ((key === 'data' || key === 'aria') && isRecord(value)) {
    for (const [part, item] of Object.entries(value)) {
      const nested = nestedName(key, part);
      // A script reads `dataset` as strings, and an empty one would pass for false.
      mergeAttribute(merged, nested, typeof item === 'boolean' && !isTokenList(nested) ? toJson(item) : item);
    }
  } else if (isTokenList(key)) {
    const earlier = merged.get(key)?.value;
    if (addsNothing(key, value) && (earlier || value === false)) return;
    merged.set(key, { name, value: earlier && value ? [earlier, value].flat(Infinity) : value });
  } else merged.set(key, { name, value });
}
