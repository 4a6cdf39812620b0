import { afterEach, expect, it, vi } from 'vitest';
import type { Codec } from '../../../src/core/cache/contract.js';
import { MemoryCache } from '../../../src/core/cache/memory-cache.js';
import { gate } from '../../support/views.js';

// What it has in common with Redis is in test/services/contract.test.ts.

const TEXT: Codec<string> = { size: (text) => text.length, encode: (text) => text, decode: (text) => text };
const tagged = (...tags: string[]) => ({ ttl: undefined, tags });

afterEach(() => void vi.useRealTimers());

it('waits only if the computation does', async () => {
  const cache = new MemoryCache();
  expect(cache.remember('now', tagged(), () => 'a', TEXT)).toBe('a');
  await cache.remember('later', tagged(), async () => 'b', TEXT);
  expect(cache.remember('later', tagged(), () => 'c', TEXT)).toBe('b');
});

it('makes room by dropping what was used longest ago', () => {
  const cache = new MemoryCache({ maxBytes: 35_000 });
  for (const key of 'abc') cache.set(key, key.repeat(10_000), tagged(), TEXT);
  cache.get('a');
  cache.set('d', 'd'.repeat(10_000), tagged(), TEXT);
  expect([...'abcd'].filter((key) => cache.get(key))).toEqual(['a', 'c', 'd']);
});

it.each([
  ['value', 'key', 'x'.repeat(50_000), []],
  ['key', 'k'.repeat(50_000), 'x', []],
  ['tags', 'key', 'x', Array.from({ length: 1_000 }, (_, at) => `tag${at}`)],
])('refuses an entry that is too large by its %s, and keeps the others', (_, key, value, tags) => {
  const cache = new MemoryCache({ maxBytes: 35_000 });
  cache.set('small', 'kept', tagged(), TEXT);
  expect(cache.remember(key, tagged(...tags), () => value, TEXT)).toBe(value);
  expect([cache.get(key), cache.get('small')]).toEqual([undefined, 'kept']);
});

it('voids a computation although more has been invalidated than it can list', async () => {
  const cache = new MemoryCache();
  const slow = gate<string>();
  const computing = cache.remember('key', tagged('first'), () => slow.promise, TEXT);
  cache.set('other', 'kept', tagged('other'), TEXT);
  cache.invalidate(['first', ...Array.from({ length: 20_000 }, (_, at) => `tag${at}`)]);
  slow.open('old');
  await computing;
  expect([cache.get('key'), cache.get('other')]).toEqual([undefined, 'kept']);
});

it('does not let a computation that hangs hold its key for good', async () => {
  vi.useFakeTimers();
  const cache = new MemoryCache();
  void cache.remember('key', tagged(), () => gate<string>().promise, TEXT);
  const waiting = cache.remember('key', tagged(), () => 'own', TEXT);
  await vi.advanceTimersByTimeAsync(10_000);
  expect([await waiting, cache.get('key')]).toEqual(['own', 'own']);
});

it.each([0, -1, 1.5, '64mb'])('refuses %j as its size', (maxBytes) => {
  expect(() => new MemoryCache({ maxBytes } as any)).toThrow('cache.maxBytes');
});
