// What a route's view does under every host, on a real socket.
import { beforeAll, describe, expect, it } from 'vitest';
import { ArrayDataProvider, Model } from '../../../src/index.js';
import { type Client, HOSTS, type Route, sharedSite } from './hosts.js';

const basePath = sharedSite({
  'views/hello.eta': 'Hello, <%= name %>!',
  'views/layouts/main.eta': '<html><head><title><%= $page.title %></title></head><body><%= $content %></body></html>',
  'views/page.eta': `<% $page.title = 'Kites'; widget('Badge', { text: 'new' }) %><img src="<%= $asset('logo.svg') %>">`,
  'views/request.eta': '<%= $request.method %> <%= $request.path %> <%= $request.query.q %> <%= $request.origin %>',
  'views/script.eta': '<script>go()</script><i><%= $page.nonce %></i>',
  'views/look.eta': "plain <%= $t('Kites') %>",
  'views/de/look.eta': "schlicht <%= $t('Kites') %>",
  'views/cached.eta': "<% cache('region', {}, () => { %><%= count() %><% widget('Badge', { text: 'x' }) %><% }) %>",
  'views/late.eta': '<p>first</p><% defer(async () => { %><p><%= await slow %></p><% }) %>',
  'views/parts.eta': "before<% fragment('row', () => { %>row<% }) %>after",
  'views/feed.xml.eta': '<feed><%= name %></feed>',
  'views/note.txt.eta': '<%= name %>',
  'views/broken.eta': '<%= missing.value %>',
  'views/form.eta': `<widget:ActiveForm as="form"><%= form.field(model, 'email') %></widget:ActiveForm>`,
  'views/grid.eta': "<% widget('GridView', { dataProvider: rows, columns: ['id'], pageSize: 2 }) %>",
  'widgets/Badge.eta': '<b><%= text %></b>',
  'widgets/Badge.css': 'b { color: red }',
  'views/typed.eta': "<% widget('Typed') %>",
  'widgets/Typed.eta': '',
  'widgets/Typed.client.ts': "import word from 'word'; alert(word as string);",
  'node_modules/word/index.js': "export default 'kite';",
  'themes/night/views/look.eta': 'night',
  'themes/night/public/robots.txt': 'night robots',
  'messages/de/app.json': '{ "Kites": "Drachen" }',
  'public/logo.svg': '<svg></svg>',
  'public/robots.txt': 'robots',
  'public/.env': 'secret',
});

class Signup extends Model {
  email = '';
  override rules(): any {
    return [['email', 'required']];
  }
}

