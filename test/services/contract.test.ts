import { describe, expect, it, vi } from 'vitest';
import type { Codec, Life } from '../../src/core/cache/contract.js';
import type { ServiceOptions } from '../../src/services/options.js';
import { describeWithRedis, SECRET, useRedis } from '../support/redis.js';
import { failure } from '../support/site.js';
import { delay, gate } from '../support/views.js';
import { openServices, type Jar } from './open.js';

type Open = (options?: ServiceOptions<unknown>) => ReturnType<typeof openServices>;

const RICH = {
  when: new Date('2026-03-01T12:00:00Z'),
  tags: new Set(['a']),
  totals: new Map([[1, 2n ** 70n]]),
  bytes: Buffer.from([0, 255]),
  odd: [undefined, null, NaN, -0, '', '2026-03-01T12:00:00.000Z', '😀\0\r\n'],
};
const KEYS = ['', 'v', '__proto__', '../../escape', 'a/b\\c:*\0', 'Key', 'key', 'ключ', 'k'.repeat(5_000)];
const TEXT: Codec<string> = { size: (text) => text.length, encode: (text) => text, decode: (text) => text };
const range = (length: number) => Array.from({ length }, (_, at) => at);

/** A computation that tells when it has begun, and ends when it is told to. */
function held<T>() {
  const [began, end] = [gate(), gate<T>()];
  return { began: began.promise, end: end.open, compute: () => (began.open(), end.promise) };
}

