import { request as httpRequest } from 'node:http';
import path from 'node:path';
import { createGunzip } from 'node:zlib';
import compression from 'compression';
import ejs from 'ejs';
import ejsMate from 'ejs-mate';
import createError from 'http-errors';
import { describe, expect, it, vi } from 'vitest';
import mullion, { errorPages } from '../../../src/express.js';
import { Model } from '../../../src/index.js';
import { makeSite, writeFiles } from '../../support/site.js';
import { answerErrors, EXPRESSES, listen, sharedSite } from '../hosting/hosts.js';

const basePath = sharedSite({
  'views/hello.eta': "<%= it.a ?? '' %><%= it.b ?? '' %><%= it.c ?? '' %>!",
  'views/titled.eta': "<% $page.title = 'Mail'; widget('Badge') %>",
  'views/layouts/main.eta': "<head><%= $page.title ?? '' %></head><%= $content %>",
  'views/shop/index.eta': 'shop',
  'views/old.pug': 'p= a',
  'views/page.html': 'as a file',
  'views/long.eta': "<%= 'x'.repeat(2000) %>",
  'views/late.eta': 'first<% defer(async () => { %><%= await slow %><% }) %>',
  'views/broken.eta': '<%= missing.value %>',
  'views/refuses.eta': '<% throw refusal %>',
  'views/link.eta': "<%= $url('post/view') %>",
  'views/user.eta': '<%= $user.id %>',
  'views/session.eta': "<%= await $session.get('x') %>",
  'views/native.eta': "<%= $request.native.params.id %> <%= $page.language %> <%= $url('post/view', { id: 7 }) %>",
  'views/tokens.eta': `<widget:ActiveForm></widget:ActiveForm><%= $page.nonce ?? '' %>`,
  'views/cached.eta': "<% cache('k', { tags: ['t'] }, () => { %><%= count() %><% }) %>",
  'more/hello.eta': 'more hello',
  'more/extra.eta': "extra <%~ include('shop/index') %>",
  'elsewhere/far.eta': "far <%~ include('../more/hello') %>",
  'elsewhere/old.ejs': "old <%= a %> <%- include('shop/index') %>",
  'elsewhere/upload.html': '<%= 6 * 7 %>',
  'more/legacy/index.ejs': 'legacy <%= a %>',
  'more/marks.ejs': '<?= a ?>',
  'html/home.html': `<%- '<i>' %><% layout('shell') %><%- include('part.html') %>\n<a href="<%= 'data:,' %>">`,
  'html/home.ejs': 'ejs',
  'html/shell.html': '[<%- body %>]',
  'html/part.html': '<%= a %>',
  'themes/night/public/night.txt': 'night file',
  'widgets/Badge.eta': '<b></b>',
  'widgets/Badge.css': 'b {}',
  'themes/night/views/hello.eta': 'night',
  'themes/night/views/system/error404.eta': 'night 404 for <%= visitor %>',
  'public/guide/index.html': 'guide',
  'controllers/UserController.js': 'throw new Error("This is Express\'s own.");',
  'modules/shop/controllers/CartController.js': 'throw new Error("So is this.");',
});
const at = (name: string) => path.join(basePath, name);

