import { expect, it, onTestFinished } from 'vitest';
import { appWith } from '../../support/app.js';
import { describeInBrowser, launchBrowser } from '../../support/browser.js';

const DAY = 24 * 60 * 60;
const HOST = 'www.shop.co.uk';
const secure = true;

type Case = [name: string, value: string, options: any, warning?: string, host?: string];

/** Without a host, a case is served from localhost, where browsers take Secure cookies over plain HTTP. */
const CASES: Case[] = [
  ['a', 'x'.repeat(4095), {}],
  ['a', 'x'.repeat(4096), {}, '4097 bytes'],
  ['a', 'é'.repeat(700), {}, '4201 bytes'],
  ['a', 'x'.repeat(4080), { signed: true }, 'too large'],
  ['a', '1', { path: `/${'p'.repeat(1023)}` }],
  ['a', '1', { path: `/${'p'.repeat(1024)}` }, 'more than 1024 bytes'],
  ['a', '1', { path: 'shop' }, 'does not start with "/"'],
  ['a', '1', { sameSite: 'none', secure }],
  ['a', '1', { sameSite: 'none' }, 'SameSite=None needs secure'],
  ['a', '1', { partitioned: true, secure }],
  ['a', '1', { partitioned: true }, 'Partitioned needs secure'],
  ['__Secure-a', '1', { secure, path: '/shop' }],
  ['__Secure-a', '1', {}, '__Secure- needs secure'],
  ['__Host-a', '1', { secure }],
  ['__host-a', '1', {}, '__host- needs secure'],
  ['__Host-a', '1', { secure, path: '/shop' }, 'the path "/" and no domain'],
  ['__Host-a', '1', { secure, domain: 'shop.localhost' }, 'the path "/" and no domain', 'www.shop.localhost'],
  ['__Http-a', '1', { secure }],
  ['__Http-a', '1', { secure, httpOnly: false }, 'needs httpOnly'],
  ['__Host-Http-a', '1', { secure, httpOnly: false }, 'needs httpOnly'],
  ['a', '1', { maxAge: 400 * DAY }],
  ['a', '1', { maxAge: 401 * DAY }, '400 days'],
  ['b', '1', { expires: new Date('2999-01-01') }, '400 days'],
  ['a', '1', { secure }, 'over plain HTTP', HOST],
  ['a', '1', { domain: '.Shop.co.uk' }, undefined, HOST],
  ['a', '1', { domain: 'hop.co.uk' }, 'does not cover', HOST],
  ['a', '1', { domain: 'co.uk' }, 'public suffix', HOST],
];

function siteOfCases() {
  return appWith(function (params) {
    const [name, value, options] = CASES[params.int('case')]!;
    this.response.cookies.set(name, value, options);
    return 'set';
  });
}

it('warns of each cookie that a browser would not keep as it is, and still sends it', async () => {
  const { get, logs } = await siteOfCases();
  for (const [index, [name, , , warning, host = 'localhost']] of CASES.entries()) {
    const { statusCode, cookies } = await get(`/?case=${index}`, { host });
    expect([statusCode, cookies[0]?.name]).toEqual([200, name]);
    const messages = logs.splice(0).map(({ msg }) => msg);
    expect(messages, `case ${index}`).toEqual(warning ? [expect.stringContaining(warning)] : []);
  }
});

it('warns of a long life only once, and of a header that was written by hand', async () => {
  const { get, logs } = await appWith(function () {
    this.response.headers.add('set-cookie', 'a=1; Max-Age=99999999').add('set-cookie', 'b=1; SameSite=None');
  });
  await get('/');
  await get('/');
  expect(logs.map(({ msg }) => /"(.)"/.exec(msg)![1])).toEqual(['a', 'b', 'b']);
});

it.each(['', '/shop'])("finds nothing wrong with Mullion's own cookies under the base URL %j", async (baseUrl) => {
  const config = { trustProxy: true, urlManager: { baseUrl }, user: { findIdentity: (id: any) => ({ id }) } };
  const { get, logs } = await appWith(async function () {
    this.user.returnUrl = `/${'é'.repeat(300)}`;
    await this.user.login({ id: 1 }, { remember: true });
  }, config);
  for (const protocol of ['http', 'https']) {
    const { cookies } = await get(`${baseUrl}/`, { host: HOST, 'x-forwarded-proto': protocol });
    expect(cookies.map(({ name }) => name.split('-').at(-1)).sort()).toEqual(['csrf', 'login', 'return', 'session']);
  }
  expect(logs).toEqual([]);
});

describeInBrowser('Chromium', () => {
  it('keeps as they are just the cookies that get no warning', { timeout: 60_000 }, async () => {
    const { app } = await siteOfCases();
    const server = await app.listen({ host: '127.0.0.1' });
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    // As its own proxy, the site gets the requests for every host.
    const context = await browser.newContext({ proxy: { server, bypass: '<-loopback>' } });
    const page = await context.newPage();
    for (const [index, [, , options, warning, host = 'localhost']] of CASES.entries()) {
      await context.clearCookies();
      expect(await (await page.goto(`http://${host}:${new URL(server).port}/?case=${index}`))!.text()).toBe('set');
      const [cookie] = await context.cookies();
      const end = options.maxAge ? Date.now() / 1000 + options.maxAge : (options.expires ?? -1000) / 1000;
      const isKept = cookie?.path === (options.path ?? '/') && Math.abs(cookie!.expires - end) < DAY / 2;
      expect.soft(isKept, `case ${index}`).toBe(warning === undefined);
    }
  });
});
