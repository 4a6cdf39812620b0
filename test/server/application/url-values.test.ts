import { describe, expect, test } from 'vitest';
import { html, Widget } from '../../../src/index.js';
import { controller, controllerFile, makeApp } from '../../support/app.js';
import { delay, render, renderError } from '../../support/views.js';
import { hostSite } from '../fastify/hosts.js';

const POST = "['/post/view', { id: 7, '#': 'top' }]";
const post = ['/post/view', { id: 7, '#': 'top' }] as const;
const AT = '/blog/p/7#top';
const SHARED = html`<a href="${['edit']}">${html.img('@web/i.png')}</a>`;

class Made extends Widget {
  make: (widget: Made) => any = () => undefined;
  run() {
    return this.make(this);
  }
}

/** A site under /blog in which /post and /page both render the view. */
async function site(view: string, config: object = {}, action?: (this: any) => unknown) {
  const actions = controller({
    csrf: false,
    actionIndex:
      action ??
      function (this: any) {
        return this.render('/page', { post, q: this.request.query.q ?? this.request.body.q });
      },
    actionLive() {
      return this.stream('/page', { post });
    },
  });
  const made = await makeApp(
    { 'views/page.eta': view },
    {
      controllerMap: { post: actions, page: actions },
      urlManager: { baseUrl: '/blog', rules: { 'p/<id:\\d+>': 'post/view', 'secret-door': 'admin/index' } },
      globals: { html, delay, SHARED },
      widgets: { Made },
      ...config,
    },
  );
  return { ...made, text: async (url = '/post') => (await made.get(`/blog${url}`)).body };
}

const urlsIn = (page: string) =>
  Array.from(page.matchAll(/ (?:href|src|action|srcset|hx-get)="([^"]*)"/g), ([, url]) => url);

describe.each([
  [POST, AT],
  ["['edit']", '/blog/post/edit'],
  ["'@web/a b.png'", '/blog/a%20b.png'],
])('%s', (value, url) => {
  test('is a URL in every place that takes one', async () => {
    const places = [
      '<a href="<%= v %>">',
      '<a href=<%= v %>>',
      '<a href="<%= v %><%= "" %>">',
      '<b hx-get="<%= delay(1, v) %>">',
      '<img srcset="<%= v.length > 2 ? "@web/a%20b.png" : v %>">',
      '<a<%= $attrs({ href: v }) %>>',
      '<a<%= $attrs($attrs({ href: delay(1, v) }), { id: "a" }) %>>',
      '<script<%= $attrs({ src: v }) %>></script>',
      '<%= $html.a("x", v) %>',
      '<%~ $html.img(v) %>',
      '<%= $html.tag("form", "", { action: v }) %>',
      '<%= $html`<p>${[html`<a href="${v}">`]}` %>',
      '<%= html`<p>${delay(1).then(() => html`<b>${delay(1, html.a("x", v))}`)}` %>',
      '<%= html`<a href="${delay(1, v)}${""}">` %>',
      '<%= capture(() => html.a("x", v)).toString().includes("/blog/") && html.a("x", v) %>',
      '<% widget("Made", { make: () => html.a("x", v) }) %>',
      '<% widget("Made", { make: async ({ page }) => page.placeholder(() => html.a("x", v)) }) %>',
      '<% widget("Made", { make: ({ page }) => html.a("x", page.resolveUrl(v)) }) %>',
      '<a href="<%= $url(v) %>">',
      '<a href="<%= $url.to(v) %>">',
      '<% widget("Menu", { items: [{ label: "x", url: v }] }) %>',
      '<% widget("Breadcrumbs", { home: false, items: [{ label: "x", url: v }] }) %>',
      '<% widget("ActiveForm", { action: v }) %>',
      '<widget:Alert message="x" attributes="<%= { "hx-get": v } %>" />',
      '<% cache("k", () => { %><%= $html.a("x", v) %><% }) %>',
      `<a href="<%= ${value} %>">`,
      `<a href="<%= v ? ${value} : '/' %>">`,
      '<%= $t("Read {it}", { it: $html.a("x", v) }) %>',
      '<%= $t("Read <a>this</a>", { a: (text) => $html.a(text, v) }) %>',
      '<%= $format.list([$html.a("x", v), "y"]) %>',
      '<% boundary({ fallback: "" }, () => html.a("x", v)) %>',
      '<% block("b", html.a("x", v)) %><%= block("b") %>',
      '<% beginWidget("ListView", { dataProvider: [1] }); slot("item", ({ row }) => html.a(row, v)); endWidget() %>',
      '<% widget("GridView", { dataProvider: [1], columns: [{ value: async () => html.a("x", v) }] }) %>',
      '<widget:Alert message="x" hx-get="<%= v %>" />',
    ];
    const { text, logs } = await site(`<% const v = ${value} %>${places.join('\n<hr>')}`);
    for (const page of [await text(), await text(), await text('/post/live')])
      expect(page.split('<hr>').map((part, index) => [places[index], ...urlsIn(part)])).toEqual(
        places.map((place) => [place, url]),
      );
    expect(logs).toEqual([]);
  });

  test("is a URL in a page's assets", async () => {
    const view = `<% const v = ${value}; $page.registerCssFile(v); $page.registerJsFile(v); $page.registerLink({ rel: 'next', href: v }) %>`;
    expect(urlsIn(await (await site(view)).text())).toEqual([url, url, url]);
  });
});