describe.each(Object.entries(EXPRESSES))('%s', (_, express) => {
  /** An application in which `/?view=name` renders that view. */
  function start(options: object = {}, before?: (app: any) => unknown) {
    const [warnings, errors] = [[] as string[], [] as any[]];
    const app: any = express();
    before?.(app);
    const views = mullion({
      basePath,
      onWarning: (text) => warnings.push(text),
      onError: (error) => errors.push(error),
      ...options,
    });
    app.use(views);
    app.get('/', (req: any, res: any) => res.render(req.query.view, { a: 'A' }));
    const serve = () => listen(app.use(answerErrors(599, ({ code, message }) => `${code} ${message}`)));
    return { app, views, warnings, errors, serve };
  }
  const texts = (get: any, ...urls: string[]) => Promise.all(urls.map(async (url) => (await get(url)).text));
  const views = (get: any, ...names: string[]) =>
    texts(get, ...names.map((name) => `/?view=${encodeURIComponent(name)}`));

  it("merges app.locals, res.locals and the data, calls back, and leaves the application's own folders alone", async () => {
    const { app, serve, warnings } = start();
    Object.assign(app.locals, { a: 1, b: 1, c: 1 });
    app.use((_req: any, res: any, next: any) => (Object.assign(res.locals, { b: 2, c: 2 }), next()));
    app.get('/all', (_req: any, res: any) => res.render('hello', { c: 3 }));
    app.get('/two', (_req: any, res: any) =>
      res.render('hello', (error: any, html: string) => res.json([error, html])),
    );
    app.get('/three', (_req: any, res: any) => res.render('broken', {}, (error: any) => res.send(error.code)));
    app.get('/throws', (_req: any, res: any) => res.render('late', { slow: sleep() }, () => JSON.parse('')));
    const get = await serve();
    expect(await texts(get, '/all', '/two', '/three')).toEqual(['123!', '[null,"122!"]', 'MULLION_UNKNOWN_NAME']);
    expect((await get('/two')).headers['content-type']).toContain('json');
    expect((await get('/throws')).status).toBe(599);
    expect(warnings).toEqual([]);
  });

  it('renders a mail before any request, and keeps one out of the page that follows', async () => {
    const { app, serve } = start({ layout: 'main' });
    app.locals.a = 'A';
    const mail = await new Promise((resolve) => app.render('hello', { b: 'B' }, (...args: any[]) => resolve(args)));
    expect(mail).toEqual([null, 'AB!']);
    app.get('/both', (_req: any, res: any) => res.render('titled', () => res.render('hello')));
    app.get('/bare', (_req: any, res: any) => res.render('hello', { layout: false }));
    expect(await texts(await serve(), '/both', '/bare')).toEqual(['<head></head>A!', 'A!']);
  });

  it('reads names as Express does, in a list of folders that is set afterwards', async () => {
    const { app, serve } = start();
    app.set('views', [at('views'), at('more')]);
    const get = await serve();
    const names = [
      'hello.eta',
      './hello',
      'shop',
      'extra',
      at('views/hello'),
      at('more/hello.eta'),
      at('elsewhere/far.eta'),
      '../elsewhere/far',
      at('elsewhere/old'),
      'legacy',
    ];
    expect(await views(get, ...names)).toEqual([
      'A!',
      'A!',
      'shop',
      'extra shop',
      'A!',
      'more hello',
      'far more hello',
      'far more hello',
      'old A shop',
      'legacy A',
    ]);
    for (const text of await views(get, 'nothing', at('elsewhere/none.eta')))
      expect(text).toMatch(/^MULLION_VIEW_NOT_FOUND/);
  });

  it('runs no file outside the views that is not named as a template', async () => {
    const [text] = await views(await start().serve(), at('elsewhere/upload.html'));
    expect(text).toMatch(/^MODULE_NOT_FOUND/);
  });

  it('follows view cache', async () => {
    const root = makeSite({ 'views/a.eta': 'old' });
    const gets = [];
    for (const isCached of [true, false]) {
      const { app, serve } = start({ basePath: root });
      gets.push(await serve());
      app.set('view cache', isCached);
      await views(gets.at(-1), 'a');
    }
    writeFiles(root, { 'views/a.eta': 'new' });
    expect([...(await views(gets[0], 'a')), ...(await views(gets[1], 'a'))]).toEqual(['old', 'new']);
  });

  it("leaves another engine's views to it", async () => {
    const { app, serve } = start();
    app.set('views', at('views')).engine('html', (_file: string, { a }: any, done: any) => done(null, `engine ${a}`));
    const get = await serve();
    expect(await views(get, 'old.pug', 'page.html')).toEqual(['<p>A</p>', 'engine A']);
    app.set('view engine', 'pug');
    expect(await views(get, 'old', 'hello')).toEqual(['<p>A</p>', 'A!']);
    expect(
      await new Promise((resolve) => app.render('old', { a: 1 }, (_error: any, html: string) => resolve(html))),
    ).toBe('<p>1</p>');
  });

  it("reports EJS's own settings, and never sends a view's code", async () => {
    const { app, serve, warnings } = start();
    app.set('views', at('more')).set('view options', { rmWhitespace: true, delimiter: '%' });
    const get = await serve();
    expect(await views(get, 'legacy', 'legacy')).toEqual(['legacy A', 'legacy A']);
    expect(warnings).toEqual([expect.stringContaining('rmWhitespace')]);
    app.set('view options', { delimiter: '?' });
    expect((await views(get, 'legacy'))[0]).toMatch(/^MULLION_EJS_SETTING/);
  });

  it('refuses other delimiters, wherever EJS was told of them', async () => {
    const { app, serve, warnings } = start();
    app.set('views', at('more')).engine('ejs', () => undefined).locals.delimiter = '?';
    const get = await serve();
    expect(await views(get, 'legacy', 'marks')).toEqual(['legacy A', expect.stringContaining("the view's data")]);
    expect(warnings).toEqual([expect.stringContaining("app.engine('ejs')")]);

    const other = start({ viewPath: 'more' });
    ejs.delimiter = '?';
    const texts = await views(await other.serve(), 'legacy', 'marks').finally(() => (ejs.delimiter = undefined));
    expect(texts).toEqual(['legacy A', expect.stringContaining('ejs.delimiter')]);
  });

  it.each([ejs.renderFile, ejsMate])('renders the .html views that were given to EJS', async (engine) => {
    const { app, serve } = start({ viewPath: 'html' });
    app.engine('html', engine);
    const get = await serve();
    const page = '[<i>A\n<a href="about:invalid#blocked">]';
    expect(await views(get, 'home.html', 'home', 'part')).toEqual([page, 'ejs', 'A']);
    app.set('view engine', 'html');
    expect(await views(get, 'home')).toEqual([page]);
  });

  it('keeps ETags and compression, which does not hold a stream back', async () => {
    const { app, serve } = start({}, (app) => app.use(compression()));
    let release!: (text: string) => void;
    app.get('/late', (_req: any, res: any) =>
      res.render('late', { slow: new Promise((resolve) => (release = resolve)) }, { stream: true }),
    );
    const get = await serve();
    const { headers } = await get('/?view=long', { headers: { 'accept-encoding': 'gzip' } });
    expect(headers['content-encoding']).toBe('gzip');
    const again = await get('/?view=long', {
      headers: { 'if-none-match': headers.etag!, 'cache-control': 'max-age=0' },
    });
    expect(again.status).toBe(304);

    const body = await new Promise<any>((resolve) =>
      httpRequest(`${get.address}/late`, { headers: { 'accept-encoding': 'gzip' } }, resolve).end(),
    );
    let text = '';
    for await (const chunk of body.pipe(createGunzip())) if ((text += chunk).includes('first')) release('second');
    expect(text).toContain('second');
  });

  it('gives a middleware that wraps res.send the text', async () => {
    const wrap = (_req: any, res: any, next: any) => {
      const { send } = res;
      res.send = (body: string) => send.call(res, body.toLowerCase());
      next();
    };
    expect(await views(await start({}, (app) => app.use(wrap)).serve(), 'hello')).toEqual(['a!']);
  });

  it('reports a failed start once, and fails each request with it', async () => {
    const { serve, errors } = start({ theme: 'nihgt' });
    await vi.waitFor(() => expect(errors).toHaveLength(1));
    for (const text of await views(await serve(), 'hello', 'hello'))
      expect(text).toMatch(/^MULLION_START_FAILED .*"night"/);
    expect(errors).toHaveLength(1);
    expect(() => mullion({ viewPth: 'x' } as never)).toThrow('Did you mean "viewPath"');
    expect((await (await listen(express().use(mullion as never)))('/')).text).toContain('app.use(mullion(');
  });

  it("lets the options' functions and the views reach Express's request", async () => {
    const { app, serve } = start({
      theme: (req: any) => req.user?.theme ?? req.get('x-theme'),
      language: (req: any) => req.query.language,
      urlManager: { rules: { 'posts/<id>': 'post/view' } },
    });
    app.get('/own', (req: any, res: any) => ((req.user = { theme: 'night' }), res.render('hello')));
    app.get('/native/:id', (_req: any, res: any) => res.render('native'));
    const get = await serve();
    expect((await get('/?view=hello', { headers: { 'x-theme': 'night' } })).text).toBe('night');
    expect(await texts(get, '/own', '/native/1?language=de', '/native/2?language=%00')).toEqual([
      'night',
      '1 de /posts/7',
      '2 en-US /posts/7',
    ]);
  });

  it("leaves public/ to the later middleware, even one that the theme's function needs", async () => {
    const { app, serve } = start({ theme: (req: any) => req.session.theme });
    app.use((req: any, res: any) => ((req.session = { theme: 'night' }), res.render('hello')));
    expect(await texts(await serve(), '/guide/index.html', '/users/a.b')).toEqual(['night', 'night']);
  });

  it("serves a theme's public files at once, and the site's only from errorPages", async () => {
    const { app, serve } = start({ theme: 'night' });
    app.use((req: any, res: any, next: any) => (req.query.key ? next() : res.send('sign in')), errorPages());
    const urls = ['/night.txt', '/guide/index.html', '/guide/index.html?key=1'];
    expect(await texts(await serve(), ...urls)).toEqual(['night file', 'sign in', 'guide']);
  });

  it("makes a mail's URLs absolute from hostInfo", async () => {
    const { app } = start({ urlManager: { hostInfo: 'https://example.com' } });
    const mail = await new Promise((resolve) => app.render('link', (_error: any, html: string) => resolve(html)));
    expect(mail).toBe('https://example.com/post/view');
  });

  it('says how to supply the user and the session', async () => {
    const [user, session] = await views(await start().serve(), 'user', 'session');
    expect(user).toMatch(/^MULLION_NEEDS_APPLICATION[^]*res\.locals\.user = req\.user/);
    expect(session).toMatch(/^MULLION_NEEDS_APPLICATION[^]*res\.locals\.session/);
  });

  it("prints the host's own tokens, and none that could be markup", async () => {
    const { app, serve } = start();
    app.get('/tokens', (req: any, res: any) => {
      req.csrfToken = () => req.query.token;
      res.locals.cspNonce = 'bm9uY2U=';
      res.render('tokens');
    });
    const get = await serve();
    const { text, headers } = await get('/tokens?token=abc-1');
    expect(text).toMatch(/name="_csrf" value="abc-1"[^]*<\/form>\s*bm9uY2U=/);
    expect(headers['set-cookie']).toBeUndefined();
    expect((await get('/tokens?token="><i>')).text).toMatch(/^MULLION_BAD_TOKEN/);
    expect((await views(get, 'tokens'))[0]).not.toContain('_csrf');
  });

  it.each([true, false])('loads a model from urlencoded({ extended: %s })', async (extended) => {
    class Order extends Model {
      size = '';
      isGift = false;
      tags: string[] = [];
      override rules(): any {
        return [[['size', 'isGift', 'tags'], 'safe']];
      }
    }
    const { app, serve } = start();
    app.post('/', express.urlencoded({ extended }), (req: any, res: any) => {
      const order = new Order();
      res.json([order.load(req.body), order.size, order.isGift, order.tags]);
    });
    const body = new URLSearchParams('Order[size]=&Order[size]=L&Order[isGift]=0&Order[isGift]=1');
    for (const [end, value] of [
      ['', ''],
      ['[]', 'a'],
      ['[]', 'b'],
    ])
      body.append(`Order[tags]${end}`, value!);
    expect((await (await serve())('/', { method: 'POST', body })).text).toBe('[true,"L",true,["a","b"]]');
  });

  it('drops cached regions by their tag', async () => {
    const { app, serve, views: middleware } = start();
    let count = 0;
    app.locals.count = () => ++count;
    const get = await serve();
    const seen = [...(await views(get, 'cached')), ...(await views(get, 'cached'))];
    await middleware.invalidate('t');
    expect([...seen, ...(await views(get, 'cached'))]).toEqual(['1', '1', '2']);
  });

  it('serves sub-applications, with their own views or their own middleware', async () => {
    const { app, serve } = start();
    const render = (req: any, res: any) => res.render(req.query.view);
    app.use('/plain', express().set('views', at('more')).get('/', render));
    app.use(
      '/own',
      express()
        .use(mullion({ basePath, theme: 'night' }))
        .get('/', render),
    );
    const get = await serve();
    expect(await texts(get, '/plain?view=hello', '/own?view=hello', '/?view=hello')).toEqual([
      'more hello',
      'night',
      'A!',
    ]);
    const style = /href="(\/own\/_assets[^"]+)"/.exec((await get('/own?view=titled')).text)![1]!;
    expect((await get(style)).text).toBe('b {}');
  });

  it('stops loading sites for a prefix that visitors choose', async () => {
    const warnings: string[] = [];
    const app = express().use('/:shop', mullion({ basePath, onWarning: (text) => warnings.push(text) }));
    const get = await listen(app.use((_req, res) => res.render('titled')));
    const prefixes = [];
    for (let shop = 0; shop < 18; shop++) prefixes.push(/href="\/(\d+)\//.exec((await get(`/${shop}`)).text)![1]);
    expect(prefixes.slice(14)).toEqual(['14', '15', '15', '15']);
    expect(warnings).toEqual([expect.stringContaining('more than 16 prefixes')]);
  });

  describe('errorPages', () => {
    async function withPages(options: object = {}) {
      const { app, errors } = start({ theme: (req: any) => req.query.theme, ...options }, (app) =>
        app.use(express.json()),
      );
      app.locals.visitor = 'Ada';
      const thrown: Record<string, unknown> = {
        plain: new Error('Private words'),
        exposed: createError(403, 'Members only', { headers: { 'x-why': 'guest' } }),
        hidden: createError(503, 'Private words'),
        bare: Object.assign(new Error('Private words'), { statusCode: 410 }),
        text: 'Private words',
      };
      app.get(
        '/fail/:how',
        (req: any, res: any, next: any) => (res.attachment('a.csv').set('x-kept', '1'), next(thrown[req.params.how])),
      );
      app.get('/refuses', (_req: any, res: any) => res.render('refuses', { refusal: createError(404) }));
      app.get('/half', (_req: any, res: any, next: any) => res.write('half', () => next(new Error('Late'))));
      return { get: await listen(app.set('env', 'test').use(errorPages())), errors };
    }

    it("shows the theme's 404 page, with the locals", async () => {
      const { get, errors } = await withPages();
      for (const url of ['/none', '/refuses'])
        expect(await get(`${url}?theme=night`)).toMatchObject({ status: 404, text: 'night 404 for Ada' });
      expect(JSON.parse((await get('/none', { headers: { accept: 'application/json' } })).text).status).toBe(404);
      expect((await get('/_assets/1/a.css')).headers['cache-control']).toBe('no-store');
      expect((await get('/', { method: 'OPTIONS' })).headers.allow).toContain('GET');
      expect([(await get('/guide/')).text, errors]).toEqual(['guide', []]);
    });

    it('follows status and expose, and logs what is unexpected', async () => {
      const { get, errors } = await withPages();
      const answers = [];
      for (const how of ['plain', 'exposed', 'hidden', 'bare', 'text']) answers.push(await get(`/fail/${how}`));
      expect(answers.map(({ status }) => status)).toEqual([500, 403, 503, 410, 500]);
      expect(answers[1]).toMatchObject({
        text: expect.stringContaining('Members only'),
        headers: { 'x-why': 'guest' },
      });
      for (const { text, headers } of answers) {
        expect(text).not.toContain('Private words');
        expect([headers['content-type'], headers['content-disposition'], headers['x-kept']]).toEqual([
          'text/html; charset=utf-8',
          undefined,
          '1',
        ]);
      }
      expect(errors).toHaveLength(3);
    });

    it('shows an error from before the middleware, and cuts an answer that has begun', async () => {
      const { get } = await withPages();
      const bad = await get('/', { method: 'POST', body: '{', headers: { 'content-type': 'application/json' } });
      expect(bad).toMatchObject({ status: 400, text: expect.stringContaining('<h1') });
      await expect(get('/half')).rejects.toThrow();
    });

    it("shows a view's source in debug", async () => {
      const { get } = await withPages({ debug: true });
      expect(await get('/?view=broken')).toMatchObject({
        status: 500,
        text: expect.stringMatching(/broken\.eta[^]*missing/),
      });
    });
  });
});

const sleep = () => new Promise((resolve) => setImmediate(resolve, ''));
