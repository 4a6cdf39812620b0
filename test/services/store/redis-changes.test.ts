import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import type { Cache } from '../../../src/index.js';
import { describeWithRedis, SECRET, useRedis } from '../../support/redis.js';
import { failure, makeSite } from '../../support/site.js';
import { openServices } from '../open.js';

const eventually = <T>(work: () => T | Promise<T>) => vi.waitFor(work, { timeout: 20_000 });

const CHANGES: [string, (cache: Cache) => Promise<void>][] = [
  ['delete', (cache) => cache.delete('price')],
  ['invalidate', (cache) => cache.invalidate('prices')],
  ['clear', (cache) => cache.clear()],
  ['set', (cache) => cache.set('price', 'new')],
];

const KILLED_INSTANCE = `
import { createServices } from ${JSON.stringify(path.join(import.meta.dirname, '../../../src/services/services.ts'))};
const [store, id, runtimePath] = process.argv.slice(2);
const services = await createServices({ store, secret: 's'.repeat(32) }, { id, runtimePath, log: { warn() {} } });
const cache = services.components.cache();
await cache.set('price', 'old', { tags: 'prices' });
process.on('message', () => cache.invalidate('prices').then(() => process.kill(process.pid, 'SIGKILL')));
process.send('ready');`;

describeWithRedis('changes to what Redis holds', () => {
  const redis = useRedis();
  const primary = useRedis();
  const config = (name: string, value: string) => redis.send('CONFIG', 'SET', name, value);
  const makeReadOnly = async () => {
    // The primary never sends its data, so the replica keeps its own.
    await primary.send('CONFIG', 'SET', 'requirepass', 'unknown').catch(() => undefined);
    await redis.send('REPLICAOF', '127.0.0.1', new URL(primary.url).port);
  };
  async function mend() {
    await redis.start();
    await redis.send('REPLICAOF', 'NO', 'ONE');
    await Promise.all([config('maxmemory', '0'), config('min-replicas-to-write', '0')]);
  }
  afterEach(mend);

  /** An instance with a disk of its own, unless it is given one. */
  const open = (id: string, runtimePath?: string, store = redis.url) =>
    openServices({ store, secret: SECRET }, runtimePath, id);
  async function twoInstances() {
    const id = randomUUID();
    const [one, two] = [await open(id), await open(id)];
    await one.cache.set('price', 'old', { tags: 'prices' });
    expect(await two.cache.get('price')).toBe('old');
    return { id, one, two };
  }
  const isUp = (services: { state: { set(key: string, value: unknown): Promise<void> } }) =>
    eventually(() => services.state.set('up', true));

  describe('while it is full', () => {
    it.each(CHANGES)('%s reaches every instance', async (_, change) => {
      const { one, two } = await twoInstances();
      await config('maxmemory', '1');
      expect(await two.cache.get('price')).toBe('old');
      await change(one.cache);
      expect(await two.cache.get('price')).toBeUndefined();
    });

    it('stores nothing, and logs the reason once', async () => {
      const { one } = await twoInstances();
      await config('maxmemory', '1');
      expect(await one.cache.getOrSet('computed', () => 1)).toBe(1);
      await one.cache.set('set', 1);
      expect([await one.cache.get('computed'), await one.cache.get('set')]).toEqual([undefined, undefined]);
      expect(one.warnings).toEqual([expect.stringMatching(/refused a command: .*OOM/)]);
    });

    it('removes sessions, their values, logins and state', async () => {
      const { state, session, accounts } = await open(randomUUID());
      const jar = {};
      await session(jar).set('a', 1);
      await Promise.all([session(jar).set('b', 2), state.set('a', 1), accounts.remembered.put('token', 'login', 'x')]);
      await config('maxmemory', '1');
      await Promise.all([session(jar).delete('a'), state.delete('a'), accounts.remembered.remove('token')]);
      await session(jar).regenerateId();
      const left = [session(jar).get('a'), session(jar).get('b'), state.get('a'), accounts.remembered.read('token')];
      expect(await Promise.all(left)).toEqual([undefined, 2, undefined, undefined]);
      await session({ ...jar }).destroy();
      expect(await session(jar).get('b')).toBeUndefined();
      expect((await failure(() => state.set('b', 1))).message).toMatch('OOM');
    });
  });

  describe.each([
    ['read-only', makeReadOnly, 'READONLY'],
    ['short of replicas', () => config('min-replicas-to-write', '1'), 'NOREPLICAS'],
  ])('while it is %s', (_, refuseWrites, reason) => {
    it('serves no changed entry, then or afterwards', async () => {
      const { one, two } = await twoInstances();
      await refuseWrites();
      await one.cache.invalidate('prices');
      expect(await two.cache.get('price')).toBeUndefined();
      expect(one.warnings).toEqual([expect.stringContaining(reason)]);
      await mend();
      await isUp(two);
      expect(await two.cache.get('price')).toBeUndefined();
    });

    it('rejects the removal of a session, a login or state, and keeps the cookie', async () => {
      const { state, session, accounts } = await open(randomUUID());
      const jar = { session: '' };
      await session(jar).set('a', 1);
      await refuseWrites();
      for (const remove of [
        () => session(jar).destroy(),
        () => state.delete('a'),
        () => accounts.remembered.remove('a'),
      ]) {
        expect((await failure(remove)).message).toMatch(reason);
      }
      expect(jar.session).toHaveLength(43);
    });
  });

  it('is not back until it takes writes', async () => {
    const { one } = await twoInstances();
    await makeReadOnly();
    await redis.send('CONFIG', 'RESETSTAT');
    await one.cache.delete('price');
    await eventually(async () =>
      expect(await redis.send('INFO', 'commandstats')).toMatch(/del:.*rejected_calls=[2-9]/),
    );
    expect(one.warnings).toEqual([expect.stringContaining('READONLY')]);
    await mend();
    await eventually(() => expect(one.warnings[1]).toMatch('is back'));
  });

  describe('when an instance stops', () => {
    it.each([
      ['stopped', () => redis.stop()],
      ['silent', () => redis.silence()],
      ['read-only', makeReadOnly],
    ])('while Redis is %s, the others do not serve what it changed', async (_, outage) => {
      const { one, two } = await twoInstances();
      await outage();
      await one.cache.delete('price');
      await one.store.close();
      expect(one.warnings.at(-1)).toMatch('closes with changes');
      await mend();
      await isUp(two);
      expect(await two.cache.get('price')).toBeUndefined();
      await two.cache.set('price', 'new');
      expect(await two.cache.get('price')).toBe('new');
    });

    it('by being killed, one that starts on another disk does not serve what it changed', async () => {
      const [id, folder] = [randomUUID(), makeSite({ 'instance.ts': KILLED_INSTANCE })];
      const jiti = path.join(import.meta.dirname, '../../../node_modules/jiti/lib/jiti-cli.mjs');
      const child = spawn(process.execPath, [jiti, path.join(folder, 'instance.ts'), redis.url, id, folder], {
        stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
      });
      onTestFinished(() => void child.kill('SIGKILL'));
      await once(child, 'message');
      await redis.stop();
      child.send('invalidate');
      await once(child, 'exit');
      await redis.start();
      expect(await redis.send('KEYS', `${id}:1:cache:*`)).toHaveLength(1);
      const { cache, warnings } = await open(id);
      expect(await cache.get('price')).toBeUndefined();
      expect(warnings).toEqual([expect.stringContaining('The cache was cleared')]);
    });

    it.each(CHANGES)('without ever having reached Redis, the next on its disk sends its %s', async (_, change) => {
      const { id, one, two } = await twoInstances();
      await Promise.all([one.store.close(), two.store.close()]);
      await redis.stop();
      const command = await open(id);
      await change(command.cache);
      await command.store.close();
      await redis.start();
      expect(await (await open(id, command.runtimePath)).cache.get('price')).toBeUndefined();
      expect(readdirSync(path.join(command.runtimePath, 'unsent'))).toEqual([]);
    });

    it('in good order, it finishes what nobody waited for, and the rest of the cache stays', async () => {
      const { one, two } = await twoInstances();
      await Promise.all([one.cache.set('other', 1), one.state.set('a', 1)]);
      void one.cache.invalidate('prices');
      void one.state.delete('a');
      await one.store.close();
      const left = [await two.cache.get('price'), await two.state.get('a'), await two.cache.get('other')];
      expect([left, one.warnings, two.warnings]).toEqual([[undefined, undefined, 1], [], []]);
    });
  });

  it('says so when unsent changes cannot be kept on disk, and still sends them', async () => {
    const { id, two } = await twoInstances();
    const one = await open(id, path.join(makeSite({ file: '' }), 'file/runtime'));
    await one.cache.get('price');
    await redis.stop();
    await one.cache.delete('price');
    expect(one.warnings.join()).toMatch('cannot be kept in');
    await redis.start();
    await isUp(two);
    expect(await two.cache.get('price')).toBeUndefined();
  });

  describe('under eviction', () => {
    const evict = async (pattern: string) => redis.send('DEL', 'none', ...(await redis.send('KEYS', pattern)));

    it.each(['tag:*', 'changes', '*'])('stores no value that was invalidated while %s went', async (keys) => {
      const { id, one, two } = await twoInstances();
      async function compute() {
        await two.cache.invalidate('posts');
        await evict(`${id}:1:${keys}`);
        await two.cache.get('missing');
        return 'old';
      }
      await one.cache.getOrSet('list', compute, { tags: 'posts' });
      expect(await two.cache.getOrSet('list', () => 'new', { tags: 'posts' })).toBe('new');
      expect(await one.cache.get('list')).toBe('new');
    });

    it('trusts no entry once the list of instances has gone', async () => {
      const { id, two } = await twoInstances();
      await evict(`${id}:1:instances`);
      expect(await two.cache.get('price')).toBeUndefined();
    });
  });

  it('works, with a warning, for a user who may not subscribe', async () => {
    const id = randomUUID();
    await redis.send('ACL', 'SETUSER', 'plain', 'on', '>secret', `~${id}:*`, 'resetchannels', '+@all', '-@pubsub');
    const { cache, warnings } = await open(id, undefined, redis.url.replace('//', '//plain:secret@'));
    await cache.set('a', 1);
    expect([await cache.get('a'), warnings]).toEqual([1, [expect.stringContaining('does not allow subscribing')]]);
  });

  it.each([
    ['50%off', '50%off'],
    ['100%', '100%'],
    ['5%de', '5%de'],
    ['a%40b%25', 'a@b%'],
  ])('reads the password %s as %s', async (written, password) => {
    await redis.send('ACL', 'SETUSER', 'percent', 'reset', 'on', `>${password}`, '~*', '&*', '+@all');
    const { cache, warnings } = await open(randomUUID(), undefined, redis.url.replace('//', `//percent:${written}@`));
    await cache.set('a', 1);
    expect([await cache.get('a'), warnings]).toEqual([1, []]);
  });

  it.each(['12#34', '12?34', 'a/b'])('refuses the password %s unencoded, without repeating it', async (password) => {
    const { message } = await failure(() => open('a', undefined, redis.url.replace('//', `//localhost:${password}@`)));
    expect([message.includes('Percent-encode'), message.includes(password)]).toEqual([true, false]);
  });
});
