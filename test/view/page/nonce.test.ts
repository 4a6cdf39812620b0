import { describe, expect, it } from 'vitest';
import { html, PageCache } from '../../../src/index.js';
import { appWith, controller, makeApp } from '../../support/app.js';
import { describeInBrowser, launchBrowser } from '../../support/browser.js';

const data = { x: 'x', host: 'example.test', url: '/app.js', tag: '<script>1</script>', made: html`<style></style>` };
const files = { 'public/app.js': 'document.title += "file"', 'views/site/_part.eta': '<script>1</script>' };

/** Each answer's body, with this answer's nonce shown as N. */
async function site(view: string, { csp = true, way = 'render', filters = [] as any[] } = {}) {
  const actionIndex = function (this: any) {
    return this[way]('index', data);
  };
  const { get } = await makeApp(
    { ...files, 'views/site/index.eta': view },
    { csp, controllerMap: { site: controller({ actionIndex, filters: () => filters }) } },
  );
  return async () => {
    const { body, headers, statusCode } = await get('/');
    expect(statusCode).toBe(200);
    const nonce = /'nonce-(\w+)'/.exec(String(headers['content-security-policy']))?.[1];
    return nonce === undefined ? body : body.replaceAll(nonce, 'N');
  };
}
const page = async (...args: Parameters<typeof site>) => (await site(...args))();

describe('under csp, a script or style that a template opens', () => {
  it.each([
    ['<script>go(<%= x %>)</script>', '<script nonce="N">go("x")</script>'],
    ['<STYLE media=print>p { color: <%= x %> }</STYLE>', '<STYLE media=print nonce="N">p { color: x }</STYLE>'],
    ['<script id=<%= x %>></script>', '<script id="x" nonce="N"></script>'],
    ['<script<% if (x) { %> defer<% } %>></script>', '<script defer nonce="N"></script>'],
    ['<script <%= x && "async" %>></script>', '<script async nonce="N"></script>'],
    ['<script<%= $attrs({ id: x }) %>></script>', '<script id="x" nonce="N"></script>'],
    ['<svg><script href="/a.js"/></svg>', '<svg><script href="/a.js" nonce="N"/></svg>'],
    ['<noscript><style></style></noscript>', '<noscript><style nonce="N"></style></noscript>'],
    ['<script><% const f = () => { %><%= x %><% }; f() %></script>', '<script nonce="N">"x"</script>'],
    ["<%~ include('_part') %>", '<script nonce="N">1</script>'],
    ['<script><%~ x %></script><script></script>', '<script>x</script><script nonce="N"></script>'],
    [
      '<script<%= $attrs({ src: url }) %>></script><style></style>',
      '<script src="/app.js"></script><style nonce="N"></style>',
    ],
  ])('gets the nonce: %s', async (view, expected) => {
    expect(await page(view)).toBe(expected);
    expect(await page(view, { csp: false })).toBe(expected.replaceAll(' nonce="N"', ''));
  });

  it.each([
    'https://cdn.example.test/a.js',
    "<%= $asset('app.js') %>?v=<%= x %>",
    "<%= $url('site/index') %>",
    "<%= $url('site/index') %>?v=<%= x %>",
    '/<%= x %>',
    'js/<%= x %>.js',
    '//cdn.example.test/<%= x %>',
    'https://cdn.example.test?<%= x %>',
  ])('gets it when the template settles the origin: %s', async (src) => {
    expect(await page(`<script src="${src}"></script>`)).toContain(' nonce="N">');
  });

  it.each([
    '<script src="<%= url %>"></script>',
    '<script src=<%= url %>></script>',
    '<script src=" <%= url %>"></script>',
    '<script src="https://<%= host %>/a.js"></script>',
    '<script src="https://cdn.example.test<%= url %>"></script>',
    '<script src="/&#47;<%= host %>/a.js"></script>',
    '<script src="/\\<%= host %>/a.js"></script>',
    '<script src="http<%= x %>://example.test/a.js"></script>',
    '<script src="data:text/javascript,<%= x %>"></script>',
    '<script src="<% if (!x) { %>/js/<% } %><%= x %>"></script>',
    '<script src="/<%~ x %>"></script>',
    `<script src="<%= $url('site/index') %><%= url %>"></script>`,
    `<script src="<%= $url('site/index') %>/<%= host %>/a.js"></script>`,
    '<svg><script xlink:href="<%= url %>"></script></svg>',
    '<script <%~ x %>></script>',
    '<script<%= $attrs({ SRC: url }) %>></script>',
    '<script><% if (!x) { %><%~ x %><% } %></script>',
    '<script><% output(x) %></script>',
    '<script><% [x].map((y) => output(y)) %></script>',
    '<style><%~ x %></style>',
    '<script><% const f = () => { %><%~ x %><% } %></script><script><% f() %></script>',
    '<%~ tag %><%= $html.raw(tag) %><%= made %>',
    '<%~ capture(() => { %><script>1</script><% }) %>',
    '<textarea><script></script><%= include("_part") %></textarea><!-- <script> -->',
    '<p title="<%= include("_part") %>"></p>',
  ])('gets none from a value, or where a value decides what runs: %s', async (view) => {
    expect(await page(view)).not.toContain('nonce');
  });

  it.each(['<script nonce="<%= $page.nonce %>"></script>', '<script<%= $attrs({ nonce: $page.nonce }) %>></script>'])(
    'keeps the one that it has: %s',
    async (view) => expect(await page(view)).toBe('<script nonce="N"></script>'),
  );

  it.each([
    ['a cached region', { way: 'render' }],
    ['a stream', { way: 'stream' }],
    ['renderPartial', { way: 'renderPartial' }],
    ['a cached page', { filters: [PageCache.with({})] }],
  ])("has each request's own nonce in %s", async (_, options) => {
    const view = "<% cache('k', () => { %><style></style><%~ capture(() => { include('_part') }) %><% }) %>";
    const get = await site(view, options);
    const expected = '<style nonce="N"></style><script>1</script>';
    expect([await get(), await get()]).toEqual([expected, expected]);
  });

  it('keeps it in a page that the site turns into a string', async () => {
    const { get } = await appWith(
      async function () {
        return html.raw(String(await this.render('_part')));
      },
      { csp: true },
      files,
    );
    expect((await get('/')).body).toMatch(/^<script nonce="\w+">1/);
  });
});

describeInBrowser('in a browser', () => {
  it("a template's own scripts and styles work, and a value's do not", async () => {
    const view = `<title>ran:</title><style>p { color: teal }</style><p></p><script>document.title += 'inline,'</script>
      <script src="<%= $asset('app.js') %>"></script><script src="<%= '/app.js' %>"></script>
      <%~ '<script>document.title += "value"</script>' %>`;
    const { app } = await appWith(
      function () {
        return this.render('index');
      },
      { csp: true },
      { ...files, 'views/site/index.eta': view },
    );
    const browser = await launchBrowser();
    try {
      const tab = await browser.newPage();
      await tab.goto(await app.listen({ port: 0 }));
      expect(await tab.title()).toBe('ran:inline,file');
      expect(await tab.$eval('p', (p) => getComputedStyle(p).color)).toBe('rgb(0, 128, 128)');
    } finally {
      await browser.close();
    }
  });
});
