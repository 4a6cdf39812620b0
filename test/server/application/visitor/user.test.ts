import { afterEach, describe, expect, it, vi } from 'vitest';
import { AccessControl, Filter, type FilterChain, HttpCache, PageCache } from '../../../../src/index.js';
import { controller } from '../../../support/app.js';
import { failure } from '../../../support/site.js';
import { openSite } from './site.js';

const SESSION = 'mullion-session';
const LOGIN = 'mullion-login';

afterEach(() => void vi.useRealTimers());

describe('logging in', () => {
  it('lasts when it is given an identity without its authKey', async () => {
    const { text, users } = await openSite({
      actionBare() {
        return this.user.login({ id: 1 });
      },
    });
    await text('/site/bare');
    expect(await text('/')).toBe('Ada');
    users[1].authKey = 'second';
    expect(await text('/')).toBe('guest');
  });

  it("gives a new session id, and keeps a guest's values but never another user's", async () => {
    const { visitor, text, withCookies } = await openSite();
    await text('/site/store?note=basket');
    const before = visitor.cookies;
    expect((await visitor.post('/site/login', { id: 1 })).text).toBe('Ada');
    expect([(await withCookies(before)).body, (await withCookies(before, '/site/note')).body]).toEqual([
      'guest',
      'none',
    ]);
    expect(await text('/site/note')).toBe('basket');
    await visitor.post('/site/login', { id: 2 });
    expect([await text('/'), await text('/site/note')]).toEqual(['Bob', 'none']);
  });

  it('ends on the server at logout, for copies of the cookies too', async () => {
    const { visitor, text, withCookies } = await openSite();
    await visitor.post('/site/login?remember=1', { id: 1 });
    const copied = visitor.cookies;
    expect(await text('/site/logout')).toBe('true');
    expect(Object.keys(visitor.cookies)).toEqual(['mullion-csrf']);
    expect((await withCookies(copied)).body).toBe('guest');
  });

  it('outlasts the session only if asked to, and only for so long', async () => {
    const { visitor, withCookies } = await openSite({}, {}, { user: { rememberFor: 1_000 } as any });
    const { headers } = await visitor.post('/site/login?remember=1', { id: 1 }, { follow: false });
    expect(String(headers['set-cookie'])).toMatch(/mullion-login=[\w-]{43}; Max-Age=1000;/);
    const remembered = { [LOGIN]: visitor.cookies[LOGIN] };
    expect((await withCookies({ [LOGIN]: visitor.cookies[SESSION] })).body).toBe('guest');
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 600_000 });
    expect((await withCookies(remembered)).body).toBe('Ada');
    vi.setSystemTime(Date.now() + 600_000);
    expect((await withCookies(remembered)).body).toBe('guest');
    vi.useRealTimers();
    await visitor.post('/site/login', { id: 2 });
    expect([visitor.cookies[LOGIN], (await withCookies(remembered)).body]).toEqual([undefined, 'guest']);
  });

  it.each([
    ['its authKey changes', (users: any) => (users[1].authKey = 'second')],
    ['the user is gone', (users: any) => delete users[1]],
  ])('ends when %s', async (_, change) => {
    const { visitor, text, users } = await openSite();
    await visitor.post('/site/login?remember=1', { id: 1 });
    change(users);
    expect(await text('/')).toBe('guest');
  });

  it('returns only to a URL on the site', async () => {
    const { app } = await openSite();
    const target = async (url: string) => {
      const cookies = { 'mullion-return': url };
      return (await app.inject({ method: 'POST', url: '/site/login', payload: { id: 1 }, cookies })).headers.location;
    };
    expect(await target('/post/7?a=b')).toBe('/post/7?a=b');
    for (const url of [
      '//other.test',
      '/\\other.test',
      '/\t/other.test',
      'https://other.test',
      'javascript:1',
      '@app',
      '',
    ]) {
      expect(await target(url), url).toBe('/');
    }
  });

  it('refuses to answer before it is loaded, even for a guest', async () => {
    const { get, logs } = await openSite({
      actionEager() {
        return this.user.isGuest;
      },
    });
    expect((await get('/site/eager')).statusCode).toBe(500);
    expect(logs[0].err.message).toMatch('user.isGuest was used before the user was loaded');
  });
});

