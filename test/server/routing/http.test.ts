import { type IncomingHttpHeaders, request } from 'node:http';
import { describe, expect, onTestFinished, test } from 'vitest';
import { createApp } from '../../../src/index.js';
import { makeSite } from '../../support/site.js';

const controller = (body: string) => `import { Controller } from 'mullion';
export default class extends Controller { ${body} }`;

const FILES = {
  'controllers/SiteController.js': controller(`actionIndex() { return 'home'; }`),
  'controllers/PostController.js': controller(`
    actionView(params) { return this.render('view', { id: params.int('id'), page: params.int('page', 1) }); }
    actionEcho(params) { return params.all(); }
    actionLink() { return { url: this.url('view', { id: 1 }, { absolute: true }) }; }
    actionGo(params) { return this.redirect({ route: '/' + params.string('to') }); }`),
  'views/post/view.eta': `<a href="<%= $url('view', { id: id + 1, a: 1, b: 2 }, { anchor: 'top' }) %>">
<a href="<%= $url('@start') %>"><a href="<%= $url.current({ page: page + 1 }) %>">
<a href="<%= $url.canonical() %>"><a href="<%= $url.home() %>"><a href="<%= $url.to('@web/logo.gif') %>">`,
  'modules/shop/controllers/CartController.js': controller(`
    actionView() { return ['', 'pay', 'item/list', '/post/echo'].map((route) => this.url(route)); }`),
};
const RULES = { '': 'site/index', 'post/<id:\\d+>': 'post/view', 'tag/<name>': 'post/echo' };

/** Sends over a real socket, since `inject` and `fetch` tidy a path before they send it. */
async function serve(urlManager = {}, config = {}) {
  const app = await createApp({
    basePath: makeSite(FILES),
    aliases: { '@start': '/site/index' },
    urlManager: { rules: RULES, ...urlManager },
    ...config,
  });
  onTestFinished(() => app.close());
  const { port } = new URL(await app.listen({ port: 0, host: '127.0.0.1' }));
  return (path: string, headers = {}, method = 'GET') =>
    new Promise<{ status?: number; headers: IncomingHttpHeaders; body: string }>((resolve, reject) => {
      const options = { host: '127.0.0.1', port, path, method, headers: { host: 'site.test', ...headers } };
      request(options, async (response) => {
        resolve({ status: response.statusCode, headers: response.headers, body: (await response.toArray()).join('') });
      })
        .on('error', reject)
        .end();
    });
}

const links = (page: string) => [...page.matchAll(/href="(.*?)"/g)].map(([, href]) => href.replaceAll('&amp;', '&'));

test('a faulty request gets 400, and the next one is answered', async () => {
  const send = await serve({}, { limits: { fields: 50 } });
  const faulty = [
    '/tag/100%',
    '/tag/%zz',
    '/tag/caf%E9',
    '/?q=%',
    '/?q=%E9',
    `/?a${'[b]'.repeat(11)}=1`,
    `/?${'a=1&'.repeat(51)}`,
  ];
  for (const path of faulty) expect((await send(path)).status, path).toBe(400);
  expect((await send('/')).body).toBe('home');
});

test('an action gets values decoded once, and nested', async () => {
  const send = await serve();
  const { body } = await send('/tag/a%2Fb+%2525?t[]=1&t[]=2&name=query');
  expect(JSON.parse(body)).toEqual({ name: 'a/b+%25', t: ['1', '2'] });
});

test('strict parsing hides an action with no rule', async () => {
  const [lax, strict] = [await serve(), await serve({ strict: true })];
  expect([(await lax('/post/echo')).status, (await strict('/post/echo')).status]).toEqual([200, 404]);
});

test.each([
  ['GET', '/post//7/?a=1', 301, '/post/7?a=1'],
  ['POST', '/post/7/', 308, '/post/7'],
  ['GET', '//evil.test/', 301, '/evil.test'],
  ['GET', '/\\evil.test/', 301, '/%5Cevil.test'],
  ['GET', '/post/go?to=/evil.test', 302, '/evil.test'],
  ['GET', '/post/go?to=%5Cevil.test', 302, '/%5Cevil.test'],
])('%s %s is redirected within the site', async (method, path, status, location) => {
  const send = await serve({ normalize: true });
  expect(await send(path, {}, method)).toMatchObject({ status, headers: { location } });
});

describe('the host of an absolute URL', () => {
  const forwarded = { 'x-forwarded-host': 'proxy.test', 'x-forwarded-proto': 'https' };

  test.each([
    ['the Host header', {}, {}, 'http://site.test'],
    ['the forwarded one under trustProxy', {}, { trustProxy: true }, 'https://proxy.test'],
    ['hostInfo above all', { hostInfo: 'https://set.test' }, { trustProxy: true }, 'https://set.test'],
  ])('is %s', async (_, urlManager, config, origin) => {
    const send = await serve(urlManager, config);
    expect(JSON.parse((await send('/post/link', forwarded)).body).url).toBe(`${origin}/post/1`);
  });

  test('is hostInfo in a redirect and a canonical URL too', async () => {
    const send = await serve({ hostInfo: 'https://set.test', normalize: true });
    expect((await send('/post/7/')).headers.location).toBe('https://set.test/post/7');
    expect(links((await send('/post/7')).body)).toContain('https://set.test/post/7');
  });

  test('chooses a host rule, by a forwarded header only under trustProxy', async () => {
    const rules = { '//<name>.test/who': 'post/echo' };
    const [direct, proxied] = [await serve({ rules }), await serve({ rules }, { trustProxy: true })];
    expect(JSON.parse((await direct('/who', forwarded)).body)).toEqual({ name: 'site' });
    expect(JSON.parse((await proxied('/who', forwarded)).body)).toEqual({ name: 'proxy' });
  });
});

test('a view makes its URLs under the base URL, outside which nothing is served', async () => {
  const send = await serve({ baseUrl: '/blog' });
  expect(links((await send('/blog/post/7?page=2&utm=x')).body)).toEqual([
    '/blog/post/8?a=1&b=2#top',
    '/blog/',
    '/blog/post/7?page=3&utm=x',
    'http://site.test/blog/post/7?page=2',
    '/blog/',
    '/blog/logo.gif',
  ]);
  const statuses = await Promise.all(
    ['/blog', '/post/7', '/blogpost/7'].map(async (path) => (await send(path)).status),
  );
  expect(statuses).toEqual([200, 404, 404]);
});

test('the ?r= format works in both directions', async () => {
  const send = await serve({ pretty: false });
  expect(links((await send('/?r=post/view&id=7&utm=x')).body).slice(0, 4)).toEqual([
    '/?r=post%2Fview&id=8&a=1&b=2#top',
    '/?r=site%2Findex',
    '/?r=post%2Fview&id=7&utm=x&page=2',
    'http://site.test/?r=post%2Fview&id=7',
  ]);
  expect((await send('/')).body).toBe('home');
});

test("a module's routes are relative to it, and its rules come before the site's", async () => {
  const send = await serve(
    { rules: { 'shop/<name>': 'post/echo' } },
    { modules: { shop: { rules: { basket: 'cart/view' } } } },
  );
  const { body } = await send('/shop/basket');
  expect(JSON.parse(body)).toEqual(['/shop/basket', '/shop/cart/pay', '/shop/item/list', '/post/echo']);
});
