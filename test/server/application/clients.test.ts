import { describe, expect, it } from 'vitest';
import { HttpCache } from '../../../src/index.js';
import { controller, makeApp } from '../../support/app.js';
import { openSite } from './visitor/site.js';

const GUARDED = {
  csrf: false,
  filters: () => ['accessControl'],
  accessRules: () => [{ allow: true, roles: ['@'] }],
  actionIndex: () => 'secret',
};

const openGuarded = (actions = {}) => openSite(actions, {}, { controllerMap: { admin: controller(GUARDED) } });

describe('the status of a redirect', () => {
  it.each([
    ['GET', 302],
    ['POST', 302],
    ['PUT', 303],
    ['PATCH', 303],
    ['DELETE', 303],
  ] as const)('after %s is %i, unless the action chose one', async (method, status) => {
    const { app } = await openGuarded({
      actionGo(this: any) {
        return this.redirect('/');
      },
      actionAgain(this: any) {
        return this.refresh();
      },
      actionChosen(this: any) {
        return this.redirect('/', 302);
      },
    });
    const urls = ['/site/go', '/site/again', '/admin', '/site/chosen'];
    const statuses = (options: object) =>
      Promise.all(urls.map(async (url) => (await app.inject({ url, ...options })).statusCode));
    expect(await statuses({ method })).toEqual([status, status, status, 302]);
    expect(await statuses({ method: 'POST', payload: { _method: method } })).toEqual([status, status, status, 302]);
  });
});

describe('a guest', () => {
  const referer = 'http://localhost/from?a=1';

  it.each([
    [{ 'hx-request': 'true', 'hx-current-url': referer }, 401, 'hx-redirect', '/from?a=1'],
    [{ 'hx-request': 'true', 'hx-current-url': 'http://other.test/from' }, 401, 'hx-redirect', '/'],
    [{ 'hx-request': 'true', 'hx-current-url': 'http://localhost//other.test' }, 401, 'hx-redirect', '/'],
    [{ 'hx-request': 'true', 'hx-current-url': 'http://localhost/site/login' }, 401, 'hx-redirect', '/'],
    [{ 'hx-request': 'true', 'hx-boosted': 'true', referer }, 401, 'hx-redirect', '/admin'],
    [{ 'hx-request': 'true', 'hx-history-restore-request': 'true' }, 302, 'location', '/admin'],
    [{ 'x-turbo-request-id': '1', referer }, 302, 'location', '/admin'],
    [{ 'x-requested-with': 'XMLHttpRequest', referer }, 302, 'x-redirect', '/from?a=1'],
    [{ referer }, 302, 'location', '/'],
  ])('who sends %j gets %i with %s, and comes back to %s', async (sent, status, header, back) => {
    const { app } = await openGuarded();
    const refusal = await app.inject({ url: '/admin', headers: { 'sec-fetch-dest': 'empty', ...sent } });
    expect([refusal.statusCode, refusal.headers[header]]).toEqual([status, '/site/login']);
    const cookies = Object.fromEntries(refusal.cookies.map(({ name, value }) => [name, value]));
    const login = await app.inject({ method: 'POST', url: '/site/login', payload: { id: 1 }, cookies });
    expect(login.headers.location).toBe(back);
  });
});

describe('a 304 that skips its action', () => {
  async function start() {
    const runs: string[] = [];
    const site = controller({
      filters: () => [{ class: HttpCache, etag: () => 1 }],
      async actionIndex() {
        runs.push(this.request.url);
        await this.user.load();
        this.response.headers.add('vary', 'X-Shop');
        return this.render('index', {}, { fragment: 'part' });
      },
    });
    const files = { 'views/site/index.eta': `page <% fragment('part', () => { %>part<% }) %>` };
    return { ...(await makeApp(files, { controllerMap: { site }, user: { findIdentity: () => undefined } })), runs };
  }

  it("has its page's Vary, even from an instance that has not served the page", async () => {
    const [first, second] = [await start(), await start()];
    const { etag, vary } = (await first.get('/')).headers;
    expect(vary).toMatch(/X-Shop.*HX-Request.*Cookie/);
    for (const { get, runs } of [first, second, second]) {
      const { statusCode, headers } = await get('/', { 'if-none-match': etag! });
      expect([statusCode, headers.vary, runs.length]).toEqual([304, vary, 1]);
    }
  });

  it('does not take a page for its part', async () => {
    const { get } = await start();
    const { etag } = (await get('/')).headers;
    expect((await get('/', { 'if-none-match': etag!, 'hx-request': 'true' })).body).toBe('part');
  });
});
