import { isThenable } from '../core/maybe-promise.js';
import type { EscapingOptions } from './context/flow.js';
import { SPECIAL } from './elements.js';
import { errors } from './errors.js';
import type { Html, Origin } from './html.js';
import { type AttributeMap, isRecord, mergeAttribute } from './merge-attributes.js';
import { type Escaper, type Report, StringOutput } from './output.js';
import { Overlay } from './overlay.js';
import { printAttribute } from './print-attribute.js';
import { type AttributeType, EscapingRules, urlFormOf } from './rules.js';

/** Attributes by name, an earlier result of `$attrs`, or nothing. */
export type AttributeSource = object | null | undefined | false;

/** Merges objects into attributes, each with a space before it, to be printed inside a tag. */
export type Attrs = (...sources: AttributeSource[]) => Html;

/** The tag that attributes are printed in. */
export interface HostTag {
  element: string;
  /** It has a `type` of its own, for which its content was escaped, and which no other may override. */
  hasType?: boolean;
}

/** The only markup that may stand between attributes. */
export class Attributes extends StringOutput {
  readonly #merged: AttributeMap;
  /** Each value once its promise, if any, has settled. */
  readonly #known = new Map<string, unknown>();
  readonly #problems = new Set<string>();
  readonly #rules: EscapingRules;

  constructor(sources: AttributeSource[], rules: EscapingRules, origin?: Origin) {
    super();
    this.#rules = rules;
    this.#merged = Attributes.merge(sources);
    const note: Report = (problem) => this.#problems.add(problem);
    for (const [key, { name, value }] of this.#merged) {
      const type = this.#typeOf('', key);
      const print: Escaper = (known) => {
        this.#known.set(key, known);
        return printAttribute(name, known, type, rules, note);
      };
      if (type !== 'text') print.startsUrl = urlFormOf(type);
      this.putEscaped(Array.isArray(value) && value.some(isThenable) ? Promise.all(value) : value, print, note, origin);
    }
    this.close();
  }

  get names(): string[] {
    return [...this.#merged.keys()];
  }

  toObject(): Record<string, unknown> {
    return Object.fromEntries(Array.from(this.#merged.values(), ({ name, value }) => [name, value]));
  }

  /** Other attributes, under the same rules of escaping. */
  with(source: AttributeSource): Attributes {
    return new Attributes([source], this.#rules);
  }

  override withUrls(origin: Origin): Attributes {
    return new Attributes([this], this.#rules, origin);
  }

  /** The markup for one element. It must be complete. */
  printOn({ element, hasType }: HostTag, report: Report): string {
    let markup = this.toString();
    if (SPECIAL.has(element)) {
      markup = '';
      for (const [key, { name }] of this.#merged) {
        if (hasType && key === 'type') continue;
        markup += printAttribute(name, this.#known.get(key), this.#typeOf(element, key), this.#rules, report);
      }
    } else for (const problem of this.#problems) report(problem);
    return markup;
  }

  /** Merges sources, and prints nothing. */
  static merge(sources: readonly unknown[]): AttributeMap {
    const merged: AttributeMap = new Map();
    for (const source of sources) {
      if (!source) continue;
      if (source instanceof Attributes) {
        for (const { name, value } of source.#merged.values()) mergeAttribute(merged, name, value);
      } else if (source instanceof Overlay) source.mergeInto(merged);
      else if (isRecord(source)) for (const name of Object.keys(source)) mergeAttribute(merged, name, source[name]);
      else throw errors.MULLION_BAD_ATTRS_ARGUMENT(source.constructor?.name ?? typeof source);
    }
    return merged;
  }

  #typeOf(element: string, key: string): AttributeType {
    const merged = this.#merged;
    if (key === 'content') {
      const named = merged.has('name') || merged.has('property') || merged.has('itemprop');
      if (merged.has('http-equiv') || (element === 'meta' && !named)) return 'refresh';
    }
    // On an element that is not known, these are read as on the one that they are meant for.
    return this.#rules.typeOf(element || (key === 'src' ? 'img' : 'object'), key);
  }
}

export function createAttrs(options: EscapingOptions): Attrs {
  const rules = new EscapingRules(options);
  return (...sources) => new Attributes(sources, rules);
}
