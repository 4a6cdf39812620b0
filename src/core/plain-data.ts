function isPlain(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && isPlain(value);
}

/**
 * `{ ...base, ...added }`, for what runs on every page. V8 makes new hidden classes each time that it adds to a copy
 * which starts with a spread, and that is several times slower and keeps whole pages from being collected young.
 */
export function merge<Base extends object, Added extends object>(
  base: Base,
  added: Added | null | undefined,
): Base & Added {
  return { __proto__: Object.prototype, ...base, ...added } as object as Base & Added;
}

/** A copy that is deep through lists and plain objects. `finish` is given each one that is made. */
export function copyData<T>(value: T, finish: (copy: object) => object = (copy) => copy): T {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return finish(value.map((item: unknown) => copyData(item, finish))) as T;
  if (!isPlain(value)) return value;
  return finish(Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copyData(item, finish)]))) as T;
}

/** Words for the first thing in a value that JSON would not give back as it is, if there is one. */
export function findUnstorable(value: unknown, name: string, holders: object[] = []): string | undefined {
  if (value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value))
    return undefined;
  if (typeof value !== 'object')
    return `${name} is ${typeof value === 'number' || value === undefined ? value : `a ${typeof value}`}`;
  if (holders.includes(value)) return `${name} holds itself`;
  if (!Array.isArray(value) && !isPlain(value)) return `${name} is an instance of ${value.constructor.name}`;
  for (const [key, item] of Object.entries(value)) {
    // A key that is undefined is as good as left out, except in a list.
    if (item === undefined && !Array.isArray(value)) continue;
    const problem = findUnstorable(item, `${name}.${key}`, [...holders, value]);
    if (problem !== undefined) return problem;
  }
  return undefined;
}
