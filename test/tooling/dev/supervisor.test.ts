import { get } from 'node:http';
import { expect, it, vi } from 'vitest';
import { isOwnHost } from '../../../src/tooling/dev/own-host.js';
import { controllerFile, makeApp } from '../../support/app.js';
import { run } from '../../support/cli.js';
import { makeSite, writeFiles } from '../../support/site.js';

const FILE = 'controllers/SiteController.ts';
const controller = (word: string) =>
  controllerFile(`actionIndex() { return '${word}'; }
    actionPage() { return this.render('page'); }
    actionWho() { return { pid: process.pid, ip: this.request.ip }; }
    actionEcho() { return this.request.body; }
    actionFail() { throw new Error('In the code'); }
    actionCrash() { setTimeout(() => { throw new Error('Out of the blue'); }); return new Promise(() => {}); }
    async actionSlow() { console.log('working'); await new Promise((done) => setTimeout(done, 1000)); return '${word}'; }`);

async function start() {
  const root = makeSite({
    'mullion.config.js': 'export default { csrf: false };',
    [FILE]: controller('first'),
    'views/site/page.eta': '<!doctype html><p>Page',
  });
  const server = run(['dev', root]);
  const address = await server.address();
  const text = async (path = '', init = {}) => (await fetch(address + path, init)).text();
  const raw = (path: string, headers: Record<string, string>) =>
    new Promise<string>((resolve) =>
      get(address + path, { headers }, async (answer) =>
        resolve(`${answer.statusCode} ${(await answer.toArray()).join('')}`),
      ),
    );
  return { root, server, address, text, raw };
}

function isRunning(pid: number) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

it('loses no request during a restart, and does not restart for what a site writes', async () => {
  const { root, server, text } = await start();
  const slow = text('site/slow');
  await server.printed(/working/);
  writeFiles(root, { 'out/.mullion-build.json': '', 'out/_assets/a.js': '' });
  writeFiles(root, { 'runtime/a.js': '', 'site.sqlite': '', 'data.json': '', [FILE]: controller('second') });
  await server.printed(/Restarting/);
  const post = { method: 'POST', body: '{"a":1}', headers: { 'content-type': 'application/json' } };
  const answers = await Promise.all([slow, text('site/echo', post), ...Array.from({ length: 20 }, () => text())]);
  expect(answers).toEqual(['first', '{"a":1}', ...Array(20).fill('second')]);
  expect(new Set(server.seen.out.match(/Restarting.*/g))).toEqual(new Set([`Restarting for ${FILE}`]));
});

it('shows a crash, and starts again for the next request', async () => {
  const { text } = await start();
  expect(await text('site/crash')).toContain('<h1>Out of the blue</h1>');
  expect(await text()).toBe('first');
});

it('adds its script to pages alone, and keeps the tools from foreign hosts', async () => {
  const { raw } = await start();
  const navigating = { 'sec-fetch-dest': 'document' };
  expect(await raw('site/page', navigating)).toMatch(/^200 <!doctype html><script [^>]*><\/script><p>Page$/);
  expect(await raw('site/page', { 'sec-fetch-dest': 'empty' })).toBe('200 <!doctype html><p>Page');
  expect(await raw('site/who', navigating)).toMatch(/^200 \{"pid":\d+,"ip":"127\.0\.0\.1"\}$/);
  for (const path of ['_mullion/widgets', '%5Fmullion/last', '_mullion/frame', '_mullion/reload']) {
    expect(await raw(path, { host: 'rebound.example' })).toMatch(/^403 /);
  }
  expect(await raw('_mullion/frame?show=system/../site/page', {})).toMatch(/^404 /);
});

it('shows errors to its own hosts alone, and logs them for people', async () => {
  const { root, server, raw } = await start();
  const foreign = { host: 'rebound.example' };
  expect(await raw('site/fail', {})).toContain('In the code');
  for (const accept of ['text/html', 'application/json']) {
    expect(await raw('site/fail', { ...foreign, accept })).toMatch(/^500 (?![^]*In the code)/);
  }
  await vi.waitFor(() => expect(server.seen.err).toMatch(/^\d\d:\d\d:\d\d error \[req-1\] The request failed/m));
  writeFiles(root, { [FILE]: `throw new Error('In the code');` });
  await server.printed(/Restarting/);
  expect(await raw('', {})).toContain('In the code');
  expect(await raw('', foreign)).toMatch(/^500 The site is not running\. [^<]*$/);
});

it.each(['SIGTERM', 'Ctrl-C', 'SIGKILL'])('leaves no process behind after %s', async (how) => {
  const { server, text } = await start();
  const { pid } = JSON.parse(await text('site/who'));
  const slow = text('site/slow').catch(() => 'cut short');
  await server.printed(/working/);
  if (how === 'Ctrl-C') process.kill(-server.child.pid!, 'SIGINT');
  else server.child.kill(how as NodeJS.Signals);
  expect(await slow).toBe(how === 'SIGKILL' ? 'cut short' : 'first');
  // The site's process shares the command's output, which closes only when both are gone.
  expect(await server.ended).toMatchObject({ code: how === 'SIGKILL' ? null : 0, err: '' });
  if (how !== 'SIGKILL') await vi.waitUntil(() => !isRunning(pid));
});

it('has no tools outside debug', async () => {
  const { get } = await makeApp();
  for (const path of ['widgets', 'last', 'reload']) expect((await get(`/_mullion/${path}`)).statusCode).toBe(404);
});

it.each([
  ['localhost:3000', true],
  ['shop.localhost', true],
  ['[::1]:80', true],
  ['192.168.1.4', true],
  ['Allowed.test:1', true],
  ['localhost.example', false],
  ['127.0.0.1.example', false],
  ['notlocalhost', false],
  [undefined, false],
])('takes the host %s for its own: %s', (host, own) => expect(isOwnHost(host, ['', 'allowed.test'])).toBe(own));