test('static text may start with @web/, in a view and in the html tag', async () => {
  const view = `<img src=@web/a.png srcset="@web/<%= 'b' %>.png 1x, @web/c.png 2x" alt="@web/"><a href="/x/@web/">
    <%= html\`<a href="@web/d">\` %><a href="@website/">`;
  const page = await (await site(view)).text();
  expect(page).toContain('<img src=/blog/a.png srcset="/blog/b.png 1x, /blog/c.png 2x" alt="@web/">');
  expect(urlsIn(page).slice(1)).toEqual(['/x/@web/', '/blog/d', '@website/']);
});

test('a bundle takes @web and routes, and a site may define @web', async () => {
  const bundles = { all: { css: ['@web/a.css'], js: [post] } };
  const view = '<% $page.registerBundle(\'all\') %><img src="@web/i.png">';
  expect(urlsIn(await (await site(view, { bundles })).text())).toEqual(['/blog/a.css', '/blog/i.png', AT]);
  const aliases = { '@web': 'https://cdn.test/v1/' };
  expect(urlsIn(await (await site(view, { bundles, aliases })).text())).toEqual([
    'https://cdn.test/v1/a.css',
    'https://cdn.test/v1/i.png',
    AT,
  ]);
});

test('markup that requests share gets the URLs of each', async () => {
  const { text } = await site('<%= SHARED %>');
  expect([urlsIn(await text()), urlsIn(await text('/page'))]).toEqual([
    ['/blog/post/edit', '/blog/i.png'],
    ['/blog/page/edit', '/blog/i.png'],
  ]);
});

test.each([
  '<a href="<%= ["edit"] %>">',
  '<%= SHARED %>',
  '<% cache("inner", () => { %><a href="<%= delay(1, ["edit"]) %>"><% }) %>',
  '<% widget("Made", { make: async () => html.a("x", ["edit"]) }) %>',
  '<% widget("Breadcrumbs", { home: false, items: [{ label: "x", route: "edit" }] }) %>',
])('a cached %s follows the controller', async (body) => {
  const { text } = await site(`<% cache('k', () => { %>${body}<% }) %>`);
  const first = async (url: string) => urlsIn(await text(url))[0];
  expect([await first('/post'), await first('/page'), await first('/post')]).toEqual([
    '/blog/post/edit',
    '/blog/page/edit',
    '/blog/post/edit',
  ]);
});

