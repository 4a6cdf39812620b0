import { copyData, findUnstorable } from '../../core/plain-data.js';
import { suggest } from '../../core/suggest.js';
import { describeType, errors as viewErrors } from '../errors.js';
import { type CacheScope, Ledger } from './ledger.js';
import type { Place, Provided } from '../rendering/place.js';
import { errors } from './errors.js';

/** A provided value as a cache keeps it. One that cannot be kept has only its name. */
export type KeptValue = [name: string, value?: unknown];

/** The key of a value that was provided in cached markup, and could not be kept. */
const NOT_KEPT = Symbol('not kept');

/** What a key is called in errors and in the cache. Keys that are not strings may share a name. */
function nameOf(key: unknown): string {
  if (typeof key === 'string' && key !== '') return JSON.stringify(key);
  if (typeof key === 'symbol') return key.toString();
  if (typeof key === 'function') return `class ${key.name}`;
  if (typeof key === 'object' && key !== null) return 'this object';
  throw viewErrors.MULLION_BAD_ARGUMENT('A key', 'a string, a symbol or a class', describeType(key));
}

function add(place: Place, name: string, key: unknown, value: unknown): void {
  const byName = (place.more.provided ??= new Map<string, Provided[]>());
  const entry = { key, value, from: place.children, cacheScope: place.ledger.cacheScope };
  const earlier = byName.get(name);
  if (earlier === undefined) byName.set(name, [entry]);
  else earlier.push(entry);
}

export function provide(place: Place, key: unknown, value: unknown): void {
  add(place, nameOf(key), key, value);
}

/** The nearest value of a name that was provided before the way to this place began, however long that has waited. */
function nearest(reader: Place, name: string, fits: (entry: Provided) => boolean = () => true): Provided | undefined {
  let limit = Infinity;
  for (let place: Place | undefined = reader; place !== undefined; place = place.parent) {
    const entries = place.provided?.get(name) ?? [];
    for (let index = countUpTo(entries, limit) - 1; index >= 0; index--)
      if (fits(entries[index]!)) return entries[index];
    limit = place.index;
  }
  return undefined;
}

function countUpTo(entries: Provided[], limit: number): number {
  let [low, high] = [0, entries.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (entries[middle]!.from <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** `fallback` is empty if none was given. */
export function inject(place: Place, key: unknown, fallback: unknown[]): unknown {
  const name = nameOf(key);
  const entry = nearest(place, name, (each) => each.key === key || each.key === NOT_KEPT);
  if (entry?.key === NOT_KEPT) throw errors.MULLION_PROVIDED_IN_CACHE(name);
  if (place.render.isIdle && place.children > 0) dependWithin(place, name, entry);
  const { acting } = place;
  const { ledger } = acting;
  const isForeign = ledger.cacheScope !== undefined && entry?.cacheScope !== ledger.cacheScope;
  // A hit is judged by what the name gives at the region, so that must be what was read.
  if (isForeign && nearest(acting, name) !== entry) ledger.preventCaching();
  if (entry !== undefined) return isForeign ? readFromOutside(ledger, name, entry) : entry.value;

  if (isForeign) ledger.dependOn(`provided:${name}`, undefined);
  if (fallback.length === 0) throw errors.MULLION_NOT_PROVIDED(name, hintFor(place, key));
  return fallback[0];
}

/**
 * Code that has waited cannot be traced to its caller, which may be a region inside the reader, as in a widget's body.
 * So the read counts for each such region that is at work.
 */
function dependWithin(reader: Place, name: string, entry: Provided | undefined): void {
  for (const cacheScope of reader.render.cacheScopes ?? []) {
    const region = cacheScope.place as Place;
    if (cacheScope === reader.ledger.cacheScope || !reader.holds(region)) continue;
    const ledger = new Ledger(undefined, cacheScope);
    if (nearest(region, name) === entry) ledger.dependOn(`provided:${name}`, entry && [entry.value]);
    else ledger.preventCaching();
  }
}

/** Each of a long list's rows may inject the list, so a region checks and copies a value only once. */
const readByRegion = new WeakMap<CacheScope, Map<Provided, unknown>>();

function readFromOutside(ledger: Ledger, name: string, entry: Provided): unknown {
  const read = readByRegion.get(ledger.cacheScope!) ?? new Map<Provided, unknown>();
  if (read.has(entry)) return read.get(entry);
  ledger.dependOn(`provided:${name}`, [entry.value]);
  // A change that cached markup made to a value from outside would be made on a miss alone, so it is refused.
  const value = findUnstorable(entry.value, name) === undefined ? copyData(entry.value, Object.freeze) : entry.value;
  readByRegion.set(ledger.cacheScope!, read.set(entry, value));
  return value;
}

function hintFor(place: Place, key: unknown): string {
  const keys = [...place.lineage()].flatMap((step) =>
    [...(step.provided?.values() ?? [])].map(([first]) => first!.key),
  );
  return typeof key === 'string'
    ? suggest(
        key,
        keys.filter((each) => typeof each === 'string'),
      )
    : '';
}

/** What a cached region at this place would read under a name, in a list. An outer region comes to depend on that too. */
export function providedForCache(place: Place, name: string): unknown {
  const entry = nearest(place, name);
  const value = entry && [entry.key === NOT_KEPT ? NOT_KEPT : entry.value];
  if (entry?.cacheScope !== place.ledger.cacheScope) place.ledger.dependOn(`provided:${name}`, value);
  return value;
}

/** What was provided round a place inside its cached region, which a hit does not run. */
export function keepProvided(place: Place): KeptValue[] {
  const names = new Set([...place.lineage()].flatMap((step) => [...(step.provided?.keys() ?? [])]));
  return [...names].flatMap((name): KeptValue[] => {
    const entry = nearest(place, name);
    if (entry === undefined || entry.cacheScope !== place.ledger.cacheScope) return [];
    const canKeep = typeof entry.key === 'string' && findUnstorable(entry.value, name) === undefined;
    return [canKeep ? [name, copyData(entry.value)] : [name]];
  });
}

export function provideKept(place: Place, kept: readonly KeptValue[]): void {
  for (const [name, ...value] of kept)
    add(place, name, value.length === 0 ? NOT_KEPT : JSON.parse(name), copyData(value[0]));
}
