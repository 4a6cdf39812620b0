/** @import { BrowserField, BrowserRule, Check } from './checks/index.js' */
import { checks, isEmpty, isScalar, readInput } from './checks/index.js';

/**
 * `Form` and `email` give `Form[email]`.
 * @param {string} prefix
 * @param {string} key
 */
export function nameOf(prefix, key) {
  return prefix === '' ? key : `${prefix}[${key}]`;
}

/** Says what the server would say of a form's data, as far as the rules that came with the page go. */
export class Judge {
  /** @type {Map<string, unknown>} */
  #values = new Map();
  /** @type {Map<string, BrowserField>} */
  #fields;

  /**
   * @param {BrowserField[]} fields
   * @param {Iterable<[string, unknown]>} data
   */
  constructor(fields, data) {
    this.#fields = new Map(fields.map((field) => [nameOf(field.prefix, field.attribute), field]));
    /** @type {Map<string, unknown>} What each list took the place of, which cannot replace it in turn. */
    const fallbacks = new Map();
    for (const [key, value] of data) {
      if (value instanceof File && value.name === '') continue;
      const name = key.replace(/\[\]$/, '');
      const earlier = this.#values.get(name);
      if (name === key) {
        if (!Array.isArray(earlier) || fallbacks.get(name) !== value) this.#values.set(name, value);
      } else if (Array.isArray(earlier)) earlier.push(value);
      else {
        fallbacks.set(name, earlier);
        this.#values.set(name, [value]);
      }
    }
  }

  /**
   * The field's first error, or `''`.
   * @param {BrowserField} field
   */
  errorOf(field) {
    return this.#run(field, Infinity)?.error ?? '';
  }

  /**
   * Runs the rules that come before a position. A field that is not sent, being disabled, has no result.
   * @param {BrowserField} field
   * @param {number} until
   * @returns {{ value: unknown, error?: string } | undefined}
   */
  #run(field, until) {
    const name = nameOf(field.prefix, field.attribute);
    if (!this.#values.has(name)) return undefined;
    let value = readInput(this.#values.get(name), field.kind);
    for (const rule of field.rules) {
      if (rule.order >= until) break;
      const options = this.#optionsOf(rule, field);
      if (options === undefined || (rule.skipOnEmpty && isEmpty(value))) continue;
      const outcome = /** @type {Check<any>} */ (checks[rule.check])(value, options);
      if (outcome === undefined) continue;
      if ('value' in outcome) value = outcome.value;
      else
        return { value, error: rule.messages[outcome.error]?.split('{value}').join(isScalar(value) ? `${value}` : '') };
    }
    return { value };
  }

  /**
   * Undefined if the rule compares with a value that only the server knows.
   * @param {BrowserRule} rule
   * @param {BrowserField} field
   */
  #optionsOf({ options, order }, { prefix }) {
    if (!('attribute' in options) || options.attribute === undefined) return options;
    const twin = this.#fields.get(nameOf(prefix, options.attribute));
    const result = twin === undefined || (twin.unknownFrom ?? Infinity) < order ? undefined : this.#run(twin, order);
    return result && { ...options, other: result.value };
  }
}