test('a cached page may be markup that the action made', async () => {
  const page = controller({ filters: () => ['pageCache'], actionIndex: () => html.a('x', ['edit']) });
  const { text } = await site('', { controllerMap: { page } });
  expect([await text('/page'), await text('/page')].flatMap(urlsIn)).toEqual(['/blog/page/edit', '/blog/page/edit']);
});

test('a route in a module starts at that module, in debug too', async () => {
  const { get } = await makeApp(
    {
      'modules/shop/controllers/CartController.js': controllerFile("actionIndex() { return this.render('index'); }"),
      'modules/shop/views/cart/index.eta': `<a href="<%= ['add'] %>"><a href="<%= ['item/view'] %>"><a href="<%= ['/site/index'] %>">`,
    },
    { debug: true },
  );
  expect(urlsIn((await get('/shop/cart')).body)).toEqual(['/shop/cart/add', '/shop/item/view', '/site/index']);
});

test('a cached route from the root is shared by all controllers', async () => {
  let runs = 0;
  const { text } = await site(`<% cache('k', () => { run() %><a href="<%= post %>"><% }) %>`, {
    globals: { run: () => runs++ },
  });
  expect([await text(), await text('/page?a=1'), runs]).toEqual([`<a href="${AT}">`, `<a href="${AT}">`, 1]);
});

describe('an action', () => {
  test.each<[string, (this: any) => unknown]>([
    ['returns', () => html.a('x', post)],
    ['returns unfinished', () => html`${delay(1, html.a('x', post))}`],
    [
      'sends',
      function () {
        this.response.content = html.a('x', post);
      },
    ],
  ])('%s markup with a route', async (_, action) => {
    expect(urlsIn(await (await site('', {}, action)).text())).toEqual([AT]);
  });

  test.each([
    [post, AT],
    ['@web/a', '/blog/a'],
  ])('redirects, and returns after a login, to %j', async (to, url) => {
    const { get } = await site('', {}, function () {
      this.user.returnUrl = to;
      return this.request.query.back ? this.redirect(this.user.returnUrl) : this.redirect(to);
    });
    expect([(await get('/blog/post')).headers.location, (await get('/blog/post?back=1')).headers.location]).toEqual([
      url,
      url,
    ]);
  });
});

test('the pager and the captcha take routes', async () => {
  const view = `<% widget('LinkPager', { pageCount: 2, url: (page) => ['index', { page }] }) %>
    <% widget('Captcha', { route: ['code', { form: 'a' }] }) %>`;
  expect(urlsIn(await (await site(view)).text())).toEqual(
    expect.arrayContaining(['/blog/post/index?page=2', '/blog/post/code?form=a', '/blog/post/code?form=a&amp;text=1']),
  );
});

test("a parameter named # is the anchor, unless it is the visitor's", async () => {
  const view = `<%~ [$url('', { '#': 'a b' }), $url.current({ '#': 1 }), $url.current(), $url(post, { id: 8 }, { anchor: 'x' })].join(' ') %>`;
  const { text } = await site(view);
  expect(await text('/post?%23=v')).toBe(
    '/blog/post/index#a%20b /blog/post/index?%23=v#1 /blog/post/index?%23=v /blog/p/8#x',
  );
});

