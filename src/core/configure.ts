import { errors } from './errors.js';
import { suggest } from './suggest.js';

export type Constructor<T, Args extends unknown[] = []> = new (...args: Args) => T;

/** A class, or a class with values for its public fields. */
export type Definition<T, Args extends unknown[] = []> =
  Constructor<T, Args> | ({ class: Constructor<T, Args> } & Record<string, unknown>);

export function isClass(value: unknown): value is Constructor<object, never[]> {
  // Only a class has a prototype that cannot be replaced.
  return typeof value === 'function' && Object.getOwnPropertyDescriptor(value, 'prototype')?.writable === false;
}

/** Refuses a key of `options` that is not among `known`. `path` says where they were given, as in `limits.`. */
export function checkKeys(options: object, known: readonly string[], path = ''): void {
  for (const key of Object.keys(options)) {
    if (!known.includes(key)) throw errors.MULLION_BAD_OPTION(path + key, `does not exist.${suggest(key, known)}`);
  }
}

/** Sets the public fields of `target`, and refuses a name that it does not have. */
export function configure<T extends object>(target: T, values: object, path: string): T {
  for (const [key, value] of Object.entries(values)) {
    if (!(key in target) || key === '__proto__') checkKeys({ [key]: value as unknown }, Object.keys(target), path);
    if (value !== undefined) (target as Record<string, unknown>)[key] = value;
  }
  return target;
}

/** The class and the field values of a definition, whose class must extend `base` if one is given. */
export function readDefinition<Class>(
  definition: Class | { class: Class },
  option: string,
  base?: abstract new (...args: never[]) => unknown,
): [Class, Record<string, unknown>] {
  const { class: type, ...values } = (typeof definition === 'function' ? { class: definition } : { ...definition }) as {
    class?: unknown;
  };
  if (typeof type !== 'function' || (base !== undefined && !(type.prototype instanceof base))) {
    const kind = base === undefined ? 'a class' : `a class that extends ${base.name}`;
    throw errors.MULLION_BAD_OPTION(option, `must be ${kind}, or { class, ...fields } with one.`);
  }
  return [type as Class, values];
}
