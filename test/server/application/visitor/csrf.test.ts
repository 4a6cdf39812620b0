import Fastify from 'fastify';
import { expect, it, onTestFinished } from 'vitest';
import mullion from '../../../../src/fastify.js';
import { PageCache, VerbFilter } from '../../../../src/index.js';
import { controller } from '../../../support/app.js';
import { failure, makeSite } from '../../../support/site.js';
import { openSite } from './site.js';

const FORM = '<% beginWidget("ActiveForm", { action: "/post/save" }) %><button>Go</button><% endWidget() %>';
const FILES = {
  'views/site/token.eta': '<%= $page.csrfToken %>',
  'views/site/form.eta': FORM,
  'views/site/cached.eta': `<% cache("form", () => { %>${FORM}<% }) %>`,
  'views/site/late.eta': `Sent<% defer(async () => { await new Promise((done) => setTimeout(done, 20)) %>${FORM}<% }) %>`,
  'views/site/link.eta': '<html><head></head><body><a href="/post/save" data-method="delete">Remove</a></body></html>',
  'views/site/confirm.eta': '<a href="/" data-confirm="Sure?">Home</a>',
  'views/site/search.eta': '<% widget("ActiveForm", { method: "get" }) %>',
  'views/site/abroad.eta':
    '<% for (const action of ["https://other.test/", "//other.test/", "/\\\\other.test"]) widget("ActiveForm", { action }) %>',
};

async function open(members = {}, config = {}) {
  const ran: string[] = [];
  const post = controller({
    actionSave: () => 'saved',
    actionHook: () => 'hooked',
    beforeAction: () => void ran.push('before'),
    ...members,
  });
  const actions = {
    filters: () => [PageCache.with({ only: ['whole'] })],
    actionWhole(this: any) {
      return this.render('form');
    },
    actionLate(this: any) {
      return this.stream('late');
    },
  };
  const site = await openSite(actions, FILES, { controllerMap: { post }, ...config });
  return { ...site, ran, token: () => site.text('/site/view?name=token') };
}

it('takes the token from a field or a header, masked anew each time', async () => {
  const { visitor, token } = await open();
  const tokens = [await token(), await token()];
  expect(tokens[0]).toMatch(/^[\w-]+$/);
  expect(tokens[0]).not.toBe(tokens[1]);
  expect(Object.keys(visitor.cookies)).toEqual(['mullion-csrf']);
  expect((await visitor.post('/post/save', { _csrf: tokens[0] })).text).toBe('saved');
  expect((await visitor.post('/post/save', { _csrf: tokens[0], file: new File(['a'], 'a.txt') })).text).toBe('saved');
  expect(
    (await visitor.request('/post/save', { method: 'DELETE', headers: { 'x-csrf-token': tokens[1]! } })).text,
  ).toBe('saved');
});

it('refuses a missing or forged token, says which, and runs nothing', async () => {
  const { visitor, token, ran } = await open({ filters: () => [(chain: any) => (ran.push('filter'), chain.run())] });
  const mine = await token();
  const theirs = (await visitor.newVisitor().get('/site/view?name=token')).text;
  const refusal = async (_csrf: unknown, sender = visitor) => {
    const { status, text } = await sender.post('/post/save', { _csrf });
    return status === 400 && /no CSRF token|without its cookie|token is wrong/.exec(text)?.[0];
  };
  expect([await refusal(undefined), await refusal(mine, visitor.newVisitor())]).toEqual([
    'no CSRF token',
    'without its cookie',
  ]);
  const changedAt = (at: number) =>
    mine.slice(0, at) + String.fromCharCode(mine.charCodeAt(at) + 1) + mine.slice(at + 1);
  for (const forged of [
    theirs,
    changedAt(0),
    changedAt(85),
    visitor.cookies['mullion-csrf'],
    [mine, mine],
    { a: mine },
  ]) {
    expect(await refusal(forged)).toBe('token is wrong');
  }
  for (const method of ['PUT', 'PATCH', 'DELETE'])
    expect((await visitor.request(`/post/save?_csrf=${mine}`, { method })).status).toBe(400);
  expect((await visitor.request('/post/save', { json: null })).status).toBe(400);
  expect(ran).toEqual([]);
});

it('replaces a cookie that is damaged, and every token at a login', async () => {
  const { visitor, token, withCookies } = await open();
  expect((await withCookies({ 'mullion-csrf': 'x' }, '/site/view?name=token')).cookies).toHaveLength(1);
  const old = await token();
  await visitor.post('/site/login', { id: 1 });
  expect((await visitor.post('/post/save', { _csrf: old })).status).toBe(400);
  expect((await visitor.post('/post/save', { _csrf: await token() })).status).toBe(200);
});

it('leaves a 404 and a 405 as they are', async () => {
  const { visitor } = await open({
    filters: () => ['postOnly + save', VerbFilter.with({ actions: { hook: ['GET'] } })],
  });
  const answers = [
    await visitor.post('/nowhere'),
    await visitor.request('/post/save', { method: 'PUT' }),
    await visitor.post('/post/hook'),
    await visitor.post('/post/save'),
  ];
  expect(answers.map(({ status }) => status)).toEqual([404, 405, 405, 400]);
});

it.each([
  [{ csrf: { except: ['hook'] } }, {}, [400, 200]],
  [{ csrf: false }, {}, [200, 200]],
  [{}, { csrf: false }, [200, 200]],
])('is turned off by %j and %j', async (members, config, expected) => {
  const { visitor } = await open(members, config);
  expect([(await visitor.post('/post/save')).status, (await visitor.post('/post/hook')).status]).toEqual(expected);
});

it('refuses to start with an exception for no action', async () => {
  expect((await failure(() => open({ csrf: { except: ['hok'] } }))).message).toMatch('Did you mean "hook"');
});

it.each(['/site/view?name=form', '/site/view?name=cached', '/site/whole', '/site/late'])(
  "is each visitor's own in the form at %s",
  async (url) => {
    const { visitor, logs } = await open();
    for (const each of [visitor, visitor.newVisitor()]) {
      const page = await each.get(url);
      expect(page.headers['cache-control']).toBe('private');
      expect((await page.submit()).text).toBe('saved');
    }
    expect(logs).toEqual([]);
  },
);

it('comes with a data-method link', async () => {
  const page = await (await open()).visitor.get('/site/view?name=link');
  expect(page.text).toMatch(/<meta name="csrf-token" content="[\w-]{86}">\n?<\/head>/);
  expect((await page.click('Remove')).text).toBe('saved');
});

it.each(['confirm', 'search', 'abroad'])('is not in the page "%s"', async (name) => {
  const { visitor } = await open();
  const { status, text } = await visitor.get(`/site/view?name=${name}`);
  expect([status, text.includes('csrf'), visitor.cookies]).toEqual([200, false, {}]);
});

it("leaves a host server's routes alone, and lets their views post to the site", async () => {
  const server = Fastify();
  onTestFinished(() => server.close());
  await server.register(mullion, {
    basePath: makeSite(FILES),
    controllerMap: { post: controller({ actionSave: () => 'saved' }) },
  });
  server.post('/own', (_, reply) => reply.view('site/token'));
  const { statusCode, body: _csrf, cookies } = await server.inject({ method: 'POST', url: '/own' });
  expect(statusCode).toBe(200);
  const sent = { [cookies[0]!.name]: cookies[0]!.value };
  expect((await server.inject({ method: 'POST', url: '/post/save', payload: { _csrf }, cookies: sent })).body).toBe(
    'saved',
  );
});
