import { existsSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { createApp } from '../../../../src/index.js';
import { failure, makeSite } from '../../../support/site.js';
import { delay } from '../../../support/views.js';
import { openSite } from './site.js';

describe('the session', () => {
  it('sets no cookie, and makes no folder, for a visitor who stores nothing', async () => {
    const view = '<%= $user.isGuest %> <%= $session.getFlash("a") %>';
    const { get, basePath } = await openSite({}, { 'views/site/page.eta': view });
    for (const url of ['/', '/site/note', '/site/view?name=page', '/site/logout', '/missing']) {
      expect((await get(url)).headers['set-cookie'], url).toBeUndefined();
    }
    expect(existsSync(path.join(basePath, 'runtime'))).toBe(false);
  });

  it('outlives the application', async () => {
    const first = await openSite();
    await first.text('/site/store?note=kept');
    await first.app.close();
    const second = await openSite({}, {}, { runtimePath: first.app.runtimePath });
    expect((await second.withCookies(first.visitor.cookies, '/site/note')).body).toBe('kept');
  });

  it.each([
    [{}, {}, /^mullion-session=[\w-]{43}; Path=\/; HttpOnly; SameSite=Lax$/],
    [{}, { 'x-forwarded-proto': 'https' }, /^mullion-session=.*HttpOnly; SameSite=Lax$/],
    [{ trustProxy: true }, { 'x-forwarded-proto': 'https' }, /^__Host-mullion-session=.*Path=\/; HttpOnly; Secure/],
    [{ id: 'my shop', urlManager: { baseUrl: '/shop' } }, {}, /^my_shop-session=.*Path=\/shop;/],
  ])('names and scopes its cookie under %j with %j', async (config: any, headers: any, expected) => {
    const { get } = await openSite({}, {}, config);
    const base = config.urlManager?.baseUrl ?? '';
    const cookie = String((await get(`${base}/site/store?note=a`, headers)).headers['set-cookie']);
    expect(cookie).toMatch(expected);
    expect((await get(`${base}/site/note`, { ...headers, cookie: cookie.split(';')[0] })).body).toBe('a');
  });

  it('takes a tampered cookie for none, at no cost to its owner', async () => {
    const { text, visitor, withCookies, logs } = await openSite();
    await text('/site/store?note=mine');
    const id = visitor.cookies['mullion-session']!;
    for (const forged of [(id[0] === 'a' ? 'b' : 'a') + id.slice(1), `${id}a`, '../..', '%', 'x'.repeat(3_000)]) {
      expect((await withCookies({ 'mullion-session': forged }, '/site/note')).body).toBe('none');
      expect((await withCookies({ 'mullion-session': forged }, '/site/store?note=theirs')).statusCode).toBe(200);
    }
    expect([await text('/site/note'), logs]).toEqual(['mine', []]);
  });

  it('keeps what used it out of shared caches', async () => {
    const { get } = await openSite({
      init() {
        if (this.request.query.shared) this.response.headers.set('cache-control', 'public, max-age=5, s-maxage=60');
      },
    });
    const caching = async (url: string) => get(url).then(({ headers }) => [headers['cache-control'], headers.vary]);
    expect(await caching('/site/plain')).toEqual([undefined, undefined]);
    expect(await caching('/site/note')).toEqual(['private', 'Cookie']);
    expect(await caching('/site/note?shared=1')).toEqual(['public, max-age=5, s-maxage=60', 'Cookie']);
    expect(await caching('/site/store?note=a&shared=1')).toEqual(['private, max-age=5', 'Cookie']);
  });

  it('finishes a write that nobody waits for, and shows a flash message once', async () => {
    const actionSave = function (this: any) {
      void this.session.setFlash('success', '<Saved>');
      return this.redirect('/site/view?name=page');
    };
    const { text } = await openSite({ actionSave }, { 'views/site/page.eta': '[<%= $session.getFlash("success") %>]' });
    expect([await text('/site/save'), await text('/site/view?name=page')]).toEqual(['[&lt;Saved&gt;]', '[]']);
  });

  it('fails the request for a failed write, unless the action has dealt with it', async () => {
    const { get, logs } = await openSite({
      async actionForgets() {
        void this.session.set('a', () => 1);
        await delay(5);
        return 'done';
      },
      async actionCatches() {
        return (await failure(() => this.session.set('a', () => 1))).code;
      },
    });
    expect((await get('/site/catches')).body).toBe('MULLION_BAD_VALUE');
    expect((await get('/site/forgets')).statusCode).toBe(500);
    expect(logs.map(({ err }) => err.code)).toEqual(['MULLION_BAD_VALUE']);
  });

  it('says so when it would have to start after the headers have gone', async () => {
    const view = 'Sent <%= new Promise((done) => setTimeout(done, 20)).then(() => $session.set("a", 1)) %>';
    const actionLate = function (this: any) {
      return this.stream('page');
    };
    const { get, logs } = await openSite({ actionLate }, { 'views/site/page.eta': view });
    expect((await get('/site/late')).body).toMatch('Sent');
    expect(logs.map(({ err }) => err.message)).toEqual([expect.stringContaining('the headers have been sent')]);
  });

  it('remembers URLs by name', async () => {
    const { text } = await openSite(
      {
        actionBack: async function () {
          return [await this.url.previous(), await this.url.previous('list'), await this.url.previous('no')];
        },
      },
      { 'views/site/page.eta': '<% $url.remember(); $url.remember($url("post/index"), "list") %>' },
    );
    await text('/site/view?name=page');
    expect(JSON.parse(await text('/site/back'))).toEqual(['/site/view?name=page', '/post/index', null]);
  });
});

describe('signed cookies', () => {
  const actions = {
    actionSign(this: any) {
      this.response.cookies.set('plan', 'free; ü', { signed: true }).set('plain', 'kept');
    },
    actionRead(this: any) {
      return [this.request.signedCookie('plan'), this.request.signedCookie('role')];
    },
  };

  it('are read back unless they were changed or renamed', async () => {
    const { text, visitor, withCookies } = await openSite(actions);
    await text('/site/sign');
    const { plan } = visitor.cookies;
    expect((await withCookies({ plan, role: plan }, '/site/read')).json()).toEqual(['free; ü', null]);
    expect((await withCookies({ plan: plan!.replace('free', 'gold'), role: 'admin' }, '/site/read')).json()).toEqual([
      null,
      null,
    ]);
  });

  it('name a damaged secret in the log, and cost no other cookie', async () => {
    const { visitor, logs, text } = await openSite(actions, { 'runtime/secret': 'oops' });
    expect((await visitor.get('/site/sign')).status).toBe(500);
    expect(logs.map(({ err }) => err.message)).toEqual([expect.stringMatching(/runtime.secret is damaged/)]);
    expect([visitor.cookies, await text('/site/store?note=a')]).toEqual([{ plain: 'kept' }, 'stored']);
  });
});

it.each([
  [{ store: 'redis://127.0.0.1:1' }, /"secret" is required with "store"/],
  [{ store: 'http://user:hunter2@127.0.0.1', secret: 's'.repeat(32) }, /^(?!.*hunter2).*"store" must be a URL/],
  [{ secret: 'short' }, /at least 32 characters/],
  [{ secret: [] }, /at least 32 characters/],
  [{ session: { timout: 5 } }, /Did you mean "timeout"/],
  [{ session: { timeout: '5' } }, /number of seconds/],
  [{ cache: { maxBytes: 0 } }, /cache.maxBytes/],
  [{ user: {} }, /user.findIdentity/],
  [{ user: { findIdentity() {}, loginRoute: 'site/signin' } }, /user.loginRoute is "site\/signin"/],
  [{ csrf: 'off' }, /true or false/],
])('refuses to start with %j', async (config: any, message) => {
  expect((await failure(() => createApp({ basePath: makeSite(), ...config }))).message).toMatch(message);
});
