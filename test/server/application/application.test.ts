import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { Module } from '../../../src/index.js';
import { appWith, controller, controllerFile, makeApp } from '../../support/app.js';
import { failure, makeSite, writeFiles } from '../../support/site.js';
import { head, openSocket } from '../../support/socket.js';

describe('the configuration', () => {
  it('has defaults, and takes values', async () => {
    const { app, basePath } = await makeApp();
    expect(app).toMatchObject({
      id: 'mullion',
      version: '1.0',
      debug: false,
      language: 'en-US',
      timeZone: 'UTC',
      charset: 'UTF-8',
      runtimePath: path.join(basePath, 'runtime'),
    });
    const other = await makeApp(
      {},
      {
        id: 'a',
        name: 'A',
        language: 'de',
        timeZone: 'Asia/Tokyo',
        params: { size: 3 },
        aliases: { '@var': 'var' },
        runtimePath: '@var/run',
      },
    );
    expect(other.app).toMatchObject({
      id: 'a',
      name: 'A',
      language: 'de',
      sourceLanguage: 'en-US',
      timeZone: 'Asia/Tokyo',
      params: { size: 3 },
    });
    expect(other.app.getAlias('@runtime/x')).toBe(path.join(other.basePath, 'var/run/x'));
  });

  it.each([
    [{ defualtRoute: 'a' }, 'Did you mean "defaultRoute"?'],
    [{ charset: 'latin1' }, '"UTF-8"'],
    [{ timeZone: 'Mars/Olympus' }, 'a time zone'],
    [{ language: 'de DE' }, 'a language tag'],
    [{ debug: 'false' }, 'true or false'],
    [{ basePath: '/no/such/folder' }, 'must be a folder'],
    [{ limits: { bdy: 1 } }, 'Did you mean "body"?'],
    [{ limits: { body: '1mb' } }, 'whole number'],
    [{ on: { beforeActoin() {} } }, 'Did you mean "beforeAction"?'],
    [{ defaultRoute: 'site/indx' }, 'Did you mean "site/index"?'],
    [{ catchAll: ['nope'] }, 'catchAll is "nope"'],
    [{ errorAction: 'nope' }, 'errorAction is "nope"'],
    [{ bootstrap: ['mailr'], components: { mailer: Map } }, 'Did you mean "mailer"?'],
    [{ modules: ['shpo'] }, 'Did you mean "shop"?'],
    [{ modules: { shop: { layuot: 'x' } } }, '"modules.shop.layuot" does not exist. Did you mean "layout"?'],
    [{ extensions: ['mullion-absent'] }, 'npm install mullion-absent'],
  ])('refuses %j', async (config: any, message) => {
    expect((await failure(() => appWith(() => '', config, { 'modules/shop/views/a.eta': '' }))).message).toContain(
      message,
    );
  });

  it('moves the folders and the default route', async () => {
    const { get } = await makeApp(
      {
        'src/web/HomeController.js': controllerFile(`actionIndex() { return this.render('index'); }`),
        'pages/home/index.eta': 'home',
        'frames/page.eta': '[<%= $content %>]',
      },
      { controllerPath: '@app/src/web', viewPath: 'pages', layoutPath: 'frames', layout: 'page', defaultRoute: 'home' },
    );
    expect((await get('/')).body).toBe('[home]');
  });

  it('sends everything but public files to catchAll', async () => {
    const { get } = await appWith(
      (params) => params.all(),
      { catchAll: ['site', { until: 'noon' }] },
      { 'public/a.css': 'css' },
    );
    expect([(await get('/any/thing?x=1')).body, (await get('/a.css')).body]).toEqual(['{"until":"noon"}', 'css']);
  });
});