describe('$user', () => {
  const files = {
    'views/layouts/main.eta':
      '<title><%= $page.title %></title><%= $user.isGuest ? "Log in" : $user.identity.name %>: <%= $content %>',
    'views/site/page.eta': '<% $page.title = $user.id ?? "none" %><% if ($user.can("admin")) { %>tools<% } %>',
    'views/site/bare.eta': '<% layout(false) %>bare',
    'views/site/varied.eta':
      '<% cache("box", { vary: ["user"] }, () => { %><%= $user.id %>-<%= ++$app.params.runs %><% }) %>',
    'views/site/leak.eta': '<% cache("box", () => { %><%= $user.id %><% }) %>',
    'views/site/sly.eta': '<% cache("box", () => { %><%= this.session.get("note") %><% }) %>',
  };

  it('is plain values in a template, and is looked up once, and only if used', async () => {
    const { visitor, text, lookUps } = await openSite({}, files);
    expect(await text('/site/view?name=page')).toBe('<title>none</title>Log in: ');
    await visitor.post('/site/login', { id: 1 });
    lookUps.length = 0;
    expect([await text('/site/plain'), lookUps.length]).toEqual(['plain', 0]);
    expect([await text('/site/view?name=page'), lookUps.length]).toEqual(['<title>1</title>Ada: tools', 1]);
  });

  it('has a cached region of its own, which starts no session', async () => {
    const { visitor, text } = await openSite({ layout: false }, files, { params: { runs: 0 } });
    const twice = async () => [await text('/site/view?name=varied'), await text('/site/view?name=varied')];
    expect([await twice(), visitor.cookies]).toEqual([['-1', '-1'], {}]);
    await visitor.post('/site/login', { id: 1 });
    expect(await twice()).toEqual(['1-2', '1-2']);
    await visitor.post('/site/login', { id: 2 });
    expect(await twice()).toEqual(['2-3', '2-3']);
  });

  it.each(['/site/view?name=leak', '/site/view?name=sly', '/'])(
    'is refused in what %s shares with others',
    async (url) => {
      const { get, logs } = await openSite({ filters: () => [PageCache.with({ only: ['index'] })] }, files);
      expect((await get(url)).statusCode).toBe(500);
      expect(JSON.stringify(logs)).toMatch('MULLION_PERSONAL_IN_CACHE');
    },
  );
});

