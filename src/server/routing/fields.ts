import { BadRequestHttpException } from '../http/exceptions.js';

/** How much a query or a form may hold. Past either limit the request gets 400. */
export interface FieldLimits {
  /** The number of name and value pairs. The default is 20,000. */
  fields: number;
  /** The number of bracketed keys after a name. The default is 10. */
  depth: number;
}

export const DEFAULT_FIELD_LIMITS: FieldLimits = { fields: 20_000, depth: 10 };

const INDEX = /^(?:0|[1-9]\d{0,14})$/;
const HUGE_INDEX = 2 ** 31;

/** A field with keys of its own. A Map, so that a huge index costs no more than a small one. */
class Branch extends Map<string, unknown> {
  /** The index that `[]` stands for next. */
  next = 0;
  /** The plain value that it took the place of: what a form sends for a list in which nothing is chosen. */
  fallback: unknown;
}

export function tooManyFields(limits: FieldLimits): Error {
  return new BadRequestHttpException(`The request has more than ${limits.fields} fields.`);
}

export function checkFieldCount(count: number, limits: FieldLimits): void {
  if (count > limits.fields) throw tooManyFields(limits);
}

/**
 * Nests fields by their names: `Item[3][name]`, `tags[]`. A later field replaces an earlier one in the same place,
 * except that a list's fallback does not replace the list when it is sent again.
 * Keys that run from 0 with no gap make an array; any others make an object, which keeps them.
 */
export function nestFields(pairs: [string, unknown][], limits = DEFAULT_FIELD_LIMITS): Record<string, unknown> {
  checkFieldCount(pairs.length, limits);
  const root = new Branch();
  for (const [name, value] of pairs) {
    const keys = splitName(name, limits.depth);
    if (name !== '' && !keys.includes('__proto__')) place(root, keys, value);
  }
  return toObject(root);
}

/** `a[b][]` gives `a`, `b` and the empty key. A name whose brackets are not of that form is one plain key. */
function splitName(name: string, depth: number): string[] {
  const open = name.indexOf('[');
  if (open < 1 || !name.endsWith(']')) return [name];
  const keys = name.slice(open + 1, -1).split('][', depth + 1);
  if (keys.length > depth) throw new BadRequestHttpException(`A field is nested more than ${depth} levels deep.`);
  return keys.some((key) => key.includes(']')) ? [name] : [name.slice(0, open), ...keys];
}

function place(root: Branch, keys: string[], value: unknown): void {
  let branch = root;
  keys.forEach((written, level) => {
    const key = written === '' ? String(branch.next) : written;
    if (INDEX.test(key) || written === '') branch.next = Math.max(branch.next, Number(key) + 1);
    const present = branch.get(key);
    if (level === keys.length - 1) {
      if (!(present instanceof Branch && present.fallback === value)) branch.set(key, value);
      return;
    }
    const child = present instanceof Branch ? present : new Branch();
    if (child !== present) child.fallback = present;
    branch.set(key, child);
    branch = child;
  });
}

function finish(value: unknown): unknown {
  if (!(value instanceof Branch)) return value;
  const list: unknown[] = [];
  while (value.has(String(list.length))) list.push(value.get(String(list.length)));
  return list.length === value.size ? list.map(finish) : toObject(value);
}

function toObject(branch: Branch): Record<string, unknown> {
  const object: Record<string, unknown> = {};
  if (branch.next > 2 * branch.size) {
    // V8 reserves room for every index below a small one, 12 kB for `a[1000]`, unless the object has had a huge one.
    object[HUGE_INDEX] = undefined;
    delete object[HUGE_INDEX];
  }
  for (const [key, value] of branch) object[key] = finish(value);
  return object;
}
