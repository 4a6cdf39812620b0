import path from 'node:path';
import { gzipSync } from 'node:zlib';
import fastifyStatic from '@fastify/static';
import Fastify from 'fastify';
import { describe, expect, it, onTestFinished } from 'vitest';
import mullion from '../../../src/fastify.js';
import { controller, makeApp } from '../../support/app.js';
import { makeSite, writeFiles } from '../../support/site.js';
import { head, openSocket } from '../../support/socket.js';

const FILES = {
  'uploads/a.txt': '0123456789',
  'uploads/ä #?%20+.txt': 'odd',
  'uploads/.env': 'secret',
  'uploads/.git/config': 'secret',
  'uploads/deep/.key': 'secret',
  'uploads/deep/b.txt': 'b',
  'secret.txt': 'secret',
  'built/app.js': 'plain',
  'built/app.js.gz': gzipSync('packed'),
  'built/index.html': 'built home',
  'built/guide/index.html': 'guide',
  'built/about.html': 'about',
  'built/robots.txt': 'built robots',
  'public/robots.txt': 'public robots',
  'themes/night/views/system/error404.eta': 'night 404',
};
const UPLOADS = { root: 'uploads', prefix: '/uploads' };
const controllerMap = {
  site: controller({ actionIndex: () => 'home' }),
  uploads: controller({ actionNew: () => 'form' }),
};
const open = (mounts: any, more = {}) => makeApp(FILES, { static: mounts, theme: 'night', controllerMap, ...more });

it('serves each folder with its own options, and nosniff', async () => {
  const { get } = await open(
    [
      { ...UPLOADS, maxAge: '1h' },
      { root: '@built', prefix: 'app/', preCompressed: true, immutable: true, maxAge: 1000 },
    ],
    { aliases: { '@built': 'built' } },
  );
  expect(await get('/uploads/a.txt?v=1')).toMatchObject({
    body: '0123456789',
    headers: { 'cache-control': 'public, max-age=3600', 'x-content-type-options': 'nosniff' },
  });
  expect((await get(`/uploads/${encodeURIComponent('ä #?%20+.txt')}`)).body).toBe('odd');
  expect((await get('/app/app.js')).body).toBe('plain');
  expect(await get('/app/app.js', { 'accept-encoding': 'br, gzip' })).toMatchObject({
    rawPayload: FILES['built/app.js.gz'],
    headers: { 'content-encoding': 'gzip', vary: 'accept-encoding', 'cache-control': 'public, max-age=1, immutable' },
  });
  expect((await get('/app/guide/', { 'accept-encoding': 'gzip' })).body).toBe('guide');
});

it('answers ranges, HEAD and conditions on a socket, also with compression on', async () => {
  const { app, basePath } = await open([UPLOADS], { compress: true });
  writeFiles(basePath, { 'uploads/long.txt': '0123456789'.repeat(500) });
  const url = `${await app.listen({ host: '127.0.0.1' })}/uploads/long.txt`;
  const part = await fetch(url, { headers: { range: 'bytes=2-2001', 'accept-encoding': 'gzip' } });
  expect([part.status, part.headers.get('content-encoding'), (await part.text()).length]).toEqual([206, null, 2000]);
  const { headers } = await fetch(url, { method: 'HEAD', headers: { 'accept-encoding': 'identity' } });
  expect(headers.get('content-length')).toBe('5000');
  const again = await fetch(url, { headers: { 'if-none-match': headers.get('etag')!, 'cache-control': 'max-age=0' } });
  expect(again.status).toBe(304);
  const beyond = await fetch(url, { headers: { range: 'bytes=9000-' } });
  expect([beyond.status, beyond.headers.get('content-range')]).toEqual([416, 'bytes */5000']);
});

it("gives the theme's 404 page for a miss, a hidden file and a way out, however they are spelt", async () => {
  const { app, logs } = await open([UPLOADS, { root: 'uploads' }]);
  const address = await app.listen({ host: '127.0.0.1' });
  const names = ['none.txt', 'deep/', 'a.txt/x', 'x'.repeat(300), '.env', '%2eenv', '%2Egit/config', '%252eenv'];
  names.push('deep/.key', 'deep%2f.key', 'deep%5c.key', 'deep/../.env', '../secret.txt', '%2e%2e/secret.txt');
  for (const name of [...names, '..%2fsecret.txt', 'deep%2fb.txt', 'deep//b.txt']) {
    for (const prefix of ['/uploads/', '/']) {
      const { answer } = await openSocket(address, head(`GET ${prefix}${name}`, 'Connection: close'));
      expect(await answer, prefix + name).toMatch(/^HTTP\/1.1 404[^]*night 404$/);
    }
  }
  expect(logs).toEqual([]);
});

