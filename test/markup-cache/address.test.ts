import { describe, expect, it } from 'vitest';
import { PageCache, Widget } from '../../src/index.js';
import { controller, makeApp } from '../support/app.js';
import { delay } from '../support/views.js';

class Later extends Widget {
  read: (widget: any) => unknown = () => '';
  override async run() {
    await delay(1);
    return String(this.read(this));
  }
}

/** A site that renders one view at several addresses, and counts the runs of `count()`. */
async function site(view: string, config = {}) {
  let runs = 0;
  function show(this: any, params: unknown) {
    return this[this.request.headers['x-stream'] ? 'stream' : 'render']('//page', { params, request: this.request });
  }
  const actions = controller({ actionIndex: show, actionAbout: show });
  const { get } = await makeApp(
    { 'views/page.eta': view, 'modules/shop/views/none.eta': '' },
    {
      controllerMap: { site: actions, post: actions },
      modules: { shop: { controllerMap: { post: actions } } },
      widgets: { Later },
      globals: { count: () => void runs++ },
      ...config,
    },
  );
  const visit = async (url: string, host = 'a.test', more = {}) => (await get(url, { host, ...more })).body;
  const visitAll = async () => {
    const pages = [];
    for (const url of ['/site/index', '/site/about', '/site/index?q=1', '/post/index', '/shop/post/index'])
      pages.push(await visit(url));
    return [...pages, await visit('/site/index', 'b.test'), await visit('/site/index')];
  };
  return { visit, visitAll, runs: () => runs };
}

describe('a cached region', () => {
  it.each([
    '<%= $url.current() %>',
    '<%= $url.canonical() %>',
    '<%= $url.to() %>',
    "<%= $url('') %>",
    "<%= $url('about') %>",
    "<%= $url('post/about') %>",
    '<%= $url.home({ absolute: true }) %>',
    '<%= $request.url %>',
    '<%= $request.path %>',
    '<%= $request.query.q %>',
    '<%= $request.origin %>',
    '<%= $request.headers.host %>',
    '<%= $request.native.url %>',
    '<%= request.path %>',
    "<%= params.string('q', '') %>",
    '<%= this.id %>',
    '<%= this.action %>',
    '<%= this.route %>',
    '<%= $page.placeholder(() => request.path) %>',
    "<% cache('inner', () => { %><%= $request.path %><% }) %>",
    "<% widget('Later', { read: (widget) => widget.context.url.current() }) %>",
    "<% widget('Later', { read: () => request.query.q }) %>",
  ])('with %s gives each address its own markup', async (body) => {
    const cached = await site(`<% cache('k', () => { %>${body}<% }) %>`);
    const expected = await (
      await site(body.replace("cache('inner', ", 'output(capture(').replace('<% }) %>', '<% })) %>'))
    ).visitAll();
    expect(new Set(expected).size).toBeGreaterThan(1);
    expect(await cached.visitAll()).toEqual(expected);
  });

  it.each([
    ["<%= $url('/site/about') %><%= $url.home() %><% widget('Later') %>", 2],
    ["<%= $url('about') %>", 3],
    ['<%= $request.query.q %>', 3],
  ])('with %s is rendered %i times', async (body, runs) => {
    const cached = await site(
      `<%= $request.url %><% cache('k', () => { count() %>${body}<% }) %><%= $url.current() %>`,
    );
    await cached.visitAll();
    expect(cached.runs()).toBe(runs);
  });

  it('stays shared when it is streamed', async () => {
    const { visit, runs } = await site("<p>a</p><% cache('k', () => { count(); widget('Later') }) %>");
    for (const url of ['/site/index', '/site/about']) await visit(url, 'a.test', { 'x-stream': '1' });
    expect(runs()).toBe(1);
  });
});

describe('a fragment under PageCache', () => {
  async function cachedSite(view: string, config = {}) {
    let [runs, live] = [0, 0];
    const site = controller({
      filters: () => [PageCache],
      actionIndex() {
        runs++;
        return this.render('index', {}, { fragment: 'rows' });
      },
    });
    const files = {
      'views/site/index.eta': view,
      'widgets/Live.eta': '<%= next() %>',
      'widgets/Live.css': '',
      'widgets/Row.eta': 'row',
      'widgets/Row.css': '',
    };
    const { get, app } = await makeApp(files, { controllerMap: { site }, globals: { next: () => ++live }, ...config });
    const shorten = (page: string) => page.replace(/<link[^>]*\/(\w+\.css)"[^>]*>\n/g, '$1 ');
    return { app, get, part: async () => shorten((await get('/', { 'hx-request': 'true' })).body), runs: () => runs };
  }

  it('is kept apart from its page, with its assets and blocks', async () => {
    const { get, part, runs } = await cachedSite(
      "<% block('b', 'filled'); widget('Live') %> page <% fragment('rows', () => { widget('Row') %> <%= block('b') %><% }) %>",
    );
    expect([await part(), await part(), runs()]).toEqual(['Row.css row filled', 'Row.css row filled', 1]);
    expect((await get('/')).body).toContain('page');
  });

  it('has fresh dynamic widgets, and each asset once', async () => {
    const { part, runs } = await cachedSite(
      "<% dynamic('Live'); fragment('rows', () => { widget('Row'); dynamic('Row'); dynamic('Live') }) %>",
    );
    expect([await part(), await part(), runs()]).toEqual(['Row.css Live.css rowrow1', 'Row.css Live.css rowrow2', 1]);
  });

  it('has a fresh nonce and CSRF token', async () => {
    const { get, runs } = await cachedSite(
      "<% fragment('rows', () => { $page.registerJs('a()') %>[<%= $page.csrfToken %>]<% }) %>",
      { csp: true },
    );
    const [one, other] = [await get('/', { 'hx-request': 'true' }), await get('/', { 'hx-request': 'true' })];
    for (const { body, headers } of [one, other])
      expect(headers['content-security-policy']).toContain(/nonce="([^"]+)/.exec(body)![1]);
    expect(one.body.split(']')[0]).not.toBe(other.body.split(']')[0]);
    expect(runs()).toBe(1);
  });

  it('falls with the tags of a region round it', async () => {
    const { app, part, runs } = await cachedSite(
      "<% cache('k', { tags: ['posts'] }, () => { fragment('rows', () => { %>rows<% }) }) %>",
    );
    await part();
    await app.cache.invalidate('posts');
    expect([await part(), await part(), runs()]).toEqual(['rows', 'rows', 2]);
  });

  it('is not kept if its view reads the user outside it', async () => {
    const { part, runs } = await cachedSite(
      "<% const { isGuest } = $user; fragment('rows', () => { %><%= isGuest %><% }) %>",
    );
    expect([await part(), await part(), runs()]).toEqual(['true', 'true', 2]);
  });
});
