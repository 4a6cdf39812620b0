import { createHash } from 'node:crypto';
import { rmSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { controllerFile, makeApp } from '../../support/app.js';
import { describeInBrowser, launchBrowser } from '../../support/browser.js';
import { writeFiles } from '../../support/site.js';

const IMMUTABLE = 'public, max-age=31536000, immutable';

const widget = (assets: object) =>
  `import { Widget } from 'mullion'; export default class extends Widget { static assets = ${JSON.stringify(assets)}; run() {} }`;
const counted = (name: string, code = 'export {}') => `${code}; (window.runs ??= []).push('${name}');`;

const files = {
  'controllers/SiteController.ts': controllerFile(`
    actionIndex() { return this.render('index') }
    actionPart() { return this.renderAjax('part') }
    actionStream() { return this.stream('stream') }`),
  'views/layouts/main.eta': `<!doctype html><head><link rel="icon" href="data:,"><link rel="stylesheet" href="<%= $asset('site.css') %>"></head>
    <body><%= $content %><img src="<%= $asset('dot.svg') %>"><script type="module" src="<%= $asset('lib.js') %>"></script></body>`,
  'views/site/index.eta': `<% widget('Buy'); $page.registerBundle('mullion'); $page.registerBundle('extra') %><main></main>`,
  'views/site/part.eta': `<% widget('Cart') %>`,
  'views/site/stream.eta': `<% widget('Buy'); defer({}, async () => { await new Promise((done) => setTimeout(done, 20)); widget('Cart') }) %>`,
  'public/site.css': '@import "base.css"; body { background: url(dot.svg) }',
  'public/base.css': 'body { margin: 1px }',
  'public/dot.svg': '<svg xmlns="http://www.w3.org/2000/svg"/>',
  'public/lib.js': counted('lib'),
  'widgets/Buy.ts': widget({ css: ['buy.css'], js: ['buy.js'] }),
  'widgets/Cart.ts': widget({ css: ['cart.css'], js: ['cart.js', 'both.js'] }),
  'widgets/buy.css': '@import "shared.css"; @import "../public/base.css";',
  'widgets/cart.css': '@import url(shared.css);',
  'widgets/shared.css': 'body { padding: 2px }',
  'widgets/buy.js': counted('buy', "import './lib/a.js'; import './both.js'; import '../public/lib.js'"),
  'widgets/cart.js': counted('cart', "import './lib/b.js'; await import('./lib/store.js')"),
  'widgets/both.js': counted('both'),
  'widgets/lib/a.js': counted('a', "import './b.js'"),
  'widgets/lib/b.js': counted('b', "import './a.js'; import './store.js'"),
  'widgets/lib/store.js': counted('store'),
  'widgets/server-only.js': 'secret',
  'themes/night/public/base.css': 'body { margin: 9px }',
  'themes/night/public/widgets/Buy/buy.css': 'body { color: white }',
};
const config = {
  theme: (request: any) => request.query.theme,
  bundles: { extra: { js: ['@app/widgets/both.js'] } },
};

type Get = Awaited<ReturnType<typeof makeApp>>['get'];

/** The body of each asset that a page leads to, by its URL. */
async function crawl(get: Get, page: string) {
  const bodies = new Map([[page, '']]);
  for (const url of bodies.keys()) {
    const { body } = await get(url);
    bodies.set(url, body);
    for (const [found] of body.matchAll(/\/_assets\/[^"]+/g)) if (!bodies.has(found)) bodies.set(found, '');
  }
  bodies.delete(page);
  return bodies;
}
const urlOf = (bodies: Map<string, string>, name: string) =>
  [...bodies.keys()].find((url) => url.endsWith(`/${name}`))!;
const answer = async (get: Get, url: string) => {
  const { statusCode, body, headers } = await get(url);
  return [statusCode, body, headers['cache-control']];
};

describeInBrowser('in Chromium, each file has one URL and each module runs once', () => {
  it.each(['/', '/?theme=night', '/site/stream'])('on %s', async (path) => {
    const { app } = await makeApp(files, config);
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const urls = new Set<string>();
    page.on('request', (request) => request.url().includes('/_assets/') && urls.add(request.url()));
    await page.goto((await app.listen({ port: 0, host: '127.0.0.1' })) + path);
    if (path !== '/site/stream') await page.evaluate(`Mullion.load('main', '/site/part' + location.search)`);

    await expect
      .poll(() => page.evaluate('runs.toSorted()'))
      .toEqual(['a', 'b', 'both', 'buy', 'cart', 'lib', 'store']);
    const names = [...urls].map((url) => url.split('/').at(-1));
    expect(names).toEqual([...new Set(names)]);
    expect(names).toContain('shared.css');
  });
});

describe('a URL', () => {
  it('does not depend on what was rendered before, and is served by an instance that has rendered nothing', async () => {
    const [first, second, idle] = [
      await makeApp(files, config),
      await makeApp(files, config),
      await makeApp(files, config),
    ];
    await crawl(second.get, '/site/part');
    const bodies = await crawl(first.get, '/');
    expect(await crawl(second.get, '/')).toEqual(bodies);
    for (const [url, body] of [...bodies].reverse())
      expect(await answer(idle.get, url)).toEqual([200, body, IMMUTABLE]);
  });

  it('differs for two modules with the same name and text', async () => {
    const { get } = await makeApp(
      {
        ...files,
        'widgets/buy.js': "import './a/x.js'; import './b/x.js'",
        'widgets/a/x.js': '',
        'widgets/b/x.js': '',
      },
      config,
    );
    expect([...(await crawl(get, '/')).keys()].filter((url) => url.endsWith('/x.js'))).toHaveLength(2);
  });

  it('leads to what a theme puts in place of a deep import', async () => {
    const { get } = await makeApp({ ...files, 'themes/night/public/widgets/Buy/lib/store.js': 'night' }, config);
    const bodies = await crawl(get, '/?theme=night');
    expect(bodies.get(urlOf(bodies, 'store.js'))).toBe('night');
  });

  it('changes when a file that it leads to is given another', async () => {
    const declaring = { ...files, 'widgets/Other.ts': widget({ js: ['lib/store.js'] }) };
    const before = await crawl((await makeApp(files, config)).get, '/');
    const after = await crawl((await makeApp(declaring, config)).get, '/');
    expect(urlOf(after, 'buy.js')).not.toBe(urlOf(before, 'buy.js'));
  });
});

describe('when files change under a running site', () => {
  it('a version never stands for new bytes', async () => {
    const { get, basePath } = await makeApp(files, config);
    const bodies = await crawl(get, '/');
    const [css, image] = [urlOf(bodies, 'base.css'), urlOf(bodies, 'dot.svg')];
    const sameSize = files['public/dot.svg'].toUpperCase();
    writeFiles(basePath, { 'public/base.css': 'new', 'public/dot.svg': sameSize });
    expect(await answer(get, css)).toEqual([200, files['public/base.css'], IMMUTABLE]);
    expect(await answer(get, image)).toEqual([200, sameSize, 'no-store']);

    writeFiles(basePath, { 'public/dot.svg': files['public/dot.svg'] });
    expect(await answer(get, image)).toEqual([200, files['public/dot.svg'], IMMUTABLE]);
    rmSync(`${basePath}/public/dot.svg`);
    expect(await answer(get, image)).toEqual([404, expect.any(String), 'no-store']);
  });
});

describe('in a rolling deploy', () => {
  const edited = Object.fromEntries(
    Object.entries(files).map(([name, text]) => [name, /\.(?:css|js|svg)$/.test(name) ? `${text}/* new */` : text]),
  );

  it.each(['/', '/?theme=night'])(
    "each asset of the other release's %s gets today's bytes, uncacheable",
    async (page) => {
      const old = await crawl((await makeApp(files, config)).get, page);
      const current = await crawl((await makeApp(edited, config)).get, page);
      const { get } = await makeApp(edited, config);
      for (const url of old.keys()) {
        const name = url.split('/').at(-1)!;
        const cacheControl = url.includes('/bundles/mullion/') ? IMMUTABLE : 'no-store';
        expect([url, ...(await answer(get, url))]).toEqual([url, 200, current.get(urlOf(current, name)), cacheControl]);
      }
    },
  );

  it('a file that is no longer published is a miss that is not kept, and so is one that never was', async () => {
    const old = await crawl((await makeApp(files, config)).get, '/');
    const { get } = await makeApp({ ...files, 'widgets/lib/b.js': '', 'widgets/cart.js': '' }, config);
    const beside = ['server-only.js', 'Buy.ts', '..%2Fserver-only.js'].map((name) =>
      urlOf(old, 'buy.js').replace('buy.js', name),
    );
    for (const url of [urlOf(old, 'store.js'), ...beside])
      expect([url, ...(await answer(get, url))]).toEqual([url, 404, expect.any(String), 'no-store']);
  });

  it("a widget that imports a class is not served, and does not stop another's files", async () => {
    const old = await crawl((await makeApp(files, config)).get, '/site/part');
    const { get } = await makeApp({ ...files, 'widgets/cart.js': "import './Cart.ts'" }, config);
    const cart = urlOf(old, 'cart.js');
    const urls = [cart, cart.replace('cart.js', 'Cart.ts'), urlOf(old, 'cart.css')];
    expect(await Promise.all(urls.map(async (url) => (await get(url)).statusCode))).toEqual([404, 404, 200]);
  });
});

describe('a tag with an integrity hash', () => {
  const pinned = { 'site.css': files['public/site.css'], 'main.js': counted('main', "import './lib.js'") };
  const hash = (name: keyof typeof pinned) => `sha256-${createHash('sha256').update(pinned[name]).digest('base64')}`;
  const siteWith = (view: string) =>
    makeApp({
      ...files,
      'public/main.js': pinned['main.js'],
      'views/layouts/main.eta': '<!doctype html><head></head><body><%= $content %></body>',
      'views/site/index.eta': view,
    });

  it.each([
    ['site.css', `<link rel="stylesheet" href="<%= $asset('site.css') %>" integrity="HASH">`],
    ['site.css', `<% const url = $asset('site.css') %><link integrity="<%= 'HASH' %>" href="<%= url %>">`],
    ['site.css', `<link href="<%= $asset('site.css') %>"<% if ($page) { %> integrity="HASH"<% } %>>`],
    ['site.css', `<% $page.registerCssFile($asset('site.css'), { integrity: 'HASH' }) %>`],
    ['main.js', `<script type="module" src="<%= $asset('main.js') %>" integrity="HASH"></script>`],
    ['main.js', `<% $page.registerJsFile($asset('main.js'), { module: true, integrity: 'HASH' }) %>`],
    ['main.js', `<% $page.registerLink({ rel: 'modulepreload', href: $asset('main.js'), integrity: 'HASH' }) %>`],
  ] as const)('gets the bytes of %s as they are on disk: %s', async (name, view) => {
    const { get } = await siteWith(view.replace('HASH', hash(name)));
    const url = urlOf(await crawl(get, '/'), name);
    expect(await answer(get, url)).toEqual([200, pinned[name], IMMUTABLE]);
    const reference = name === 'site.css' ? 'base.css' : 'lib.js';
    expect(await answer(get, url.replace(name, reference))).toEqual([200, files[`public/${reference}`], IMMUTABLE]);
  });

  it('leaves the URL of a file without references as it is, and that in any other tag', async () => {
    const { get } = await siteWith(`<script src="<%= $asset('lib.js') %>" integrity="x"></script>
      <link href="<%= $asset('site.css') %>"> "<%= $asset('lib.js') %>" "<%= $asset('site.css') %>"`);
    const urls = (await get('/')).body.match(/\/_assets\/[^"]+/g)!;
    expect(urls.slice(0, 2)).toEqual(urls.slice(2));
  });
});

describe('a stylesheet that is not in UTF-8', () => {
  const css = 'p::after { content: "é"; background: url(dot.svg) }';

  it('is served as UTF-8 if it is in UTF-16', async () => {
    const { get } = await makeApp({ ...files, 'public/site.css': Buffer.from(`\uFEFF${css}`, 'utf16le') }, config);
    const bodies = await crawl(get, '/');
    expect(bodies.get(urlOf(bodies, 'site.css'))).toBe(css.replace('dot.svg', `"${urlOf(bodies, 'dot.svg')}"`));
  });

  it('otherwise keeps its bytes and its images, with a warning', async () => {
    const { get, logs } = await makeApp({ ...files, 'public/site.css': Buffer.from(css, 'latin1') }, config);
    const bodies = await crawl(get, '/');
    const { rawPayload } = await get(urlOf(bodies, 'site.css'));
    expect(rawPayload.toString('latin1')).toBe(css.replace('dot.svg', `"${urlOf(bodies, 'dot.svg')}"`));
    expect(logs.map(({ msg }) => msg)).toEqual([expect.stringMatching(/site\.css[^]*UTF-8/)]);
  });
});
