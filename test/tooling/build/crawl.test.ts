import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createApp } from '../../../src/index.js';
import { failure, makeSite } from '../../support/site.js';
import { build, controller } from './site.js';

const unhashed = (files: string[]) => files.map((name) => name.replace(/^_assets\/[\da-f]{22}/, '#')).sort();

const ASSETS = {
  'public/css/site.css': `@import "more.css"; a { background: url(../img/bg.png) } b { background: url(gone.png) }`,
  'public/css/more.css': '',
  'public/img/bg.png': 'bg',
  'public/img/a,1.png': 'small',
  'public/img/b.png': 'large',
  'widgets/Clock.eta': `<time data-icon="<%= $asset('img/b.png') %>"></time>`,
  'widgets/Clock.client.ts': `import { tick } from './tick.js'; const step: number = 1; tick(step);`,
  'widgets/tick.js': 'export const tick = () => {};',
  'themes/night/public/img/bg.png': 'dark',
};

test('writes pages, feeds, redirects, assets, public files and the themed 404 page, under a base URL and in each language', async () => {
  const film = Buffer.alloc(3_000_000, 'film');
  const { errors, files, read, warnings } = await build(
    makeSite({
      ...ASSETS,
      'mullion.config.ts': `export default {
        theme: 'night', csp: true, debug: true, compress: true, static: { root: 'uploads', prefix: '/up' },
        urlManager: { baseUrl: '/blog', hostInfo: 'https://own.example', languages: ['de'], rules: {
          '': 'site/index', 'feed.xml': 'site/feed', 'docs/<name>': 'site/page', 'v1.2': 'site/page', docs: 'site/page', '<action:old|slow>': 'site/<action>' } },
        build: { urls: async (app) => ['/docs/listed', ['site/page', { name: app.debug ? 'debug' : 'größe' }]] },
      };`,
      'controllers/SiteController.ts': controller(`
        actionIndex() { return this.render('index'); }
        actionPage() { return this.render('page'); }
        actionFeed() { return this.render('feed.xml'); }
        actionSlow() { return this.stream('slow'); }
        actionOld() { return this.redirect(['page', { name: 'moved' }], 301); }`),
      'views/layouts/main.eta': `<!doctype html><html lang="<%= $page.language %>"><head>
        <link rel="stylesheet" href="<%= $asset('css/site.css') %>"></head><body><%= $content %></body></html>`,
      'views/site/index.eta': `<a href="/blog/docs#top">a</a><a href="https://own.example/blog/v1.2">b</a>
        <a href="https://other.example/x">c</a><a href="mailto:a@own.example">d</a><a href="/blog/old">e</a>
        <a href="/blog/slow">f</a><a href="/blog/docs/intro">g</a><a href="/blog/feed.xml">h</a><a href="/elsewhere">i</a><a href="/blog/no" rel="nofollow">j</a>
        <img srcset="/blog/img/a,1.png?v=2, <%= $asset('img/a,1.png') %> 2x"><widget:Clock />`,
      'views/site/page.eta': `<%= $request.origin %><% if ($request.path.endsWith('/blog/docs/intro')) { %><a href=setup>next</a><% } %>`,
      'views/site/slow.eta': `<% defer({ fallback: 'waiting' }, async () => { %><%= await Promise.resolve('late') %><% }) %>`,
      'views/site/feed.xml.eta': `<feed><link href="<%= $url('page', { name: 'fed' }, { absolute: true }) %>"/></feed>`,
      'themes/night/views/system/error404.eta': `<p>Dark and lost</p><a href="docs">docs</a>`,
      'public/.well-known/security.txt': 'contact',
      'public/.env': 'SECRET=1',
      'public/film.mp4': film,
      'uploads/my file.txt': 'uploaded',
    }),
  );
  expect(errors).toEqual([]);
  expect(unhashed(files).filter((name) => !name.startsWith('de/'))).toEqual([
    ...['#/css/more.css', '#/css/site.css', '#/img/a,1.png', '#/img/b.png', '#/img/bg.png'],
    ...[expect.stringMatching(/^#.*Clock\.client/), expect.stringMatching(/^#.*tick\.js$/)],
    ...['404.html', 'css/more.css', 'css/site.css'],
    ...['fed', 'größe', '', 'intro', 'listed', 'moved', 'setup'].map((name) => `docs/${name && `${name}/`}index.html`),
    ...['feed.xml', 'film.mp4', 'img/a,1.png', 'img/b.png', 'img/bg.png', 'index.html', 'old/index.html'],
    ...['slow/index.html', 'up/my file.txt', 'v1.2/index.html'],
  ]);
  expect(read('de/docs/intro/index.html')).toContain('<html lang="de">');
  expect(read('de/404.html')).toContain('Dark and lost');
  expect(read('404.html')).toContain('<p>Dark and lost</p><a href="/blog/docs">');
  expect(read('docs/intro/index.html')).toContain('https://own.example<a href="/blog/docs/setup">next</a>');
  expect(read('old/index.html')).toContain('<meta http-equiv="refresh" content="0; url=/blog/docs/moved">');
  expect(read('slow/index.html')).toContain('<body>late</body>');
  expect(read('index.html')).not.toContain('nonce');
  expect(read('img/bg.png')).toBe('dark');
  expect(read('film.mp4') === film.toString()).toBe(true);
  expect(read('.well-known/security.txt')).toBe('contact');
  expect(() => read('.env')).toThrow('ENOENT');
  expect(warnings).toMatch(/do not exist\.\n {2}\/blog\/no\..*\n.*gone\.png/);
  expect(warnings).toMatch(/base URL.*\n {2}\/elsewhere, on \/blog\//);
  expect(warnings).not.toMatch(/server/);
});

const LINKS = (...urls: string[]) => urls.map((url) => `<a href="${url}">x</a>`).join('');

test('reports what is broken with the page that led to it, and names the pages that need a server', async () => {
  const { errors, warnings, files } = await build(
    makeSite({
      'controllers/SiteController.ts': controller(`
        actionIndex() { return html.raw('${LINKS(...'about form search visits cookie events ping part lost'.split(' ').map((id) => `/site/${id}`))}'); }
        actionAbout() { return html.raw('${LINKS('/missing', '/site/throws', '/site/item?id=7', '/nothing?id=7')}<img src="/no.png">'); }
        actionThrows() { throw new Error('The database is away'); }
        actionItem(params) { return html\`<p>\${params.int('id')}</p>\`; }
        actionForm() { return this.render('form'); }
        actionSearch() { return html.raw('<form action="/site/search"></form><template><a href="{url}"></a></template>'); }
        async actionVisits() { return html\`<p>\${await this.session.get('visits')} \${this.url('index', {}, { absolute: true })}</p>\`; }
        actionCookie() { this.response.cookies.set('seen', '1'); return { plain: 'data' }; }
        async actionEvents() {
          this.response.headers.set('content-type', 'text/event-stream');
          const stream = new (await import('node:stream')).PassThrough();
          stream.write('data: 1\\n\\n');
          return stream;
        }
        actionPing() { return this.redirect('/site/pong'); }
        actionPong() { return this.redirect('/site/ping'); }
        actionPart() { return this.render('part'); }
        actionLost() { return this.stream('lost'); }`),
      'views/site/form.eta': `<widget:ActiveForm></widget:ActiveForm><a href="/site/logout" data-method="post">Log out</a>`,
      'views/site/part.eta': `<% boundary({ fallback: 'Sorry' }, () => { throw new Error('No weather') }) %>`,
      'views/site/lost.eta': `<% defer({}, async () => { await new Promise((go) => setTimeout(go, 20)); throw new Error('Too late') }) %>`,
    }),
  );
  expect(errors).toEqual([
    '/site/ping redirects in a circle. / links to it.',
    expect.stringMatching(/^\/site\/lost failed\. \/ links to it\.\n[^]*Too late/),
    '/missing gives 404. /site/about links to it.',
    '/site/throws failed. /site/about links to it.\nThe database is away',
    '/nothing?id=7 gives 404. /site/about links to it.',
    '/no.png gives 404. /site/about links to it.',
    '/site/pong redirects in a circle. /site/ping redirects to it.',
  ]);
  for (const pattern of [
    /CSRF token.*\n {2}\/site\/form\n\S/,
    /have a form that.*\n {2}\/site\/search\n\S/,
    /session.*\n {2}\/site\/visits\n\S/,
    /cookie.*\n {2}\/site\/cookie\n\S/,
    /have a query.*\n {2}\/site\/item\?id=7, on \/site\/about\n\S/,
    /streams of events.*\n {2}\/site\/events\n/,
    /hostInfo.*\n {2}\/site\/visits\n/,
    /ending.*\n {2}\/site\/cookie\n/,
    /logged an error.*\n {2}\/site\/part: .*No weather/,
  ])
    expect(warnings).toMatch(pattern);
  expect(files).toContain('site/about/index.html');
});

test('stops at its limit of pages, and refuses a list of URLs that is not one', async () => {
  const site = (options: string) =>
    makeSite({
      'mullion.config.ts': `export default { build: ${options}, urlManager: { rules: { 'month/<n>': 'site/index' } } };`,
      'controllers/SiteController.ts': controller(
        'actionIndex(params) { return html`<a href="/month/${params.int(\'n\', 0) + 1}">Next</a>`; }',
      ),
    });
  const { errors, files } = await build(site('{ maxPages: 3 }'));
  expect(errors).toEqual([expect.stringContaining('limit of 3 pages, before /month/3. /month/2 links to it.')]);
  expect(files.filter((name) => name.endsWith('index.html'))).toHaveLength(3);
  expect((await failure(() => build(site('{ urls: () => "/a" }')))).message).toContain('must give a list of URLs');
  expect((await failure(() => build(site('{ urls: ["https://other.example/"] }')))).message).toContain(
    'not on this site',
  );
});

test('renders pages at the same time', async () => {
  const { errors, files } = await build(
    makeSite({
      'mullion.config.ts': `export default { build: { urls: ['/site/a', '/site/b'] } };`,
      'controllers/SiteController.ts': `let release; const released = new Promise((resolve) => (release = resolve));
        ${controller('async actionA() { await released; return html`a`; } actionB() { release(); return html`b`; }')}`,
    }),
  );
  expect(errors).toEqual([]);
  expect(files).toEqual(expect.arrayContaining(['site/a/index.html', 'site/b/index.html']));
});

test('writes only the hashed assets, of every theme, at the URLs that the running site prints', async () => {
  const root = makeSite({
    ...ASSETS,
    'controllers/SiteController.ts': controller(
      `actionIndex(params) { this.page.theme = params.string('theme', '') || undefined; return this.render('index'); }`,
    ),
    'views/site/index.eta': `<head><link href="<%= $asset('css/site.css') %>"><img src="<%= $asset('img/bg.png') %>"></head>
      <body><widget:Clock /><widget:Tabs><slot:One>1</slot:One></widget:Tabs></body>`,
  });
  const { errors, files, read } = await build(root, { onlyAssets: true });
  expect(errors).toEqual([]);
  expect(files.filter((name) => !name.startsWith('_assets/'))).toEqual([]);
  const app = await createApp({ basePath: root, logger: false });
  try {
    const urls = new Set(['/', '/?theme=night', '/?theme=basic']);
    for (const url of urls) {
      const { body } = await app.inject(url);
      for (const [found] of body.matchAll(/\/_assets\/[\da-f]{22}\/[^"]+/g)) urls.add(found);
      if (url.startsWith('/_assets/')) expect(read(decodeURIComponent(url))).toBe(body);
    }
    expect([...urls].filter((url) => url.endsWith('bg.png'))).toHaveLength(2);
  } finally {
    await app.close();
  }
});

test.each([undefined, 'http://127.0.0.1:3000'])(
  'names each page that leads to localhost, with hostInfo %s',
  async (hostInfo) => {
    const { warnings, read } = await build(
      makeSite({
        'mullion.config.ts': `export default { urlManager: ${JSON.stringify({ hostInfo })} };`,
        'controllers/SiteController.ts': controller(`
        actionIndex() { return this.render('index'); }
        actionShare() { return this.render('share'); }
        actionOld() { return this.redirect(this.url('share', {}, { absolute: true })); }
        actionDates() { this.response.headers.set('content-type', 'text/calendar'); this.response.content = this.url.canonical(); }`),
        'views/site/index.eta': '<a href="/site/old">a</a><a href="/site/dates">b</a> Try http://localhost:8080/.',
        'views/site/share.eta': '<a href="https://other.example/?u=<%= $url.canonical() %>">Share</a>',
      }),
    );
    expect(/lead to localhost.*((?:\n {2}.*)*)/.exec(warnings)?.[1]).toBe('\n  /site/dates\n  /site/share');
    expect(read('site/old/index.html')).toContain('url=/site/share"');
  },
);

test('gives imported files names that nginx and upload tools take', async () => {
  const { files, errors } = await build(
    makeSite({
      'controllers/SiteController.ts': controller(`actionIndex() { return this.render('index'); }`),
      'views/site/index.eta': '<widget:Clock />',
      'widgets/Clock.eta': '<time></time>',
      'widgets/Clock.client.js': `import 'tick';`,
      'node_modules/tick/package.json': '{ "name": "tick", "exports": "./index.mjs" }',
      'node_modules/tick/index.mjs': 'export const tick = 1;',
    }),
  );
  expect([errors, unhashed(files)]).toEqual([[], expect.arrayContaining(['#/~/npm/tick/index.mjs.js'])]);
});

test("keeps its guests' sessions out of the site's folder, and says a page's error once", async () => {
  const root = makeSite({
    'controllers/SiteController.ts': controller(`
      async actionIndex() {
        await this.session.set('seen', 'yes');
        await this.session.regenerateId();
        return html\`<a href="/site/bad">\${await this.session.get('seen')}</a>\`;
      }
      actionBad() { return this.render('bad'); }`),
    'views/site/bad.eta': `<% throw new Error('Out' + ' of ink') %>`,
  });
  const before = readdirSync(root);
  const { read, errors } = await build(root);
  expect(read('index.html')).toContain('>yes<');
  expect(readdirSync(root).sort()).toEqual([...before, 'dist'].sort());
  expect(errors.join().match(/Out of ink/g)).toHaveLength(1);
});