it("shares a prefix with the site's routes and public files", async () => {
  const { app, get } = await open([
    UPLOADS,
    { root: 'built', extensions: ['html'], redirect: true },
    { root: 'uploads' },
  ]);
  const urls = ['/', '/robots.txt', '/app.js', '/guide/', '/about', '/a.txt', '/uploads/new', '/nothing'];
  const bodies = await Promise.all(urls.map(async (url) => (await get(url)).body));
  expect(bodies).toEqual(['home', 'public robots', 'plain', 'guide', 'about', '0123456789', 'form', 'night 404']);
  expect((await get('/guide?x=1')).headers.location).toBe('/guide/?x=1');
  expect((await app.inject({ method: 'DELETE', url: '/app.js' })).statusCode).toBe(404);
});

it('serves a folder that appears later, below baseUrl', async () => {
  const { get, basePath, logs } = await open(
    { root: '@runtime/new', prefix: '/new' },
    { urlManager: { baseUrl: '/my shop' } },
  );
  expect((await get('/my%20shop/new/c.txt')).body).toBe('night 404');
  writeFiles(basePath, { 'runtime/new/c.txt': 'c' });
  expect((await get('/my%20shop/new/c.txt')).body).toBe('c');
  expect([(await get('/new/c.txt')).statusCode, logs]).toEqual([404, []]);
});

it('lists a folder without its hidden files', async () => {
  const { get, logs } = await open([{ ...UPLOADS, list: true, index: false }]);
  for (const url of ['/uploads/deep/', '/uploads/deep'])
    expect((await get(url)).json()).toEqual({ dirs: [], files: ['b.txt'] });
  expect(logs).toEqual([]);
});

it("follows allowedPath, and survives a throw in the site's functions", async () => {
  const fail = () => {
    throw new Error('Broken');
  };
  const { get, logs } = await open([
    { ...UPLOADS, allowedPath: (name: string) => name !== '/a.txt' },
    { root: 'uploads', prefix: '/one', allowedPath: fail },
    { root: 'uploads', prefix: '/two', setHeaders: fail },
  ]);
  const urls = ['/uploads/a.txt', '/uploads/deep/b.txt', '/one/a.txt', '/two/a.txt'];
  expect(await Promise.all(urls.map(async (url) => (await get(url)).statusCode))).toEqual([404, 200, 500, 500]);
  expect(logs.map(({ err }) => err.message)).toEqual(['Broken', 'Broken']);
});

it('sends nothing if allowedPath is async', async () => {
  const { get, logs } = await open([{ ...UPLOADS, allowedPath: () => Promise.resolve(false) }]);
  expect((await get('/uploads/a.txt')).statusCode).toBe(500);
  expect(logs[0].err.message).toContain('allowedPath" cannot be async');
});

it("warns of a root that holds the site's own code", async () => {
  const { logs } = await open([UPLOADS, { root: '.', prefix: '/all' }]);
  expect(logs.map(({ msg }) => msg)).toEqual([expect.stringContaining('"static[1].root" holds the site itself')]);
});

it('warns of dotfiles: "allow", and hides them still', async () => {
  const { get, logs } = await open([{ ...UPLOADS, dotfiles: 'allow' }]);
  expect((await get('/uploads/.env')).statusCode).toBe(404);
  expect(logs[0].msg).toContain('no hidden file is ever served');
});

it.each([
  [[{ prefix: '/x' }], /static\[0\]\.root/],
  [['uploads'], /static\[0\].*\{ root, prefix \}/],
  [[{ root: 'secret.txt' }], /static\[0\].*must be a directory/],
  [[{ root: 'uploads', prefix: '/:id' }], /static\[0\]\.prefix/],
  [[{ root: 'uploads', maxage: 1 }], /Did you mean "maxAge"/],
  [[{ root: '@uplods' }], /no alias "@uplods"/],
])('refuses %j', async (mounts, message) => {
  await expect(open(mounts)).rejects.toThrow(message);
});

describe.each(['', '/site'])('in a host that has @fastify/static, at the prefix "%s"', (prefix) => {
  it.each(['before', 'after'])('works when that comes %s', async (order) => {
    const basePath = makeSite({ ...FILES, 'host/own.txt': 'own' });
    const fastify = Fastify();
    onTestFinished(() => fastify.close());
    const steps = [
      () => fastify.register(fastifyStatic, { root: path.join(basePath, 'host') }),
      () => fastify.register(mullion, { basePath, prefix, theme: 'night', static: [UPLOADS, { root: 'built' }] }),
    ];
    for (const step of order === 'before' ? steps : steps.reverse()) await step();
    fastify.get('/sent', (_, reply) => reply.sendFile('own.txt'));
    const urls = ['/own.txt', '/sent', ...['/uploads/a.txt', '/uploads/none', '/app.js'].map((url) => prefix + url)];
    const bodies = await Promise.all(urls.map(async (url) => (await fastify.inject(url)).body));
    expect(bodies).toEqual(['own', 'own', '0123456789', 'night 404', 'plain']);
  });
});