describe("a visitor's value", () => {
  const VIEW = `<a href="<%= q %>"><%= html.a('x', q) %><% widget('Menu', { items: [{ label: 'x', url: q }] }) %>`;

  test.each([
    ['q[]=/admin/index', '/admin/index'],
    ['q[0]=/admin/index&q[1][a]=1', '/admin/index,[object Object]'],
    ['q[]=@app', '@app'],
    ['q=@web//evil.test', '/blog/evil.test'],
    ['q=@web/%5Cevil.test%09', '/blog/%5Cevil.test%09'],
    ['q=@web/../a:b', '/blog/../a:b'],
  ])('?%s gives %s', async (query, url) => {
    expect(urlsIn(await (await site(VIEW)).text(`/post?${query}`))).toEqual([url, url, url]);
  });

  test('is no route in a JSON body, in a host of its own, or for $url', async () => {
    const q = ['/admin/index'];
    const { app } = await site(VIEW);
    expect((await app.inject({ method: 'POST', url: '/blog/post', payload: { q } })).body).not.toContain('secret');

    const { server } = await hostSite(
      'the plugin',
      { urlManager: { rules: { secret: 'admin/index' } } },
      { 'views/a.eta': '<a href="<%= q %>">' },
    );
    server.post('/own', (request: any, reply: any) => reply.view('a', request.body));
    expect((await server.inject({ method: 'POST', url: '/own', payload: { q } })).body).toBe('<a href="/admin/index">');

    const { text, logs } = await site('<%= $url.to(q) %>');
    expect(await text('/post?q[]=/admin/index')).not.toContain('secret');
    expect(logs[0].err.code).toBe('MULLION_BAD_URL_ROUTE');
  });

  test('shows no folder, and makes no host of a base URL that is empty', async () => {
    const view = '<a href="<%= q %>"><a href="@web/<%= q.slice(4) %>"><a href="https://a.test/<%= "" %><%= q %>">';
    const { get } = await site(view, { urlManager: {}, aliases: { '@web': './public' } });
    expect(urlsIn((await get('/post?q=@web/evil.test')).body)).toEqual([
      '/evil.test',
      '/%2Fevil.test',
      'https://a.test/@web/evil.test',
    ]);
    expect(urlsIn((await get('/post?q=@app')).body)[0]).toBe('@app');
  });
});

test('a list that holds one URL is still that URL', async () => {
  const view = `<a href="<%= ['https://a.test/'] %>"><img src="<%= ['a.png'] %>">`;
  expect(urlsIn(await (await site(view)).text())).toEqual(['https://a.test/', 'a.png']);
});

describe('without a server', () => {
  test.each([
    `<a href="<%= ${POST} %>">`,
    `<%= $html.a('x', ['edit']) %>`,
    `<%= $html.img('@web/a.png') %>`,
    '<img src="@web/a.png">',
    `<% $page.registerCssFile('@web/a.css') %>`,
    `<% $page.registerBundle({ css: ['@web/a.css'] }) %>`,
    `<% widget('ActiveForm', { action: ['save'] }) %>`,
  ])('%s is an error that says where', async (view) => {
    const { code, message } = await renderError(view);
    expect([code, message]).toEqual(['MULLION_URL_NEEDS_SERVER', expect.stringContaining('views/case.eta:1')]);
  });

  test('text from data cannot fail the page, and a defined @web works', async () => {
    const view = '<a href="<%= url %>">';
    expect(await render(view, { url: '@web/a' })).toBe('<a href="@web/a">');
    expect(await render(view, { url: '@web/a' }, {}, { aliases: { '@web': '/static' } })).toBe('<a href="/static/a">');
  });

  test('markup with a route cannot become a string', () => {
    expect(() => String(html.a('x', post))).toThrow('was read as a string first');
  });
});

test('when URLs are not pretty, a menu marks the home link on the home page alone', async () => {
  const view = `<% widget('Menu', { items: [{ label: 'Home', url: '@web/' }, { label: 'Page', url: ['/page/index'] }] }) %>`;
  const { text } = await site(view, { urlManager: { baseUrl: '/blog', pretty: false }, defaultRoute: 'post/index' });
  const current = async (url: string) =>
    Array.from((await text(url)).matchAll(/aria-current="page"[^>]*>(\w+)/g), ([, label]) => label);
  expect([await current('/'), await current('/?x=1'), await current('/?r=page/index')]).toEqual([
    ['Home'],
    ['Home'],
    ['Page'],
  ]);
});