describe.each(Object.entries(HOSTS))('under %s', (_, start) => {
  let count = 0;
  let release: (text: string) => void;
  const name = () => ({ name: '<Ada>' });
  const slow = () => ({ slow: new Promise((resolve) => (release = resolve)) });
  const failed = async () => {
    const model = new Signup();
    await model.validate();
    return { model };
  };
  const ROUTES: Record<string, Route> = {
    '/hello': { view: 'hello', data: name },
    '/locals': { view: 'hello', locals: { name: 'Grace' } },
    '/over': { view: 'hello', locals: { name: 'Grace' }, data: name },
    '/made': {
      view: 'hello',
      data: name,
      status: 201,
      headers: { 'x-own': '1', 'content-type': 'text/x-own; charset=utf-8' },
    },
    '/page': { view: 'page', options: { layout: 'main' } },
    '/typed': { view: 'typed' },
    '/request': { view: 'request' },
    '/script': { view: 'script' },
    '/own-policy': { view: 'script', headers: { 'content-security-policy': 'sandbox' } },
    '/look': { view: 'look', headers: { vary: 'Origin' } },
    '/night': { view: 'look', options: { theme: 'night' } },
    '/german': { view: 'look', options: { language: 'de' } },
    '/cached': { view: 'cached', data: () => ({ count: () => ++count }), options: { layout: 'main' } },
    '/stream': { view: 'late', data: slow, options: { layout: 'main', stream: true } },
    '/whole': { view: 'late', data: () => ({ slow: Promise.resolve('second') }) },
    '/row': { view: 'parts', options: { fragment: 'row' } },
    '/feed': { view: 'feed.xml', data: name },
    '/note': { view: 'note.txt', data: name },
    '/broken': { view: 'broken' },
    '/broken-stream': { view: 'broken', options: { stream: true } },
    '/missing': { view: 'helo' },
    '/form': { view: 'form', data: failed },
    '/grid': { view: 'grid', data: () => ({ rows: new ArrayDataProvider([1, 2, 3].map((id) => ({ id }))) }) },
  };
  let get: Client;
  let under: Client;
  beforeAll(async () => {
    get = await start({ basePath, theme: (request: any) => request.query.theme ?? request.cookies.theme }, ROUTES);
    under = await start({ basePath, csp: true, layout: 'main' }, ROUTES, '/shop');
  });
  const urlsIn = (text: string) => [...text.matchAll(/(?:href|src)="([^"]+)"/g)].map(([, url]) => url!);

  it('renders a view, and escapes its data', async () => {
    expect(await get('/hello')).toMatchObject({
      status: 200,
      text: 'Hello, &lt;Ada&gt;!',
      headers: { 'content-type': 'text/html; charset=utf-8' },
    });
  });

  it("puts the call's data over the request's", async () => {
    expect([(await get('/locals')).text, (await get('/over')).text]).toEqual(['Hello, Grace!', 'Hello, &lt;Ada&gt;!']);
  });

  it("keeps the route's status and headers", async () => {
    expect(await get('/made')).toMatchObject({
      status: 201,
      headers: { 'x-own': '1', 'content-type': 'text/x-own; charset=utf-8' },
    });
  });

  it('answers HEAD with the length and no body', async () => {
    expect(await get('/hello', { method: 'HEAD' })).toMatchObject({ text: '', headers: { 'content-length': '19' } });
    expect(await get('/robots.txt', { method: 'HEAD' })).toMatchObject({
      text: '',
      headers: { 'content-length': '6' },
    });
  });

  it("puts a widget's assets in the layout, and serves them and $asset for good", async () => {
    const { text } = await get('/page');
    expect(text).toMatch(/<title>Kites<\/title><link [^>]*href="\/_assets\/[^"]+Badge\.css"[^>]*>\n<\/head>/);
    const [style, logo] = await Promise.all(urlsIn(text).map((url) => get(url)));
    expect(style).toMatchObject({ text: 'b { color: red }', headers: { 'content-type': 'text/css; charset=utf-8' } });
    expect(logo!.headers['cache-control']).toContain('immutable');
    expect(await get('/_assets/0/none.css')).toMatchObject({ status: 404, headers: { 'cache-control': 'no-store' } });
  });

  it('serves public files, with ranges and 304, and no hidden one', async () => {
    const { text, headers } = await get('/robots.txt');
    expect(text).toBe('robots');
    expect((await get('/robots.txt', { headers: { 'if-none-match': headers.etag! } })).status).toBe(304);
    expect(await get('/robots.txt', { headers: { range: 'bytes=0-2' } })).toMatchObject({ status: 206, text: 'rob' });
    expect((await get('/robots.txt?theme=night')).text).toBe('night robots');
    for (const url of ['/.env', '/%2eenv']) expect((await get(url)).status).toBe(404);
  });

  it("compiles a widget's TypeScript, and serves the package that it imports", async () => {
    const follow = ({ text }: { text: string }) => under(/\/shop\/_assets\/[^"]+/.exec(text)![0]);
    const script = await follow(await under('/shop/typed'));
    expect([script.headers['content-type'], (await follow(script)).text]).toEqual([
      expect.stringContaining('javascript'),
      "export default 'kite';",
    ]);
  });

  it('gives views $request', async () => {
    expect((await get('/request?q=1')).text).toBe(`GET /request 1 ${get.address}`);
    expect((await under('/shop/request?q=1')).text).toContain('GET /shop/request 1');
  });

  it('chooses the theme by the request, or by the call', async () => {
    const urls = ['/look', '/look?theme=night', '/look?theme=nonsense', '/night'];
    const texts = await Promise.all(urls.map(async (url) => (await get(url)).text));
    expect(texts).toEqual(['plain Kites', 'night', 'plain Kites', 'night']);
    expect(await get('/look', { headers: { cookie: 'theme=night' } })).toMatchObject({
      text: 'night',
      headers: { vary: 'Origin, Cookie' },
    });
  });

  it("uses a language's views and messages", async () => {
    expect((await get('/german')).text).toBe('schlicht Drachen');
  });

  it('caches a region, with its assets', async () => {
    const [miss, hit] = [await get('/cached'), await get('/cached')];
    expect(miss.text).toMatch(/Badge\.css[^]*1<b>x/);
    expect(hit.text).toBe(miss.text);
  });

  it('streams a page before its deferred part is ready', async () => {
    const reader = (await fetch(`${get.address}/stream`)).body!.pipeThrough(new TextDecoderStream()).getReader();
    let text = '';
    while (!text.includes('first')) text += (await reader.read()).value!;
    release('second');
    for (let chunk; !(chunk = await reader.read()).done;) text += chunk.value;
    expect(text).toMatch(/second[^]*<\/html>$/);
    expect((await get('/whole')).text).toBe('<p>first</p><p>second</p>');
  });

  it('renders a fragment alone', async () => {
    expect((await under('/shop/row')).text).toBe('row');
  });

  it('gives a feed and a text their types, and no layout', async () => {
    expect(await under('/shop/feed')).toMatchObject({
      text: '<feed>&lt;Ada&gt;</feed>',
      headers: { 'content-type': 'application/xml; charset=utf-8' },
    });
    expect(await under('/shop/note')).toMatchObject({
      text: '<Ada>',
      headers: { 'content-type': 'text/plain; charset=utf-8' },
    });
  });

  it('sends a policy with a new nonce each time, unless the route has its own', async () => {
    const [first, second] = [await under('/shop/script'), await under('/shop/script')];
    const nonce = /'nonce-(\w+)'/.exec(first.headers['content-security-policy']!)![1]!;
    expect(first.text).toContain(`<script nonce="${nonce}">go()</script><i>${nonce}</i>`);
    expect(second.text).not.toContain(nonce);
    expect((await under('/shop/own-policy')).headers['content-security-policy']).toBe('sandbox');
  });

  it("hands a failure to the host's error handler", async () => {
    for (const url of ['/broken', '/broken-stream'])
      expect(await get(url)).toMatchObject({ status: 500, text: expect.stringMatching(/^handled: [^]*broken\.eta/) });
    expect((await get('/missing')).text).toMatch(/^handled: [^]*Did you mean "hello"/);
  });

  it('answers a form that failed with 422', async () => {
    const { status, text } = await under('/shop/form', { method: 'POST' });
    expect(status).toBe(422);
    expect(text).toMatch(/<form[^>]* action="\/shop\/form"[^]*is required/);
    for (const url of urlsIn(text)) expect((await under(url)).status).toBe(200);
  });

  it("pages a grid by the request's own URL", async () => {
    expect((await under('/shop/grid?q=1')).text).toContain('href="/shop/grid?q=1&amp;w0-0-page=2"');
    expect((await under('/shop/grid?w0-0-page=2')).text).toMatch(/<td[^>]*>3<\/td>/);
  });

  it('keeps assets and public files under the prefix', async () => {
    const urls = [...urlsIn((await under('/shop/page')).text), '/shop/robots.txt'];
    expect(urls).toHaveLength(3);
    for (const url of urls) expect([url.slice(0, 6), (await under(url)).status]).toEqual(['/shop/', 200]);
  });
});