function contract(open: Open) {
  describe('the cache', () => {
    it('sets, gets and deletes, under any key', async () => {
      const { cache } = await open();
      for (const [at, key] of KEYS.entries()) await cache.set(key, at);
      expect(await Promise.all(KEYS.map((key) => cache.get(key)))).toEqual(range(KEYS.length));
      await cache.delete('key');
      expect([await cache.get('key'), await cache.get('Key')]).toEqual([undefined, 5]);
    });

    it('gives each reader a true copy', async () => {
      const { cache } = await open();
      (await cache.getOrSet('rich', () => RICH)).tags.clear();
      (await cache.get<typeof RICH>('rich'))!.odd.pop();
      expect(await cache.get('rich')).toStrictEqual(RICH);
      expect(RICH.tags.size).toBe(1);
    });

    it('refuses what it could not give back, and keeps the old value', async () => {
      const { cache } = await open();
      await cache.set('post', 1);
      const error = await failure(() => cache.set('post', { author: new (class Author {})() }));
      expect(error.message).toMatch(/"post" cannot be stored: there is an instance of a class at \.author/);
      expect((await failure(() => cache.set('post', 2, 60 as any))).message).toMatch('{ ttl, tags }');
      expect((await failure(() => cache.set('post', 2, { ttl: '5' as any }))).message).toMatch('number of seconds');
      expect((await failure(() => cache.get(undefined as any))).code).toBe('MULLION_BAD_SERVICE_ARGUMENT');
      expect(await cache.get('post')).toBe(1);
    });

    it('counts ttl in seconds, and stores nothing for zero', async () => {
      const { cache } = await open();
      await cache.set('brief', 1, { ttl: 0.02 });
      await cache.set('long', 2, { ttl: 20, tags: 'shared' });
      await cache.set('endless', 3, { ttl: Infinity });
      await cache.set('brief too', 4, { ttl: 0.02, tags: 'shared' });
      await cache.set('never', 5);
      await cache.set('never', 6, { ttl: 0 });
      await delay(60);
      const values = await Promise.all(['brief', 'long', 'endless', 'brief too', 'never'].map((key) => cache.get(key)));
      expect(values).toEqual([undefined, 2, 3, undefined, undefined]);
    });

    it.each([0, false, '', null, undefined])('takes %j for a hit', async (value) => {
      const { cache } = await open();
      await cache.getOrSet('key', () => value);
      expect(await cache.getOrSet<unknown>('key', () => 'computed again')).toBe(value);
    });

    it('invalidates by any one tag, and clears without touching the state', async () => {
      const { cache, state } = await open();
      await state.set('kept', true);
      await cache.set('a', 1, { tags: ['posts', 'home'] });
      await cache.set('b', 2, { tags: 'posts' });
      await cache.set('b', 2, { tags: 'users' });
      await cache.invalidate('posts');
      expect([await cache.get('a'), await cache.get('b')]).toEqual([undefined, 2]);
      await cache.getOrSet('a', () => 3, { tags: 'posts' });
      expect(await cache.get('a')).toBe(3);
      await cache.clear();
      expect([await cache.get('a'), await cache.get('b'), await state.get('kept')]).toEqual([
        undefined,
        undefined,
        true,
      ]);
    });

    it('computes once for concurrent misses', async () => {
      const { cache } = await open();
      const compute = vi.fn(() => delay(20, 'value'));
      expect(new Set(await Promise.all(range(50).map(() => cache.getOrSet('key', compute))))).toEqual(
        new Set(['value']),
      );
      expect(compute).toHaveBeenCalledOnce();
    });

    it('shares neither a failure nor a value that is not kept', async () => {
      const { cache } = await open();
      const failing = failure(() => cache.getOrSet('a', () => delay(20).then(() => Promise.reject(new Error('mine')))));
      expect(await cache.getOrSet('a', () => 'own')).toBe('own');
      expect((await failing).message).toBe('mine');
      const values = ['first', 'second'].map((name) => cache.getOrSet('b', () => delay(20, name), { ttl: 0 }));
      expect(await Promise.all(values)).toEqual(['first', 'second']);
    });

    it.each(['invalidate', 'delete', 'clear', 'set'] as const)('never stores what %s overtook', async (change) => {
      const { cache } = await open();
      const slow = held<string>();
      const first = cache.getOrSet('key', slow.compute, { tags: 'key' });
      await slow.began;
      await cache[change]('key', 'new');
      const later = cache.getOrSet('key', () => 'new', { tags: 'key' });
      slow.end('old');
      expect([await first, await later, await cache.get('key')]).toEqual(['old', 'new', 'new']);
    });

    it('heeds a tag that a computation adds after it was invalidated', async () => {
      const { cache } = await open();
      const life: Life = { ttl: undefined, tags: [] };
      const compute = async () => (await cache.invalidate('late'), life.tags.push('late'), 'old');
      await cache.remember('key', life, compute, TEXT);
      expect(await cache.remember('key', life, () => 'new', TEXT)).toBe('new');
    });

    it('stores an outer value that takes on the new tag of an inner one', async () => {
      const { cache } = await open();
      const life = { ttl: undefined, tags: ['new'] };
      await cache.remember('outer', life, () => cache.remember('inner', life, () => 'first', TEXT), TEXT);
      expect(await cache.remember('outer', life, () => 'second', TEXT)).toBe('first');
      expect(await cache.get('outer')).toBeUndefined();
    });
  });

  describe('the state', () => {
    it('keeps any value under any key, through a restart', async () => {
      const first = await open();
      await Promise.all(KEYS.map((key, at) => first.state.set(key, { at, ...RICH })));
      await first.state.delete('key');
      await first.store.close();
      const { state } = await first.twin();
      for (const [at, key] of KEYS.entries()) {
        expect(await state.get(key, 'unset')).toStrictEqual(key === 'key' ? 'unset' : { at, ...RICH });
      }
    });

    it('holds one whole value, or none, whatever races for a key', async () => {
      const first = await open();
      const second = await first.twin();
      const values = range(20).map((at) => String(at).repeat(1_000));
      await Promise.all(values.flatMap((value) => [first.state.set('key', value), second.state.delete('key')]));
      expect([undefined, ...values]).toContain(await first.state.get('key'));
    });
  });

  describe('a session', () => {
    it('starts only when something is stored', async () => {
      const services = await open();
      const jar: Jar = {};
      const session = services.session(jar);
      await Promise.all([session.get('a'), session.delete('a'), session.getFlashes(), session.regenerateId()]);
      await session.destroy();
      expect([jar, session.variation()]).toEqual([{}, '']);
      await Promise.all(KEYS.map((key, at) => session.set(key, { at, ...RICH })));
      const next = (await services.twin()).session(jar);
      for (const [at, key] of KEYS.entries()) expect(await next.get(key)).toStrictEqual({ at, ...RICH });
      expect(await next.variation()).toMatch(/^\w{40}$/);
      expect(await services.session({}).get('key', 'unset')).toBe('unset');
    });

    it('keeps what concurrent requests do to different keys', async () => {
      const first = await open();
      const second = await first.twin();
      const jar: Jar = {};
      await first.session(jar).set('old', true);
      const requests = range(20).map((at) => (at % 2 ? first : second).session(jar));
      await Promise.all(requests.map((session) => session.get('old')));
      await Promise.all(requests.map((session, at) => (at === 0 ? session.delete('old') : session.set(`k${at}`, at))));
      const session = first.session(jar);
      expect(await Promise.all(range(20).map((at) => session.get(at ? `k${at}` : 'old', 0)))).toEqual(range(20));
    });

    it('shows a flash message to one request, as often as that one asks', async () => {
      const services = await open();
      const jar: Jar = {};
      await services.session(jar).setFlash('success', 'Saved');
      await services.session(jar).setFlash('error', 'But');
      expect(await services.session(jar).get('success')).toBeUndefined();
      const requests = range(8).map(() => services.session(jar));
      const seen = await Promise.all(requests.map((session) => session.getFlash('success')));
      expect(seen.filter(Boolean)).toEqual(['Saved']);
      const flashes = await requests[seen.indexOf('Saved')]!.getFlashes();
      expect(Object.entries(flashes).flat()).toEqual(['error', 'But', 'success', 'Saved']);
      expect(await services.session(jar).getFlashes()).toEqual({});
    });

    it('never takes an id that the visitor chose', async () => {
      const services = await open();
      for (const chosen of ['x'.repeat(43), '../../../etc', '']) {
        const jar = { session: chosen };
        await services.session(jar).set('a', 1);
        expect(jar.session).not.toBe(chosen);
        expect(await services.session({ session: chosen }).get('a')).toBeUndefined();
      }
    });

    it.each(['regenerateId', 'destroy'] as const)('leaves the old id dead after %s', async (end) => {
      const services = await open();
      const jar: Jar = {};
      await services.session(jar).set('a', 1);
      const old = { ...jar };
      const inFlight = services.session(jar);
      await inFlight.get('a');
      await services.session(jar)[end]();
      await inFlight.set('b', 2);
      expect([await services.session(old).get('b'), await services.session(old).variation()]).toEqual([undefined, '']);
      expect(await services.session(jar).get('a')).toBe(end === 'destroy' ? undefined : 1);
    });

    it('ends when it has gone unused, and not while it is used', async () => {
      const services = await open({ session: { timeout: 1 } });
      const [used, idle]: Jar[] = [{}, {}];
      await services.session(idle!).set('a', 1);
      await services.session(used!).set('a', 1);
      for (let step = 0; step < 11; step++) await delay(100).then(() => services.session(used!).get('a'));
      expect([await services.session(used!).get('a'), await services.session(idle!).get('a')]).toEqual([1, undefined]);
    });
  });
}

describe('the embedded store', () => contract(openServices));

describeWithRedis('Redis', () => {
  const redis = useRedis();
  contract((options) => openServices({ ...options, store: { url: redis.url, timeout: 5 }, secret: SECRET }));
});
