import { errors } from '../core/errors.js';
import { suggest } from '../core/suggest.js';

export interface CacheOptions {
  /** In seconds. Without it, the markup is kept until a tag is invalidated, the site changes, or room runs out. */
  ttl?: number;
  tags?: string | readonly string[];
  /** What else the markup depends on. `'user'` and `'session'` keep a copy for each, and allow it to be read. */
  vary?: unknown;
}

const KEYS = ['ttl', 'tags', 'vary'];

export function checkCacheOptions(options: object): asserts options is CacheOptions {
  for (const key in options) {
    if (!KEYS.includes(key)) throw errors.MULLION_BAD_OPTION(key, `does not exist.${suggest(key, KEYS)}`);
  }
  const { ttl, tags = [] } = options as CacheOptions;
  if (ttl !== undefined && !(typeof ttl === 'number' && ttl >= 0))
    throw errors.MULLION_BAD_OPTION('ttl', 'must be a number of seconds.');
  if (!listOf(tags).every((tag) => typeof tag === 'string'))
    throw errors.MULLION_BAD_OPTION('tags', 'must be a list of strings.');
}

export function listOf<T>(value: T | readonly T[] | undefined): T[] {
  return value === undefined ? [] : Array.isArray(value) ? [...(value as T[])] : [value as T];
}
