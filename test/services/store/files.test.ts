import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { expect, it, onTestFinished, vi } from 'vitest';
import { walkFiles } from '../../../src/core/folders.js';
import { failure, makeSite, writeFiles } from '../../support/site.js';
import texts from '../fixtures/security-1.json' with { type: 'json' };
import { openServices, type Jar } from '../open.js';
import { expectVersion1 } from '../version-1.js';

const filesIn = (folder: string) => [...walkFiles(folder)].map((name) => path.join(folder, name));
const fileWith = (folder: string, text: string) =>
  filesIn(folder).find((file) => readFileSync(file, 'utf8').includes(text))!;

const DAMAGE: [string, (content: string) => string | Buffer][] = [
  ['empty', () => ''],
  ['cut short', (content) => content.slice(0, 40)],
  ['overwritten', () => Buffer.from([0, 255, 254, 1])],
  ['other JSON', () => 'null'],
  ['changed in one letter', (content) => content.replace('victim', 'victor')],
];

it('opens what version 1 stored', async () => {
  const runtime = makeSite();
  cpSync(path.join(import.meta.dirname, '../fixtures/runtime-1'), runtime, { recursive: true });
  const services = await openServices({}, runtime);
  await expectVersion1(services);
  const { security } = services;
  expect([security.unsign(texts.signed, 'test'), security.decrypt(texts.encrypted, 'test')]).toEqual(['text', 'text']);
  expect(await security.verifyPassword('correct horse', texts.hash)).toBe(true);
});

it('creates nothing until something is stored', async () => {
  const { cache, state, security, session, runtimePath } = await openServices();
  await Promise.all([cache.set('a', 1), state.get('a'), state.delete('a'), security.randomToken()]);
  await session({ session: 'x'.repeat(43) }).delete('a');
  expect(existsSync(runtimePath)).toBe(false);
});

it('says what to do when it cannot write', async () => {
  const { state, security, session } = await openServices({}, path.join(makeSite({ file: '' }), 'file/runtime'));
  expect(await state.get('a')).toBeUndefined();
  for (const write of [() => state.set('a', 1), () => security.sign('a'), () => session({}).set('a', 1)]) {
    expect((await failure(write)).code).toBe('MULLION_RUNTIME_NOT_WRITABLE');
  }
});

it('keeps its files from other users, and session ids out of them', async () => {
  const { security, session, runtimePath } = await openServices();
  const jar: Jar = {};
  await session(jar).set('a', security.sign('a'));
  const files = filesIn(runtimePath);
  expect(files.map((file) => statSync(file).mode & 0o777)).toEqual([0o600, 0o600]);
  expect(files.map((file) => file + readFileSync(file, 'utf8')).join()).not.toContain(jar.session);
});

it.each(DAMAGE)('loses only one value of one session to a file that is %s', async (_, damage) => {
  const { session, runtimePath, warnings } = await openServices();
  const [mine, theirs]: Jar[] = [{}, {}];
  await session(mine!).set('a', 'victim');
  await session(mine!).set('b', 'spared');
  await session(theirs!).set('a', 'spared');
  const file = fileWith(runtimePath, 'victim');
  writeFileSync(file, damage(readFileSync(file, 'utf8')));
  const next = session(mine!);
  expect([await next.get('a'), await next.get('b'), await session(theirs!).get('a')]).toEqual([
    undefined,
    'spared',
    'spared',
  ]);
  expect(warnings).toEqual([`${file} is damaged. Restore it from a backup, or delete it.`]);
});

it.each(DAMAGE)('names a state file that is %s, and still has the other keys', async (_, damage) => {
  const { state, runtimePath } = await openServices();
  await state.set('a', 'victim');
  await state.set('b', 'spared');
  const file = fileWith(runtimePath, 'victim');
  writeFileSync(file, damage(readFileSync(file, 'utf8')));
  expect((await failure(() => state.get('a', 'default'))).message).toMatch(`${file} is damaged`);
  expect(await state.get('b')).toBe('spared');
  await state.set('a', 'mended');
  expect(await state.get('a')).toBe('mended');
});

it('tells a later format from damage', async () => {
  const { state, runtimePath } = await openServices();
  await state.set('a', 'victim');
  writeFileSync(fileWith(runtimePath, 'victim'), '{"version":2}');
  expect((await failure(() => state.get('a'))).message).toMatch('is in format 2. Use the later Mullion');
});

it.each(['', 'mullion-secret-1 short\n'])('never replaces the damaged secret %j', async (secret) => {
  const runtime = makeSite({ secret });
  const { security } = await openServices({}, runtime);
  expect(() => security.sign('a')).toThrow(`${path.join(runtime, 'secret')} is damaged`);
  expect(readFileSync(path.join(runtime, 'secret'), 'utf8')).toBe(secret);
});

it('sweeps ended sessions and abandoned drafts, and nothing else', async () => {
  const services = await openServices();
  const folder = path.join(services.runtimePath, 'sessions');
  const live: Jar = {};
  await services.session(live).set('a', 'live');
  await services.session({}).set('a', 'ended');
  await services.store.close();
  const fresh = `${Date.now()}-fresh`;
  writeFiles(folder, { 'drafts/1000-abandoned': '', [`drafts/${fresh}`]: '', 'notes.txt': '' });
  const ended = path.dirname(fileWith(folder, 'ended'));
  for (const old of [ended, path.join(folder, 'notes.txt')]) utimesSync(old, 1, 1);

  const { session } = await services.twin();
  await session(live).get('a');
  await vi.waitFor(() => expect(readdirSync(path.join(folder, 'drafts'))).toEqual([fresh]), { timeout: 20_000 });
  expect([existsSync(ended), existsSync(path.join(folder, 'notes.txt'))]).toEqual([false, true]);
  expect(await session(live).get('a')).toBe('live');
});

it('loses nothing that it acknowledged to processes that share it and are killed as they write', async () => {
  const { runtimePath, state, sessions, security, warnings } = await openServices();
  const jiti = path.join(path.dirname(createRequire(import.meta.url).resolve('jiti/package.json')), 'lib/jiti-cli.mjs');
  const killAfter = async (name: string, writes: number) => {
    const args = [jiti, path.join(import.meta.dirname, 'writer.ts'), runtimePath, name];
    const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
    onTestFinished(() => void child.kill('SIGKILL'));
    const lines: string[] = [];
    createInterface(child.stdout).on('line', (line) => {
      if (lines.push(line) === writes) setTimeout(() => child.kill('SIGKILL'), writes % 7);
    });
    expect(await once(child, 'close')).toEqual([null, 'SIGKILL']);
    return { name, signed: lines[0], acknowledged: Number(lines.at(-1)) };
  };
  const writers = await Promise.all([killAfter('a', 9), killAfter('b', 18), killAfter('c', 27)]);
  const fields = await sessions.read('shared');
  for (const { name, signed, acknowledged } of writers) {
    const value = await state.get<any>(name);
    expect([acknowledged, acknowledged + 1]).toContain(value.count);
    expect(value.padding).toHaveLength(200_000);
    for (let count = 1; count <= acknowledged; count++) expect(fields!.has(`${name}${count}`)).toBe(true);
    // They also raced to create the secret.
    expect(security.unsign(signed)).toBe('same');
  }
  expect(warnings).toEqual([]);
});
