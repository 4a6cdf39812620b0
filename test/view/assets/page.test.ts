import { describe, expect, it } from 'vitest';
import { Widget } from '../../../src/view.js';
import { failure } from '../../support/site.js';
import { delay, render, renderError, siteViews } from '../../support/views.js';

const layout = { 'views/layouts/main.eta': '<!doctype html><head>H</head><body class="a">B<%= $content %>E</body>' };
const inLayout = (code: string, files = {}, options = {}) =>
  render(`<% layout('main'); ${code} %>`, {}, { ...layout, ...files }, { globals: { delay }, ...options });
const names = (page: string) =>
  [...page.matchAll(/(?:src|href)="\/?([^"]+)"|<\/head>|<body/g)].map(([all, url]) => url ?? all).join(' ');

describe('registering', () => {
  it('adds no bytes to a page that registers nothing', async () => {
    expect(await inLayout('')).toBe('<!doctype html><head>H</head><body class="a">BE</body>');
  });

  it('puts each kind at its position', async () => {
    const page = await inLayout(
      `
      $page.registerJs('end()', 'end');
      $page.registerJs('begin()', { position: 'begin' });
      $page.registerJsFile('/a.js', { module: true, async: true });
      $page.registerJsFile('/h.js', 'head');
      $page.registerCss('p{}', { media: 'print' });
      $page.registerCssFile('/a.css?a&b');
      $page.registerLink({ rel: 'canonical', href: 'javascript:x' });
      $page.registerMeta({ name: 'description', content: '"<' })`,
      {},
      { onWarning() {} },
    );
    expect(page.split('\n')).toEqual([
      '<!doctype html><head>H<meta name="description" content="&quot;&lt;">',
      '<link rel="canonical" href="about:invalid#blocked">',
      '<link rel="stylesheet" href="/a.css?a&amp;b">',
      '<style media="print">p{}</style>',
      '<script src="/h.js"></script>',
      '</head><body class="a"><script>begin()</script>',
      'BE<script type="module" src="/a.js" async></script>',
      '<script>end()</script>',
      '</body>',
    ]);
  });

  it('prints a repeat once, and the last of those with one key', async () => {
    const page = await inLayout(`for (const n of [1, 2]) {
      $page.registerCssFile('/a.css'); $page.registerJs('a()', 'end');
      $page.registerMeta({ name: 'keyed', content: n }, { key: 'k' }); $page.registerMeta({ name: 'free', content: n }) }`);
    expect(page.match(/a\.css|a\(\)|\w+" content="\d/g)).toEqual([
      'keyed" content="2',
      'free" content="1',
      'free" content="2',
      'a.css',
      'a()',
    ]);
  });

  it('keeps code from ending its element, and values from being code', async () => {
    const page = await inLayout(
      `$page.registerJs('f("</script><!--", v)', { position: 'end', values: { v: '</script>' } }); $page.registerCss('</STYLE>')`,
    );
    expect(page).toContain('<script>{const v="\\u003c/script\\u003e";f("<\\/script>\\x3C!--", v)\n}</script>');
    expect(page).toContain('<style><\\/STYLE></style>');
  });

  it('follows the document, with the layout round the view and however slow a widget is', async () => {
    const css = (name: string) => `<% $page.registerCssFile('${name}') %>`;
    const files = {
      'views/layouts/inner.eta': `<% layout('outer') %>${css('2')}<%= $content %>${css('6')}`,
      'views/layouts/outer.eta': `${css('1')}<head></head><%= $content %><% widget('Slow', { name: '7', wait: 1 }) %>`,
      'widgets/Slow.eta': '<% await delay(wait); $page.registerCssFile(name) %>',
    };
    const view = `layout('inner'); widget('Slow', { name: '3', wait: 9 }); widget('Slow', { name: '4', wait: 1 }); $page.registerCssFile('5')`;
    expect(names(await inLayout(view, files))).toBe('1 2 3 4 5 6 7 </head>');
  });

  it.each([
    ['x', '<link rel="stylesheet" href="a">\nx<script src="b"></script>\n'],
    [
      '<!DOCTYPE html><title>t</title>x',
      '<!DOCTYPE html><link rel="stylesheet" href="a">\n<title>t</title>x<script src="b"></script>\n',
    ],
    ['<!-- </head> --><body>x', '<!-- </head> --><body><link rel="stylesheet" href="a">\nx<script src="b"></script>\n'],
    ['<%~ "</head></body>" %>', '<link rel="stylesheet" href="a">\n</head></body><script src="b"></script>\n'],
  ])('goes round %s, which lacks a head', async (markup, expected) => {
    expect(await render(`${markup}<% $page.registerCssFile('a'); $page.registerJsFile('b') %>`)).toBe(expected);
  });

  it("uses the page's own head, not that of a page which it shows", async () => {
    const page = await inLayout("$page.registerCssFile('a'); include('mail')", { 'views/mail.eta': '<head>M</head>' });
    expect(page).toMatch(/H<link[^>]*>\n<\/head>.*<head>M<\/head>/);
  });

  it('has params, which the layout reads in document order', async () => {
    const files = {
      'views/layouts/main.eta': '<%= JSON.stringify($page.params) %>',
      'widgets/Slow.eta': '<% await 0; $page.params.a = 1 %>',
    };
    const page = await inLayout(
      "widget('Slow'); $page.params.a = 2; ($page.params.b ??= []).push(3); $page.params.c = 4; delete $page.params.c",
      files,
    );
    expect(page.replaceAll('&quot;', '')).toBe('{a:2,b:[3]}');
  });
});

