import { isThenable } from '../core/maybe-promise.js';
import { Html } from './html.js';
import { EMPTY, StringOutput } from './output.js';

/** Words with markup among them, such as a translation. It keeps its items, so that a text view need not escape them. */
export class Phrase extends StringOutput {
  constructor(readonly items: readonly unknown[]) {
    super();
    for (const item of items) this.put(item);
    this.close();
  }
}

/** Whether a value has to be printed, and would be spoilt by becoming a string. */
export function isMarkup(value: unknown): boolean {
  return value instanceof Html || isThenable(value) || (Array.isArray(value) && value.some(isMarkup));
}

/** A string if all the items are, and otherwise a `Phrase`. */
export function joinWords(items: readonly unknown[]): string | Html {
  return items.every((item) => typeof item === 'string') ? items.join('') : new Phrase(items);
}

/** A value as a text view prints it. */
export function asPlainText(value: unknown): unknown {
  if (typeof value !== 'object') return value;
  if (isThenable(value)) return Promise.resolve(value).then(asPlainText);
  // A list that holds markup prints with nothing between its items.
  if (value instanceof Phrase) return [EMPTY, ...value.items.map(asPlainText)];
  return Array.isArray(value) ? value.map(asPlainText) : value;
}
