import { afterEach, expect, it, vi } from 'vitest';
import { describeWithRedis, SECRET, useRedis } from '../../support/redis.js';
import { failure } from '../../support/site.js';
import { delay } from '../../support/views.js';
import stored from '../fixtures/redis-1.json' with { type: 'json' };
import { openServices } from '../open.js';
import { expectVersion1 } from '../version-1.js';

const eventually = <T>(work: () => Promise<T>) => vi.waitFor(work, { timeout: 20_000 });

describeWithRedis('the Redis store', () => {
  const redis = useRedis();
  const open = (url = redis.url, id?: string) => openServices({ store: url, secret: SECRET }, undefined, id);
  afterEach(() => redis.start());

  it('opens what version 1 stored', async () => {
    for (const [key, fields] of Object.entries(stored)) await redis.send('HSET', key, ...fields);
    await expectVersion1(await open(redis.url, 'mullion'));
  });

  it('keeps applications apart by their id', async () => {
    const [one, other] = [await open(), await open()];
    await Promise.all([one.state.set('a', 1), one.cache.set('a', 1), other.cache.clear()]);
    expect([await other.state.get('a'), await other.cache.get('a'), await one.cache.get('a')]).toEqual([
      undefined,
      undefined,
      1,
    ]);
  });

  it('gives every key but the state an end, and holds no session id', async () => {
    const services = await open();
    const jar = { session: '' };
    await services.session(jar).set('a', 1);
    await services.cache.set('a', 1, { tags: ['one', 'two'] });
    await services.cache.invalidate('three');
    const keys: string[] = await redis.send('KEYS', `${services.id}:*`);
    expect(keys.length).toBeGreaterThan(4);
    expect(keys.join()).not.toContain(jar.session);
    for (const key of keys) expect(await redis.send('PTTL', key), key).toBeGreaterThan(0);
  });

  it('misses when Redis has evicted the stamp of a tag, or an entry is damaged', async () => {
    const { cache, id } = await open();
    await cache.set('tagged', 'old', { tags: 'posts' });
    await cache.invalidate('posts');
    await redis.send('DEL', ...(await redis.send('KEYS', `${id}:1:tag:*`)));
    expect(await cache.getOrSet('tagged', () => 'new', { tags: 'posts' })).toBe('new');
    await redis.send('HSET', ...(await redis.send('KEYS', `${id}:1:cache:*`)), 'text', '1:[{');
    expect(await cache.getOrSet('tagged', () => 'newer')).toBe('newer');
  });

  it.each(['stop', 'silence'] as const)('fails fast after %s, and catches up by itself', async (outage) => {
    const services = await open();
    const { cache, state, warnings } = services;
    const other = await services.twin();
    await state.set('kept', 1);
    for (const key of ['tagged', 'deleted', 'replaced', 'untouched']) await cache.set(key, 'old', { tags: key });
    await redis[outage]();

    const compute = vi.fn(() => delay(20, 'computed'));
    expect(await Promise.all([1, 2].map(() => cache.getOrSet('untouched', compute)))).toEqual(['computed', 'computed']);
    expect(compute).toHaveBeenCalledOnce();
    await Promise.all([cache.invalidate('tagged'), cache.delete('deleted'), cache.set('replaced', 'new')]);
    expect((await failure(() => state.get('kept'))).code).toBe('MULLION_STORE_DOWN');

    await redis.start();
    await eventually(async () => expect(await other.cache.get('replaced')).toBeUndefined());
    const values = await Promise.all(['tagged', 'deleted', 'untouched'].map((key) => other.cache.get(key)));
    expect([...values, await state.get('kept')]).toEqual([undefined, undefined, 'old', 1]);
    expect(warnings).toEqual([expect.stringContaining('is unavailable'), expect.stringContaining('is back')]);
  });

  it('clears the cache after an outage with more changes than it keeps', async () => {
    const { cache, state } = await open();
    await cache.set('key', 'old', { tags: 'tag0' });
    await redis.stop();
    await cache.invalidate(Array.from({ length: 1_001 }, (_, at) => `tag${at}`));
    await redis.start();
    await eventually(() => state.get('any'));
    expect(await cache.get('key')).toBeUndefined();
  });

  it.each(['stop', 'silence'] as const)('starts after %s, and connects later', async (outage) => {
    await redis[outage]();
    const { state, cache } = await open();
    expect(await cache.get('a')).toBeUndefined();
    await redis.start();
    expect(await eventually(() => state.get('a', 'unset'))).toBe('unset');
  });

  it('takes neither a dropped idle connection nor a stall of its own for an outage', async () => {
    const { state, warnings } = await open();
    await state.set('a', 1);
    await redis.send('CLIENT', 'KILL', 'TYPE', 'normal');
    await delay(50);
    expect(await state.get('a')).toBe(1);
    const reading = state.get('a');
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 600);
    expect([await reading, warnings]).toEqual([1, []]);
  });

  it('reports a refused password without repeating it', async () => {
    const { state, warnings } = await open(redis.url.replace('//', '//nobody:hunter2@'));
    const { message } = await failure(() => state.get('a'));
    expect(message).toMatch('WRONGPASS');
    expect(message + warnings.join()).not.toMatch('hunter2');
  });
});