describe('accessControl', () => {
  const rbac = {
    roles: { author: ['editOwn'], admin: ['author', 'edit'] },
    permissions: { edit: [], editOwn: { includes: ['edit'], rule: (user: any, { owner }: any) => user.id === owner } },
  };
  const guarded = (members: object, config = {}) => {
    const post = controller({ csrf: false, actionView: () => 'ok', actionEdit: () => 'ok', ...members });
    return openSite({}, {}, { rbac, controllerMap: { post }, ...config });
  };
  const withRules = (...rules: any[]) => guarded({ filters: () => ['accessControl'], accessRules: () => rules });

  it.each([
    [[], [302, 403, 403]],
    [[{ allow: true }], [200, 200, 200]],
    [[{ allow: true, users: ['?'] }], [200, 403, 403]],
    [[{ allow: true, roles: ['@'] }], [302, 200, 200]],
    [[{ allow: true, users: ['2', 'undefined'] }], [302, 403, 200]],
    [[{ allow: true, roles: ['author'] }], [302, 200, 200]],
    [[{ allow: true, roles: [] }], [302, 403, 403]],
    [[{ allow: true, roles: ['edit'], params: async () => ({ owner: 2 }) }], [302, 200, 200]],
    [[{ allow: true, roles: ['edit'], params: () => ({ owner: 3 }) }], [302, 200, 403]],
    [[{ allow: true, actions: ['view'] }], [302, 403, 403]],
    [[{ allow: true, verbs: ['post'] }], [302, 403, 403]],
    [[{ allow: true, when: async () => false }], [302, 403, 403]],
    [
      [
        { allow: false, users: [1] },
        { allow: true, users: ['*'] },
      ],
      [200, 403, 200],
    ],
  ])('under %j answers a guest, an admin and an author with %j', async (rules, expected) => {
    const { visitor } = await withRules(...rules);
    const statuses = [];
    for (const id of [undefined, 1, 2]) {
      await visitor.post('/site/login', { id }, { follow: false });
      statuses.push((await visitor.get('/post/edit', { follow: false })).status);
    }
    expect(statuses).toEqual(expected);
  });

  it('is not got round by HEAD or _method', async () => {
    const { app } = await withRules({ allow: false, verbs: ['GET', 'POST'] }, { allow: true });
    const status = async (method: any, payload?: object) =>
      (await app.inject({ method, url: '/post/edit', payload })).statusCode;
    expect([await status('HEAD'), await status('POST', { _method: 'PUT' }), await status('PUT')]).toEqual([
      302, 303, 200,
    ]);
  });

  it('sends a guest to log in and back, once, without starting a session', async () => {
    const { visitor } = await guarded({
      filters: () => [AccessControl.with({ rules: [{ allow: true, users: ['@'] }] })],
    });
    expect((await visitor.get('/post/edit?id=7')).url).toBe('/site/login');
    await visitor.post('/post/view');
    await visitor.get('/post/view', { headers: { 'sec-fetch-dest': 'image' } });
    expect((await visitor.get('/post/view', { headers: { accept: 'application/json' } })).status).toBe(403);
    expect(visitor.cookies[SESSION]).toBeUndefined();
    expect((await visitor.post('/site/login', { id: 1 })).url).toBe('/post/edit?id=7');
    expect((await visitor.post('/site/login', { id: 1 })).url).toBe('/');
  });

  it("lets a site's own filter refuse in the same way, even if it forgets to return the answer", async () => {
    const actionEdit = vi.fn();
    class Closed extends Filter {
      async preFilter(chain: FilterChain) {
        await chain.controller.user.load();
        chain.denyAccess();
      }
    }
    const { visitor } = await guarded({ filters: () => [Closed], actionEdit });
    const part = await visitor.get('/post/edit', { headers: { 'hx-request': 'true' } });
    expect([part.status, part.headers['hx-redirect']]).toEqual([401, '/site/login']);
    expect((await visitor.get('/post/edit?id=7')).url).toBe('/site/login');
    const back = await visitor.post('/site/login', { id: 1 });
    expect([back.url, back.status]).toEqual(['/post/edit?id=7', 403]);
    expect(actionEdit).not.toHaveBeenCalled();
  });

  it('answers 403 rather than redirect in a circle, or to nowhere', async () => {
    const closed = { filters: () => ['accessControl'], accessRules: () => [] };
    expect((await (await openSite(closed)).visitor.get('/')).status).toBe(403);
    expect((await (await guarded(closed, { user: { loginRoute: false } })).get('/post/edit')).statusCode).toBe(403);
  });

  it.each([
    [{ allow: true, role: ['admin'] }, 'Did you mean "roles"'],
    [{ allow: true, roles: ['admn'] }, 'Did you mean "admin"'],
    [{ allow: true, roles: undefined }, 'must be a list'],
    [{ allow: false, actions: ['edti'] }, 'Did you mean "edit"'],
    [{ allow: false, verbs: ['PSOT'] }, 'HTTP methods'],
    [{ users: ['@'] }, 'true or false'],
  ])('refuses to start with the rule %j', async (rule, message) => {
    expect((await failure(() => withRules(rule))).message).toMatch(message);
  });

  it('refuses to start with rules and no filter, or a filter and no rules', async () => {
    expect((await failure(() => guarded({ accessRules: () => [] }))).message).toMatch('guards nothing');
    expect((await failure(() => guarded({ filters: () => ['accessControl'] }))).message).toMatch('accessRules()');
  });
});

it('gets no 304 for a page that was kept before a login or a logout', async () => {
  const { app, visitor } = await openSite({ filters: () => [HttpCache.with({ etag: () => 1, only: ['index'] })] });
  let etag = '"none"';
  const revisit = async () => {
    const answer = await app.inject({ url: '/', cookies: visitor.cookies as any, headers: { 'if-none-match': etag } });
    etag = answer.headers.etag as string;
    return answer.statusCode === 304 ? 304 : answer.body;
  };
  expect([await revisit(), await revisit()]).toEqual(['guest', 304]);
  await visitor.post('/site/login', { id: 1 });
  expect([await revisit(), await revisit()]).toEqual(['Ada', 304]);
  await visitor.get('/site/logout');
  expect(await revisit()).toBe('guest');
});
