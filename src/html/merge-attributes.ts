import { isThenable } from '../core/maybe-promise.js';
import { kebabCase } from '../core/names.js';
import { toJson } from './escapers/script.js';
import { Html } from './html.js';

/** Attributes by their names in lower case. The value of `class` and of `style` is a list of all that was given. */
export type AttributeMap = Map<string, { name: string; value: unknown }>;

/** An object of names and values, as opposed to a list, a date, markup or a promise. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]' && !(value instanceof Html) && !isThenable(value);
}

/** Adds one attribute, or those of a `data` or `aria` object. Classes and styles add up; otherwise the last value wins. */
export function mergeAttribute(merged: AttributeMap, name: string, value: unknown): void {
  if (value === undefined) return;
  const key = name.toLowerCase();
  if (key === 'class' || key === 'style') {
    const earlier = (merged.get(key)?.value ?? []) as unknown[];
    merged.set(key, { name: key, value: [...earlier, value].flat(Infinity) });
  } else if ((key === 'data' || key === 'aria') && isRecord(value)) {
    for (const [part, item] of Object.entries(value)) {
      const spelled = key === 'data' ? kebabCase(part) : part.toLowerCase();
      // A script reads `dataset` as strings, and an empty one would pass for false.
      mergeAttribute(merged, `${key}-${spelled}`, typeof item === 'boolean' ? toJson(item) : item);
    }
  } else merged.set(key, { name, value });
}