describe('components', () => {
  it('are made on first use, can be replaced or disabled, and close in reverse with the application', async () => {
    const steps: string[] = [];
    class Pool {
      size = 1;
      init() {
        steps.push(`pool of ${this.size}`);
      }
      async close() {
        steps.push('pool closed');
      }
    }
    const { app } = await makeApp(
      {},
      {
        components: {
          pool: { class: Pool, size: 5 },
          mailer: (owner) => ({ pool: owner.get('pool'), close: () => steps.push('mailer closed') }),
          unused: Pool,
          off: { class: Pool, enabled: false },
        },
      },
    );
    expect(steps).toEqual([]);
    expect((app.get('mailer') as any).pool).toBe(app.get('pool'));
    expect(app.get('off')).toBeNull();
    app.set('mailer', () => 'fake');
    expect(app.get('mailer')).toBe('fake');
    await app.close();
    expect(steps).toEqual(['pool of 5', 'mailer closed', 'pool closed']);
  });

  it('name a cycle', async () => {
    const { app } = await makeApp({}, { components: { a: (owner) => owner.get('b'), b: (owner) => owner.get('a') } });
    expect(() => app.get('a')).toThrow('to make itself');
  });

  it('bootstrap a class with values for its fields', async () => {
    const levels: number[] = [];
    class Profiler {
      level = 1;
      bootstrap() {
        levels.push(this.level);
      }
    }
    await makeApp({}, { bootstrap: [{ class: Profiler, level: 3 }, new Profiler()] });
    expect(levels).toEqual([3, 1]);
    const error = await failure(() => makeApp({}, { bootstrap: [{ class: Profiler, levle: 3 }] }));
    expect(error.message).toContain('Did you mean "level"?');
  });

  it('bootstrap in order, and close if the start fails', async () => {
    const steps: string[] = [];
    class Profiler {
      bootstrap() {
        steps.push('class');
      }
    }
    const error = await failure(() =>
      makeApp(
        {},
        {
          components: { db: async () => ({ bootstrap: () => steps.push('db'), close: () => steps.push('closed') }) },
          bootstrap: ['db', Profiler, async (app) => steps.push(app.id), () => Promise.reject(new Error('no'))],
        },
      ),
    );
    expect([error.message, steps]).toEqual(['no', ['db', 'class', 'mullion', 'closed']]);
  });
});

describe('modules', () => {
  const files = {
    'modules/shop/ShopModule.ts': `import { Module } from 'mullion';
      export default class extends Module {
        layout = 'shop'; perPage = 10; params = { currency: 'EUR', vat: 19 }; defaultRoute = 'cart';
        rules = { 'item/<id:\\\\d+>': 'cart/view' };
        components = { till: (module: Module) => 'till of ' + module.id };
      }`,
    'modules/shop/controllers/CartController.js': controllerFile(`
      actionIndex() { return this.render('index'); }
      actionView(params) { return [params.int('id'), this.module.perPage, this.module.params, this.url('view', { id: 2 }), this.url('/site/index')]; }`),
    'modules/shop/views/cart/index.eta': `<% widget('Price') %>`,
    'modules/shop/views/layouts/shop.eta': 'shop[<%= $content %>]',
    'modules/shop/widgets/Price.eta': 'shop price',
    'widgets/Price.eta': 'site price',
    'modules/shop/modules/stock/controllers/DefaultController.js': controllerFile(
      `actionIndex() { return [this.route, this.module.get('till'), this.module.get('db')]; }`,
    ),
  };

  it('have their own controllers, views, layouts, widgets, params, components and rules', async () => {
    const { get, app } = await makeApp(files, {
      components: { db: () => 'db' },
      modules: { shop: { perPage: 20, params: { vat: 7 } } },
      urlManager: { rules: { '<a>/<b>/<c:\\d+>': 'site/other' } },
    });
    expect((await get('/shop')).body).toBe('shop[shop price]');
    expect((await get('/shop/item/1')).json()).toEqual([
      1,
      20,
      { currency: 'EUR', vat: 7 },
      '/shop/item/2',
      '/site/index',
    ]);
    expect((await get('/shop/stock')).json()).toEqual(['shop/stock/default/index', 'till of shop', 'db']);
    expect([app.getModule('shop/stock').route, app.has('till')]).toEqual(['shop/stock', false]);
  });

  it('can be moved in the URL, overridden by the site, and switched off', async () => {
    const moved = await makeApp(
      { ...files, 'views/modules/shop/cart/index.eta': 'mine' },
      { modules: { shop: { urlPrefix: '' } } },
    );
    expect([(await moved.get('/item/1')).statusCode, (await moved.get('/shop')).body]).toEqual([200, 'shop[mine]']);
    const off = await makeApp(files, { modules: { shop: { enabled: false } } });
    expect((await off.get('/shop')).statusCode).toBe(404);
  });

  it('can come from elsewhere, by a class that says where it is', async () => {
    const folder = makeSite({ 'views/default/index.eta': 'forum' });
    class Forum extends Module {
      static file = pathToFileURL(path.join(folder, 'Forum.js')).href;
      controllerMap = {
        default: controller({
          actionIndex() {
            return this.render('index');
          },
        }),
      };
    }
    expect((await (await makeApp({}, { modules: { talk: Forum } })).get('/talk')).body).toBe('forum');
  });

  it('may not share a route with a controller', async () => {
    const twin = { 'controllers/shop/CartController.js': controllerFile('actionView() {}') };
    expect((await failure(() => makeApp({ ...files, ...twin }))).code).toBe('MULLION_DUPLICATE_ROUTE');
  });
});

