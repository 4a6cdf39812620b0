import Fastify from 'fastify';
import { describe, expect, it, onTestFinished } from 'vitest';
import mullion from '../../../src/fastify.js';
import { createApp, Widget } from '../../../src/index.js';
import { appWith, controllerFile, makeApp } from '../../support/app.js';
import { describeInBrowser, launchBrowser } from '../../support/browser.js';
import { makeSite, writeFiles } from '../../support/site.js';

const files = {
  'controllers/SiteController.ts': controllerFile(`
    actionIndex() { return this.render('index') }
    actionAjax() { return this.renderAjax('index') }
    actionPartial() { return this.renderPartial('index') }`),
  'views/layouts/main.eta': `<!doctype html><head><link rel="icon" href="data:,"><link rel="stylesheet" href="<%= $asset('css/site.css') %>"></head><body><%= $content %></body>`,
  'views/site/index.eta': `<% widget('Card'); $page.registerCss('p { margin: 3px }'); $page.registerJs('document.title += said', { values: { said: '</script>' } }) %>`,
  'public/css/site.css':
    '/* url(no.png) */ @import "parts/a b.css"; body { background: url( ../img/dot.svg?v=1#x ), url(data:,x), url(/root.png) }',
  'public/css/parts/a b.css': 'body { padding: 7px }',
  'public/img/dot.svg': '<svg xmlns="http://www.w3.org/2000/svg"/>',
  'public/img/other.svg': 'not referred to',
  'widgets/Card.ts': `import { Widget } from 'mullion'; export default class Card extends Widget { static assets = { css: ['card.css'], js: ['card.js'] } }`,
  'widgets/views/card.eta': '<p id="<%= this.id %>">card</p>',
  'widgets/card.css': 'p { color: rgb(1, 2, 3) }',
  'widgets/card.js': "import { word } from './lib/word.js'; document.querySelector('p').append(word);",
  'widgets/lib/word.js': "export const word = '!';",
  'widgets/secret.js': 'not declared',
  'themes/night/public/widgets/Card/card.css': 'p { color: white }',
};

const config = { theme: (request: any) => request.query.theme };
const urlsIn = (page: string) =>
  Object.fromEntries([...page.matchAll(/"([^"]*\/_assets\/[^"]*\/([^"/]+))"/g)].map(([, url, name]) => [name, url]));
const beside = (url: string, reference: string) => new URL(reference, `http://localhost${url}`).pathname;

