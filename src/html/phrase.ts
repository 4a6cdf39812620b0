import { isThenable } from '../core/maybe-promise.js';
import { toText } from './escape-text.js';
import { Html } from './html.js';
import { EMPTY, StringOutput, toHtml } from './output.js';

/** Words with markup among them, such as a translation. It keeps its items, so that a text view need not escape them. */
export class Phrase extends StringOutput {
  constructor(
    readonly items: readonly unknown[],
    /** Whether functions made its markup from tags. Its words then stay text even in a raw output. */
    readonly hasTags = false,
  ) {
    super();
    for (const item of items) this.put(item);
    this.close();
  }

  /** A raw output trusts a message's words and values, whether or not one of those values is `Html`. */
  override asRaw(): Html {
    if (this.hasTags) return this;
    const items = this.items.map((item) => (item instanceof Html ? item.asRaw() : item));
    return toHtml([EMPTY, ...items], undefined, toText);
  }
}

/** A translation for code that goes on to treat it as a string. */
export function asString(value: unknown): unknown {
  return value instanceof Phrase && value.waiting === null ? value.asRaw().toString() : value;
}

/** Whether a value has to be printed, and would be spoilt by becoming a string. */
export function isMarkup(value: unknown): boolean {
  return value instanceof Html || isThenable(value) || (Array.isArray(value) && value.some(isMarkup));
}

/** A string if all the items are, and otherwise a `Phrase`. */
export function joinWords(items: readonly unknown[], hasTags: boolean): string | Html {
  return items.every((item) => typeof item === 'string') ? items.join('') : new Phrase(items, hasTags);
}

/** A value as a text view prints it. */
export function asPlainText(value: unknown): unknown {
  if (typeof value !== 'object') return value;
  if (isThenable(value)) return Promise.resolve(value).then(asPlainText);
  // A list that holds markup prints with nothing between its items.
  if (value instanceof Phrase) return [EMPTY, ...value.items.map(asPlainText)];
  return Array.isArray(value) ? value.map(asPlainText) : value;
}
