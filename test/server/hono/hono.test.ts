import { Hono } from 'hono';
import { basicAuth } from 'hono/basic-auth';
import { etag } from 'hono/etag';
import { HTTPException } from 'hono/http-exception';
import { NONCE, secureHeaders } from 'hono/secure-headers';
import { expect, it } from 'vitest';
import mullion, { errorPages } from '../../../src/hono.js';
import { Model } from '../../../src/index.js';
import { listenHono, sharedSite } from '../hosting/hosts.js';

const basePath = sharedSite({
  'views/hello.eta': 'hello',
  'views/native.eta': "<%= $request.native.req.param('id') %> <%= $asset('a.txt') %>",
  'views/sent.eta': "<%= $request.body.name ?? 'unread' %>",
  'views/script.eta': '<script>go()</script>',
  'views/user.eta': '<%= $user.id %>',
  'views/late.eta': '<% defer(async () => { %><%= await wait($page.signal) %><% }) %>first',
  'themes/night/views/hello.eta': 'night',
  'themes/night/views/system/error404.eta': 'night 404 for <%= visitor %>',
  'public/a.txt': 'a',
});

function start(options: object = {}) {
  const errors: any[] = [];
  const app = new Hono<any>();
  app.use(mullion({ basePath, onError: (error) => errors.push(error), ...options }));
  app.use((c, next) => (c.set('visitor', 'Ada'), next()));
  errorPages(app);
  return { app, errors };
}

it("lets the theme's function use the context", async () => {
  const { app } = start({ theme: (c: any) => c.get('theme') ?? c.req.query('theme') });
  app.get('/', (c) => c.render('hello')).get('/own', (c) => (c.set('theme', 'night'), c.render('hello')));
  const get = await listenHono(app);
  expect(await Promise.all(['/', '/?theme=night', '/own'].map(async (url) => (await get(url)).text))).toEqual([
    'hello',
    'night',
    'night',
  ]);
});

it('works under a pattern, and without a socket', async () => {
  const app = new Hono().use('/shop/*', mullion({ basePath })).get('/shop/:id', (c) => c.render('native'));
  const [id, url] = (await (await app.request('/shop/7')).text()).split(' ');
  expect([id, url]).toEqual(['7', expect.stringMatching(/^\/shop\/_assets\//)]);
  expect(await (await app.request(url!)).text()).toBe('a');
});

it("works with Hono's own nonce and ETag", async () => {
  const { app } = start();
  app.get('/', secureHeaders({ contentSecurityPolicy: { scriptSrc: [NONCE] } }), (c) => c.render('script'));
  app.get('/tagged', etag(), (c) => c.render('hello'));
  const get = await listenHono(app);
  const { text, headers } = await get('/');
  expect(text).toBe(`<script nonce="${/'nonce-(.+)'/.exec(headers['content-security-policy']!)![1]}">go()</script>`);
  expect((await get('/tagged', { headers: { 'if-none-match': (await get('/tagged')).headers.etag! } })).status).toBe(
    304,
  );
});

it('gives a view the body that its route has read', async () => {
  const { app } = start();
  app.post('/', (c) => c.render('sent'));
  app.post('/:how', async (c) => (await c.req[c.req.param('how') as 'json'](), c.render('sent')));
  const post = async (url: string, body: any) => (await app.request(url, { method: 'POST', body })).text();
  const form = new URLSearchParams('name=Ada');
  expect([await post('/parseBody', form), await post('/json', '{"name":"Bo"}'), await post('/', form)]).toEqual([
    'Ada',
    'Bo',
    'unread',
  ]);
});

it('keeps a list as it was sent, where no parser merges hidden fields into it', () => {
  class Order extends Model {
    lines: string[] = [];
    size = 'M';
    override rules(): any {
      return [[['lines', 'size'], 'safe']];
    }
  }
  const order = new Order();
  order.load({ Order: { lines: ['', 'b'], size: ['', 'L'] } });
  expect([order.lines, order.size]).toEqual([['', 'b'], 'M']);
});

it('loads a model from parseBody', async () => {
  class Order extends Model {
    isGift = false;
    extras: string[] = [];
    override rules(): any {
      return [[['isGift', 'extras'], 'safe']];
    }
  }
  const app = new Hono().post('/', async (c) => {
    const order = new Order();
    return c.json([order.load(await c.req.parseBody()), order.isGift, order.extras, 'x' in {}]);
  });
  const body = new URLSearchParams(
    'Order[isGift]=0&Order[isGift]=1&Order[extras]=&Order[extras][]=a&Order[extras][]=b&Order[__proto__][x]=1',
  );
  expect(await (await app.request('/', { method: 'POST', body })).json()).toEqual([true, true, ['a', 'b'], false]);
});

it('tells a streamed page when its visitor has left', async () => {
  const { app } = start();
  let onLeave!: () => void;
  const left = new Promise<void>((resolve) => (onLeave = resolve));
  const wait = (signal: AbortSignal) => (signal.addEventListener('abort', () => onLeave()), left);
  app.get('/', (c) => c.render('late', { wait }, { stream: true }));
  const reader = (await fetch((await listenHono(app)).address)).body!.getReader();
  await reader.read();
  await reader.cancel();
  await expect(left).resolves.toBeUndefined();
});

it('shows the system views for a miss and for errors', async () => {
  const { app, errors } = start({ theme: 'night' });
  app.get('/gone', (c) => c.notFound());
  app.get('/refused', () => Promise.reject(new HTTPException(403, { message: 'Members only' })));
  app.get(
    '/failed',
    (c) => (c.header('content-disposition', 'attachment'), Promise.reject(new Error('Private words'))),
  );
  app.get('/user', (c) => c.render('user'));
  app.get('/locked', basicAuth({ username: 'a', password: 'b' }));
  const get = await listenHono(app);
  for (const url of ['/none', '/gone'])
    expect(await get(url)).toMatchObject({ status: 404, text: 'night 404 for Ada' });
  expect(await get('/refused')).toMatchObject({ status: 403, text: expect.stringContaining('Members only') });
  const { status, text, headers } = await get('/failed');
  expect([status, text.includes('Private'), headers['content-type'], headers['content-disposition']]).toEqual([
    500,
    false,
    'text/html; charset=utf-8',
    undefined,
  ]);
  expect(await get('/locked')).toMatchObject({ status: 401, headers: { 'www-authenticate': expect.any(String) } });
  await get('/user');
  expect(errors.map(({ message }) => message)).toEqual(['Private words', expect.stringContaining("c.set('user'")]);
});

it('logs a failed start once, and fails each request', async () => {
  const { app, errors } = start({ theme: 'nihgt' });
  expect([(await app.request('/')).status, (await app.request('/')).status]).toEqual([500, 500]);
  expect(errors).toMatchObject([{ code: 'MULLION_START_FAILED', message: expect.stringContaining('"night"') }]);
});