describe('extensions', () => {
  const kit = {
    'package.json': '{ "name": "@acme/kit", "type": "module" }',
    'mullion.extension.js': `export default { aliases: { '@kit': './extra' }, components: { a: () => 'kit', b: () => 'kit' }, bootstrap: [(app) => { app.params.booted = true; }] };`,
    'widgets/Star.eta': 'star',
    'views/shared/note.eta': 'kit note',
    'views/shared/other.eta': 'kit other',
    'extra/x.eta': 'aliased',
    'themes/gold/views/layouts/main.eta': 'gold[<%= $content %>]',
    'public/kit.css': 'kit css',
    'modules/forum/controllers/DefaultController.ts': controllerFile(`actionIndex() { return 'forum'; }`),
  };

  it('add widgets, views, themes, files, modules and components in one line, and the site wins', async () => {
    const { app, get } = await appWith(
      function () {
        return this.render('index');
      },
      { extensions: ['@acme/kit'], theme: 'gold', components: { b: () => 'site' } },
      {
        ...Object.fromEntries(Object.entries(kit).map(([file, text]) => [`node_modules/@acme/kit/${file}`, text])),
        'views/site/index.eta': `<%= widget('Star') %>, <%= include('/shared/note') %>, <%= include('/shared/other') %>, <%= include('@kit/x') %>`,
        'views/shared/other.eta': 'site other',
      },
    );
    expect((await get('/')).body).toBe('gold[star, kit note, site other, aliased]');
    expect([(await get('/forum')).body, (await get('/kit.css')).body]).toEqual(['forum', 'kit css']);
    expect([app.get('a'), app.get('b'), app.params.booted]).toEqual(['kit', 'site', true]);
  });

  it('can be given as an object', async () => {
    const { get } = await makeApp({}, { extensions: [{ basePath: pathToFileURL(makeSite(kit)) }] });
    expect((await get('/forum')).body).toBe('forum');
  });
});

