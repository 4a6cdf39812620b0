import { describe, expect, test } from 'vitest';
import { ContentNegotiator, PageCache, UrlManager } from '../../../src/index.js';
import { controller, makeApp } from '../../support/app.js';

const rules = { 'posts/<id:\\d+>': 'post/view', posts: 'post/index' };

describe('the manager', () => {
  const urls = new UrlManager({ baseUrl: '/blog', languages: ['en', 'de', 'pt-BR'], normalize: true, rules });
  const parse = (url: string) => urls.parse({ method: 'GET', url });

  test.each([
    ['/blog/de/posts/7', { route: 'post/view', params: { id: '7' }, language: 'de' }],
    ['/blog/pt-BR/site/about?a=1', { route: 'site/about', params: { a: '1' }, language: 'pt-BR' }],
    ['/blog/de', { route: '', params: {}, language: 'de' }],
    ['/blog/de/?a=/en', { route: '', params: { a: '/en' }, language: 'de' }],
    ['/blog/posts/7', { route: 'post/view', params: { id: '7' } }],
    ['/blog/fr/posts', { route: 'fr/posts', params: {} }],
    ['/blog/deals', { route: 'deals', params: {} }],
    ['/blog/de/posts//7/', { redirect: '/blog/de/posts/7' }],
    ['/de/posts/7', null],
  ])('reads %s', (url, expected) => expect(parse(url)).toEqual(expected));

  test.each([
    ['de', '/blog/de/posts/7'],
    ['de-AT', '/blog/de/posts/7'],
    ['pt', '/blog/pt-BR/posts/7'],
    [false, '/blog/posts/7'],
  ] as const)('creates a URL in %s', (language, url) => {
    expect(urls.create('post/view', { id: 7 }, { language })).toBe(url);
  });

  test('refuses a language that has no URLs', () => {
    expect(() => urls.create('post/index', {}, { language: '../x' })).toThrow('no URLs in the language "../x"');
    expect(() => new UrlManager().create('a/b', {}, { language: 'de' })).toThrow('urlManager.languages');
  });

  test.each([[['de', 'DE']], [['de/at']], ['de']])('refuses the languages %j', (languages: any) => {
    expect(() => new UrlManager({ languages })).toThrow('different language tags');
  });

  test('passes over a rule whose URL would be read as a language', () => {
    const pages = new UrlManager({ languages: ['de'], rules: { '<slug>': 'page/view' } });
    expect(pages.create('page/view', { slug: 'de' })).toBe('/page/view?slug=de');
    expect(pages.create('page/view', { slug: 'de' }, { language: 'de' })).toBe('/de/de');
  });

  test('puts the prefix before a route in the query, and after the host of a rule', () => {
    const plain = new UrlManager({ languages: ['de'], pretty: false });
    expect(plain.create('a/b', {}, { language: 'de' })).toBe('/de/?r=a%2Fb');
    expect(plain.parse({ method: 'GET', url: '/de/?r=a%2Fb' })).toMatchObject({ route: 'a/b', language: 'de' });
    const elsewhere = { create: (route: string) => (route === 'c/d' ? 'https://cdn.example.test/x' : null) };
    const hosts = new UrlManager({ languages: ['de'], rules: [{ 'https://shop.example.test': 'a/b' }, elsewhere] });
    expect(hosts.create('a/b', {}, { language: 'de' })).toBe('https://shop.example.test/de/');
    expect(hosts.create('c/d', {}, { language: 'de' })).toBe('https://cdn.example.test/x');
  });
});

async function site(view: string, urlManager: object = {}, members: object = {}, files: object = {}) {
  const post = controller({
    actionView(this: any) {
      return this.render('/page');
    },
    actionIndex(this: any) {
      return this.stream('/page');
    },
    actionBack(this: any) {
      return this.redirect(['view', { id: 7 }]);
    },
    ...members,
  });
  const made = await makeApp(
    { 'views/page.eta': view, 'messages/de/app.json': '{ "Hello": "Hallo" }', ...files },
    { controllerMap: { post }, urlManager: { languages: ['en', 'de'], rules, ...urlManager } },
  );
  return { ...made, text: async (url: string, headers = {}) => (await made.get(url, headers)).body };
}