describe('bundles', () => {
  const bundles = {
    base: { js: ['/base.js'], css: ['/base.css'] },
    charts: { js: ['/charts.js', '/axes.js'], depends: ['base'] },
    early: { js: ['/early.js'], depends: ['charts'], position: 'head' },
  };

  it.each([
    [
      "$page.registerBundle('charts'); $page.registerBundle('base')",
      'base.css </head> <body base.js charts.js axes.js',
    ],
    [
      "$page.registerJsFile('/axes.js'); $page.registerBundle('charts')",
      'base.css </head> <body base.js charts.js axes.js',
    ],
    [
      "$page.registerBundle('base'); $page.registerBundle('early')",
      'base.css base.js charts.js axes.js early.js </head> <body',
    ],
    ["$page.registerJsFile('/mine.js', { depends: ['base'] })", 'base.css </head> <body base.js mine.js'],
    ["$page.registerBundle({ js: ['/mine.js'], depends: ['base'] })", 'base.css </head> <body base.js mine.js'],
  ])('%s', async (code, expected) => expect(names(await inLayout(code, {}, { bundles }))).toBe(expected));

  it.each([
    [
      { a: { depends: ['b'] }, b: { depends: ['a'], file: '/kit/b.js' } },
      'BUNDLE_CYCLE',
      /"a" in the "bundles" option\n.*"b" in \/kit\/b.js\n.*"a"/,
    ],
    [{ ...bundles, a: { depends: ['chart'] } }, 'UNKNOWN_BUNDLE', /the bundle "a".*Did you mean "charts"/],
    [{ a: { scripts: [] } }, 'BAD_ASSET', /no key "scripts"/],
    [{ a: { js: 'a.js' } }, 'BAD_ASSET', /a list of names as "js"/],
  ])('are checked at start-up (%#)', async (bundles: any, code, words) => {
    expect(await failure(() => siteViews({}, { bundles }))).toMatchObject({
      code: `MULLION_${code}`,
      message: expect.stringMatching(words),
    });
  });

  it('refuses an unknown position where it is registered', async () => {
    const error = await renderError("\n<% $page.registerJs('', 'ned') %>");
    expect(error).toMatchObject({ code: 'MULLION_BAD_ASSET', line: 2, message: expect.stringContaining('end') });
  });
});

describe('without a server', () => {
  class Card extends Widget {
    static assets = { css: ['card.css'], js: ['card.js'] };
    run() {
      return 'card';
    }
  }
  const files = { 'widgets/card.css': '.card{}', 'widgets/card.js': 'export {}' };

  it("a widget's files are written into the page, once", async () => {
    const page = await render("<% widget('Card'); widget('Card') %>", {}, files, { widgets: { Card } });
    expect(page).toBe('<style>.card{}</style>\ncardcard<script type="module">export {}</script>\n');
  });

  it('a file that needs others is refused, and so is $asset', async () => {
    const linked = { ...files, 'widgets/card.css': 'a{background:url(a.png)}', 'widgets/a.png': '' };
    expect((await renderError("<% widget('Card') %>", {}, linked, { widgets: { Card } })).code).toBe(
      'MULLION_ASSET_NEEDS_SERVER',
    );
    expect((await renderError("<%= $asset('a.css') %>", {}, { 'public/a.css': '' })).code).toBe('MULLION_NEEDS_SERVER');
  });
});