describe('a hashed asset', () => {
  it('is served, with what it refers to, by an instance that has rendered nothing', async () => {
    const first = await makeApp(files, config);
    const [plain, night] = [urlsIn((await first.get('/')).body), urlsIn((await first.get('/?theme=night')).body)];
    expect(plain['site.css']).toMatch(/^\/_assets\/\w+\/css\/site.css$/);
    expect(night['card.js']).toBe(plain['card.js']);

    const { get } = await makeApp(files, config);
    const served = {
      [plain['site.css']]: 'public/css/site.css',
      [beside(plain['site.css'], 'parts/a b.css')]: 'public/css/parts/a b.css',
      [beside(plain['site.css'], '../img/dot.svg')]: 'public/img/dot.svg',
      [plain['card.css']]: 'widgets/card.css',
      [night['card.css']]: 'themes/night/public/widgets/Card/card.css',
      [beside(plain['card.js'], './lib/word.js')]: 'widgets/lib/word.js',
    };
    expect(Object.keys(served)).toHaveLength(6);
    for (const [url, file] of Object.entries(served)) {
      const { body, headers } = await get(url);
      const written = files[file]
        .replace('"parts/a b.css"', '"/_assets/…/css/parts/a%20b.css"')
        .replace('../img/dot.svg?v=1#x', '"/_assets/…/img/dot.svg?v=1#x"');
      const sent = body.replace(/\b[\da-f]{22}\b/g, '…');
      expect([sent, headers['cache-control']]).toEqual([written, 'public, max-age=31536000, immutable']);
    }
  });

  it('reaches nothing else', async () => {
    const { get } = await makeApp(files);
    const urls = urlsIn((await get('/')).body);
    const root = urls['card.js'].replace(/card.js$/, '');
    const tried = [
      'Card.ts',
      'secret.js',
      'card.css',
      'views/card.eta',
      '..%2F..%2Fviews/site/index.eta',
      '%00',
      '',
    ].map((name) => root + name);
    for (const url of [
      ...tried,
      beside(urls['site.css'], '../img/other.svg'),
      urls['card.js'].replace(/\w\/widgets/, 'x/widgets'),
      '/_assets/',
    ]) {
      const { statusCode, headers } = await get(url);
      expect([url, statusCode, headers['cache-control']]).toEqual([url, 404, 'no-store']);
    }
  });

  it('gets a new URL when a file that it refers to changes', async () => {
    const { get, basePath } = await makeApp(files, { debug: true });
    const before = urlsIn((await get('/')).body);
    writeFiles(basePath, { 'public/img/dot.svg': '<svg/>', 'widgets/lib/word.js': 'export const word = 1' });
    const after = urlsIn((await get('/')).body);
    expect(Object.keys(after).filter((name) => after[name] !== before[name])).toEqual(['site.css', 'card.js']);
  });

  it("is served under a host's prefix, beside its own catch-all", async () => {
    const host = Fastify();
    onTestFinished(() => host.close());
    host.get('/blog/*', () => 'host');
    await host.register(mullion, { basePath: makeSite(files), prefix: '/blog' });
    const url = urlsIn((await host.inject('/blog/')).body)['card.css'];
    expect(url).toMatch(/^\/blog\/_assets\//);
    expect((await host.inject(url)).body).toBe(files['widgets/card.css']);
  });

  it.each([
    [{ 'views/site/index.eta': "<%= $asset('css/sit.css') %>" }, 'ASSET_NOT_FOUND', 'Did you mean "css/site.css"?'],
    [{ 'views/site/index.eta': "<%= $asset('../controllers/SiteController.ts') %>" }, 'OUTSIDE_ROOT', '../controllers'],
    [
      { 'widgets/Card.ts': files['widgets/Card.ts'].replace('card.css', 'crad.css') },
      'ASSET_NOT_FOUND',
      'widgets/Card.ts declares',
    ],
    [{ 'widgets/card.js': "import './Card.ts'" }, 'PRIVATE_ASSET', 'widgets/Card.ts'],
    [{ 'widgets/card.css': 'p { background: url(views/card.eta) }' }, 'PRIVATE_ASSET', 'card.eta'],
    [{ 'public/css/site.css': '@import "../../outside.css";' }, 'ASSET_OUT_OF_REACH', 'public/css/site.css'],
  ])('names the file of a mistake (%#)', async (change, code, words) => {
    const { get, logs } = await makeApp({ ...files, ...change });
    expect((await get('/')).statusCode).toBe(500);
    expect(logs[0].err).toMatchObject({ code: `MULLION_${code}`, message: expect.stringContaining(words) });
  });

  it('is served for a widget that is only passed by class, with a warning', async () => {
    const kit = makeSite({ 'kit.css': 'kit' });
    class Kit extends Widget {
      static file = `${kit}/Kit.js`;
      static assets = { css: ['kit.css'] };
      run() {}
    }
    const { get, logs } = await appWith(
      function () {
        return this.render('index', { Kit });
      },
      {},
      { 'views/site/index.eta': '<% widget(Kit) %>' },
    );
    expect((await get(urlsIn((await get('/')).body)['kit.css'])).body).toBe('kit');
    expect(logs.map(({ msg }) => msg)).toEqual([expect.stringContaining('"widgets" or "bundles" option')]);
  });
});

it('puts assets round an AJAX answer, whose ids are new each time, and none round a partial', async () => {
  const { get } = await makeApp(files);
  const pages = await Promise.all(
    ['/', '/site/ajax', '/site/ajax', '/site/partial'].map(async (url) => (await get(url)).body),
  );
  expect(pages[1]).toMatch(/^<link rel="stylesheet"[^]*<p id=[^]*<\/script>\n$/);
  expect(new Set(pages.slice(0, 3).map((page) => /<p id="(.*?)"/.exec(page)![1])).size).toBe(3);
  expect(pages[3]).toMatch(/^<p id="[^"]+">card<\/p>$/);
});

describe('csp', () => {
  it('gives each script and style the nonce of its own request, on error pages too', async () => {
    const { get } = await makeApp(files, {
      csp: { 'img-src': ['https://images.example.test'], 'connect-src': 'wss:' },
    });
    const nonces = [];
    for (const url of ['/', '/', '/site/ajax', '/missing']) {
      const { body, headers } = await get(url);
      const [, nonce] = /script-src 'nonce-(\w{32})' 'strict-dynamic';/.exec(
        String(headers['content-security-policy']),
      )!;
      const tags = body.match(/<(?:script|style)\b[^>]*>/g)!;
      expect(tags.filter((tag) => !tag.includes(` nonce="${nonce}"`))).toEqual([]);
      expect(headers['content-security-policy']).toMatch(
        /img-src 'self' data: https:\/\/images.example.test;.*connect-src 'self' wss:$/,
      );
      nonces.push(nonce);
    }
    expect(new Set(nonces).size).toBe(4);
  });

  it('is off unless it is asked for, and refuses a source that would add a directive', async () => {
    const { body, headers } = await (await makeApp(files)).get('/');
    expect([body.includes('nonce'), headers['content-security-policy']]).toEqual([false, undefined]);
    await expect(createApp({ basePath: makeSite(), csp: { 'img-src': 'a;script-src' } })).rejects.toThrow(
      'csp.img-src',
    );
  });
});

describeInBrowser('in Chromium', () => {
  it('a page under the policy loads its styles, modules and code, and no script without the nonce', async () => {
    const injected = {
      'views/site/index.eta': `${files['views/site/index.eta']}<%~ '<script>document.title = "injected"</script>' %>`,
    };
    const { app } = await makeApp({ ...files, ...injected }, { csp: true });
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(await app.listen({ port: 0 }));
    const styles = await page.evaluate(
      '[getComputedStyle(document.body).padding, ...["color", "margin"].map((name) => getComputedStyle(document.querySelector("p"))[name])]',
    );
    expect([await page.title(), await page.innerText('p'), styles]).toEqual([
      '</script>',
      'card!',
      ['7px', 'rgb(1, 2, 3)', '3px'],
    ]);
  });
});

it('sends a text view as text, and an XML view as XML', async () => {
  const views = {
    'views/site/a.txt.eta': '<%= "<b>" %>',
    'views/site/a.xml.eta': '<a><%= "<b>" %></a>',
    'views/layouts/main.eta': 'layout',
  };
  const { get } = await appWith(
    function (params) {
      return this.render(params.string('view'));
    },
    {},
    views,
  );
  const [text, xml] = [await get('/?view=a.txt'), await get('/?view=a.xml')];
  expect([text.body, text.headers['content-type']]).toEqual(['<b>', 'text/plain; charset=utf-8']);
  expect([xml.body, xml.headers['content-type']]).toEqual(['<a>&lt;b&gt;</a>', 'application/xml; charset=UTF-8']);
});

it('translates views, messages and system views for each request', async () => {
  const site = {
    'views/site/index.eta':
      "<%= $t('Hello, {name}', { name: '<b>' }) %> <%= $format.number(1234.5) %> <% include('word') %> <%= this.t('Hello, {name}', { name: 1 }) %>",
    'views/site/word.eta': 'word',
    'views/site/de/word.eta': 'Wort',
    'messages/de/app.json': '{ "Hello, {name}": "Hallo, {name}" }',
    'messages/de/mullion.json': '{ "This page does not exist": "Diese Seite gibt es nicht" }',
  };
  const on = { beforeRequest: ({ page, request }: any) => void (page.language = request.query.in ?? 'en-US') };
  const { get } = await appWith(
    function () {
      return this.render('index');
    },
    { on },
    site,
  );
  expect((await get('/')).body).toBe('Hello, &lt;b&gt; 1,234.5 word Hello, 1');
  expect((await get('/?in=de-DE')).body).toBe('Hallo, &lt;b&gt; 1.234,5 Wort Hallo, 1');
  expect((await get('/missing?in=de')).body).toMatch(/<html lang="de">[^]*<h1>Diese Seite gibt es nicht</);
});