describe('a site', () => {
  test('takes the language from the path, and keeps it in every link to a page', async () => {
    const { text, get } = await site(
      `<%= $t('Hello') %> <%= $url('index') %> <%= $url.home() %> <%= $url.current({ a: 1 }) %> <%= $url.canonical() %>` +
        ` <%= $url.to('@web/a.png') %> <a href="<%= ['view', { id: 8 }] %>">`,
    );
    expect(await text('/de/posts/7')).toBe(
      'Hallo /de/posts /de/ /de/posts/7?a=1 http://localhost/de/posts/7 /a.png <a href="/de/posts/8">',
    );
    expect(await text('/posts/7')).toBe(
      'Hello /posts / /posts/7?a=1 http://localhost/posts/7 /a.png <a href="/posts/8">',
    );
    expect((await get('/de/post/back')).headers.location).toMatch(/\/de\/posts\/7$/);
    expect((await get('/fr/posts/7')).statusCode).toBe(404);
  });

  test('switches the language of any kind of link', async () => {
    const calls = ["('index', null, to)", '.home(to)', '.current(null, to)', ".to('', to)", ".to('/about#a', to)"];
    const { text } = await site(
      `<% const to = { language: 'en' } %>${calls.map((call) => `<%= $url${call} %>`).join(' ')}`,
    );
    expect(await text('/de/posts/7?a=1')).toBe('/en/posts /en/ /en/posts/7?a=1 /en/posts/7?a=1 /en/about#a');
  });

  test("leaves the site's own language without a prefix if it is not listed", async () => {
    const { text, get } = await site(`<head></head><%= $url.current(null, { language: 'en' }) %>`, {
      languages: ['de'],
    });
    const page = await text('/de/posts/7');
    expect(page).toContain('hreflang="en-US" href="http://localhost/posts/7"');
    expect(page).toMatch(/<\/head>\/posts\/7$/);
    expect((await get('/en/posts/7')).statusCode).toBe(404);
  });

  test('shows an error page in the language of its path, from the module of its path', async () => {
    const files = {
      'modules/shop/views/system/error404.eta': `<head></head><%= $t('Hello') %> <%= $url.current(null, { language: 'en' }) %>`,
    };
    const { text } = await site('', { strict: true }, {}, files);
    expect(await text('/de/shop/nothing')).toBe('<head></head>Hallo /en/shop/nothing');
  });

  test('keeps a cached region apart for each prefix, even in one language', async () => {
    const { app, text } = await site(`<% cache('a', () => { %><%= $url('/post/index') %><% }) %>`);
    app.on('beforeRequest', ({ page }) => void (page.language = 'en'));
    const urls = ['/posts/7', '/en/posts/7', '/de/posts/7'];
    for (const url of [...urls, ...urls]) expect(await text(url)).toBe(url.slice(0, -2));
  });

  test('lets ContentNegotiator choose only where the path names no language', async () => {
    const filters = () => [{ class: ContentNegotiator, languages: ['en', 'de'] }];
    const { text } = await site('<%= $page.language %>', {}, { filters });
    expect(await text('/en/posts/7', { 'accept-language': 'de' })).toBe('en');
    expect(await text('/posts/7', { 'accept-language': 'de' })).toBe('de');
  });

  test('warns of a controller whose id is a language', async () => {
    const controllerMap = { it: controller({ actionIndex: () => '' }) };
    const { logs } = await makeApp({}, { controllerMap, urlManager: { languages: ['it'] } });
    expect(logs.map(({ msg }) => msg).join()).toContain('"it" cannot be reached');
  });
});

describe('hreflang links', () => {
  const linksIn = (page: string) =>
    Array.from(page.matchAll(/hreflang="(.*?)" href="(.*?)"/g), ([, language, url]) => `${language} ${url}`);
  const hostInfo = 'https://example.test';

  test.each(['/posts/7', '/posts'])('are in the head of %s, cached or not', async (path) => {
    const { text } = await site('<head></head>', { hostInfo }, { filters: () => [{ class: PageCache }] });
    for (let request = 0; request < 2; request++) {
      expect(linksIn(await text(`/de${path}`))).toEqual([
        `en ${hostInfo}/en${path}`,
        `de ${hostInfo}/de${path}`,
        `x-default ${hostInfo}${path}`,
      ]);
    }
  });

  test('list the home page at its own address, and are left out of a page that is not found', async () => {
    const index = controller({
      actionIndex(this: any) {
        if (this.request.query.gone) this.response.statusCode = 404;
        return this.render('/page');
      },
    });
    const config = { controllerMap: { site: index }, urlManager: { hostInfo, languages: ['en', 'de'] } };
    const { get } = await makeApp({ 'views/page.eta': '<head></head>' }, config);
    expect(linksIn((await get('/de/')).body)).toEqual([
      `en ${hostInfo}/en/`,
      `de ${hostInfo}/de/`,
      `x-default ${hostInfo}/`,
    ]);
    expect((await get('/de/?gone=1')).body).toBe('<head></head>');
  });

  test('are left out of markup that has no head, streamed or not, and when they are turned off', async () => {
    const { text } = await site('Text');
    expect([await text('/de/posts/7'), await text('/de/posts')]).toEqual(['Text', 'Text']);
    expect(await (await site('<head></head>', { hreflang: false })).text('/de/posts')).toBe('<head></head>');
  });

  test("give way to the page's own, and keep a visitor's text as text", async () => {
    const own = `<% $page.registerLink({ rel: 'alternate', hreflang: 'de', href: '/de/sieben' }, { key: 'hreflang:de' }) %>`;
    const { text } = await site(`${own}<head></head>`, { hostInfo });
    expect(linksIn(await text('/posts/7?q=%22%3E')).slice(0, 2)).toEqual([
      `en ${hostInfo}/en/posts/7?q=%22%3E`,
      'de /de/sieben',
    ]);
  });
});