describe('public files', () => {
  const files = {
    'public/site.css': 'site',
    'public/img/a b.svg': '<svg/>',
    'public/docs/index.html': 'docs',
    'public/CNAME': 'name',
    'public/.env': 'secret',
    'public/.well-known/token': 'token',
    'secret.txt': 'secret',
    'themes/day/public/site.css': 'day!',
    'themes/day/public/day.css': 'day only',
    'themes/night/theme.json': '{ "extends": "day" }',
    'themes/night/public/site.css': 'dark',
  };
  const theme = (request: any) => request.cookies.theme;

  it("serves a theme's, then its parents', then the site's", async () => {
    const { get } = await makeApp(files, { theme });
    const night = { cookie: 'theme=night' };
    expect(await get('/site.css?v=1')).toMatchObject({
      body: 'site',
      headers: { 'content-type': 'text/css; charset=utf-8' },
    });
    expect([
      (await get('/site.css', night)).body,
      (await get('/day.css', night)).body,
      (await get('/day.css')).statusCode,
    ]).toEqual(['dark', 'day only', 404]);
    for (const url of ['/img/a%20b.svg', '/docs/', '/CNAME', '/.well-known/token'])
      expect((await get(url)).statusCode, url).toBe(200);
  });

  it.each([
    ['/docs', '/docs/', {}],
    ['/docs?a=1&b=%2F/', '/docs/?a=1&b=%2F/', {}],
    ['/v1.0/a%20b', '/v1.0/a%20b/', {}],
    ['/shop/docs', '/shop/docs/', { baseUrl: '/shop' }],
    ['/shop', '/shop/', { baseUrl: '/shop' }],
    ['/docs', '/docs/', { normalize: true }],
    ['/docs', '/docs/', { normalize: true, rules: { '<page>': 'site/page' } }],
  ])('sends %s to %s, where the index is, under %j', async (url, location, urlManager) => {
    const indexes = { 'public/v1.0/a b/index.html': 'docs', 'public/index.html': 'docs' };
    const { get } = await makeApp({ ...files, ...indexes }, { urlManager });
    for (const headers of [{}, { 'x-requested-with': 'XMLHttpRequest' }] as Record<string, string>[])
      expect(await get(url, headers)).toMatchObject({ statusCode: 301, headers: { location } });
    expect(await get(location)).toMatchObject({ statusCode: 200, body: 'docs' });
  });

  it("never redirects a folder's address to another host", async () => {
    const { app } = await makeApp({ 'public/other.test/index.html': 'docs' });
    const address = await app.listen();
    for (const url of ['//other.test', '/\\other.test', '/%2Fother.test', '/.//other.test', 'http://a//other.test']) {
      const { answer } = await openSocket(address, head(`GET ${url}`, 'Connection: close'));
      expect(await answer, url).toMatch(/^HTTP\/1.1 404/);
    }
  });

  it("never takes one theme's file for another's in a cache", async () => {
    const { get } = await makeApp(files, { theme });
    const known = { 'if-none-match': String((await get('/site.css')).headers.etag) };
    expect([
      (await get('/site.css', known)).statusCode,
      (await get('/site.css', { ...known, cookie: 'theme=night' })).statusCode,
    ]).toEqual([304, 200]);
  });

  it('comes before a rule that matches everything, and sees a file that was added later', async () => {
    const greedy = await appWith(() => 'page', { urlManager: { rules: { '<path:.+>': 'site/index' } } }, files);
    expect([(await greedy.get('/site.css')).body, (await greedy.get('/other.css')).body]).toEqual(['site', 'page']);
    const { get, basePath } = await makeApp();
    writeFiles(basePath, { 'public/uploads/new.txt': 'new' });
    expect((await get('/uploads/new.txt')).body).toBe('new');
  });

  it.each([
    '/.env',
    '/..%2fsecret.txt',
    '/img/..%2F..%2Fsecret.txt',
    '/..%5csecret.txt',
    '/site.css%00',
    '/site.css/',
    '/img//a%20b.svg',
    '/img',
    `/${'a'.repeat(300)}.css`,
  ])('does not serve %s', async (url) => {
    const { get, logs } = await makeApp(files);
    expect([400, 404]).toContain((await get(url)).statusCode);
    expect(logs).toEqual([]);
  });
});

describe('URLs in a request', () => {
  function links(this: any) {
    return this.url('site/index', {}, { absolute: true });
  }
  const forwarded = { host: 'direct.test', 'x-forwarded-host': 'proxy.test', 'x-forwarded-proto': 'https' };

  it.each([
    [{}, 'http://direct.test/site/index'],
    [{ trustProxy: '10.0.0.1' }, 'http://direct.test/site/index'],
    [{ trustProxy: '127.0.0.1' }, 'https://proxy.test/site/index'],
    [{ trustProxy: true, urlManager: { hostInfo: 'https://own.test' } }, 'https://own.test/site/index'],
  ])('with %j are %s', async (config, expected) => {
    expect((await (await appWith(links, config)).get('/', forwarded)).body).toBe(expected);
  });

  it('refuses a Host header that is not a host', async () => {
    expect((await (await appWith(links)).get('/', { host: 'a.test/site/other?' })).statusCode).toBe(400);
  });

  it('normalises with 301, or 308 for a method with a body', async () => {
    const { app, get } = await appWith(links, { urlManager: { normalize: true } });
    expect(await get('/site//index/?a=1')).toMatchObject({ statusCode: 301, headers: { location: '/site/index?a=1' } });
    expect((await app.inject({ method: 'POST', url: '/site/index/' })).statusCode).toBe(308);
  });

  it('reads the ?r= format, an async rule, and what makes a URL canonical', async () => {
    const plain = await appWith(links, { urlManager: { pretty: false } });
    expect((await plain.get('/?r=site/index')).body).toContain('/?r=site');
    const rule = { parse: async () => ({ route: 'site/index', params: { id: '5' } }), create: () => null };
    const { get } = await appWith(
      function (params) {
        return [params.int('id'), params.int('page', 1), this.url.canonical()];
      },
      { urlManager: { rules: [rule] } },
    );
    expect((await get('/anything?utm=1')).json()).toEqual([5, 1, 'http://localhost/site/index?id=5']);
  });
});
