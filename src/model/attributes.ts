import { suggest } from '../core/suggest.js';
import type { Kind } from './checks.js';
import { errors } from './errors.js';
import type { Model } from './forward-types.js';
import { stateOf } from './state.js';

// Both are spelt as the keys of a mapped type, because that is the one form that TypeScript resolves for `this`.

/** The name of one of a model's own members. */
export type Attribute<M> = keyof { [Name in keyof M as Exclude<Name & string, keyof Model>]: Name };

/** An attribute's name, with `!` before it if it must not be loaded. */
export type MarkedAttribute<M> =
  Attribute<M> | keyof { [Name in keyof M as `!${Exclude<Name & string, keyof Model>}`]: Name };

const KINDS: Record<string, Kind | undefined> = { string: 'text', number: 'number', boolean: 'boolean' };

export function valuesOf(model: Model): Record<string, unknown> {
  return model as unknown as Record<string, unknown>;
}

/** `Form` and `email` give `Form[email]`. */
export function fieldName(prefix: string, key: string): string {
  return prefix === '' ? key : `${prefix}[${key}]`;
}

export function unmarked(name: string): string {
  return name.startsWith('!') ? name.slice(1) : name;
}

export function expectAttribute(model: Model, name: string): void {
  if (name in model && typeof valuesOf(model)[name] !== 'function') return;
  throw errors.MULLION_UNKNOWN_ATTRIBUTE(model.constructor.name, name, suggest(name, model.attributeNames()));
}

/** What an attribute is meant to hold, going by its value before any input was loaded. */
export function kindOf(model: Model, name: string): Kind | undefined {
  const { kinds } = stateOf(model);
  if (kinds.has(name)) return kinds.get(name);
  const value = valuesOf(model)[name];
  return Array.isArray(value) ? 'list' : KINDS[typeof value];
}

/** `firstName`, `first_name` and `FIRST_NAME` all give `First Name`. */
export function labelFromName(name: string): string {
  return name
    .split(/[\s._-]+|(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/u)
    .filter((word) => word !== '')
    .map((word) => word.toLowerCase().replace(/^./u, (first) => first.toUpperCase()))
    .join(' ');
}
