import { describe, expect, it } from 'vitest';
import { appWith, controller, makeApp } from '../../support/app.js';
import { writeFiles } from '../../support/site.js';
import { siteViews } from '../../support/views.js';

function index(this: any) {
  return this.render('index');
}
const beside = (url: string, relative: string) => new URL(relative, `http://site${url}`).pathname;

describe('a source map', () => {
  it.each([
    ['js/app.js', 'go();\n//# sourceMappingURL=app.js.map\n', 'app.js.map'],
    ['css/app.css', 'a{}/*# sourceMappingURL=../maps/app.map*/', '../maps/app.map'],
  ])('is served beside %s, by any instance', async (name, code, map) => {
    const files = {
      'views/site/index.eta': `<%= $asset('${name}') %>`,
      [`public/${name}`]: code,
      [`public${beside(`/${name}`, map)}`]: '{}',
    };
    const { get, basePath } = await appWith(index, {}, files);
    const url = (await get('/')).body;
    const other = await makeApp({}, { basePath });
    expect([(await other.get(beside(url, map))).body, (await other.get(url)).body]).toEqual(['{}', code]);
  });

  it.each(['absent.map', '../../../far.map', '.hidden.map', 'secret.js'])('named %s is passed over', async (map) => {
    const { get, logs } = await appWith(
      index,
      {},
      {
        'views/site/index.eta': "<% widget('Card') %>",
        'widgets/Card.eta': '',
        'widgets/Card.client.js': `//# sourceMappingURL=${map}`,
        'widgets/.hidden.map': '',
        'widgets/secret.js': '',
      },
    );
    const [url] = /\/_assets\/[^"]+/.exec((await get('/')).body)!;
    expect([(await get(url)).statusCode, (await get(beside(url, map))).statusCode, logs]).toEqual([200, 404, []]);
  });
});

it.each(['app/site.webmanifest', 'app/manifest.json'])(
  '%s leads to its icons, and to pages of the site',
  async (name) => {
    const manifest = {
      start_url: '../?from=app',
      scope: '.',
      icons: [{ src: 'icons/a b.png' }, { src: '/own.png' }],
      shortcuts: [{ url: 'new' }],
    };
    const files = {
      'views/site/index.eta': `<%= $asset('${name}') %>`,
      [`public/${name}`]: JSON.stringify(manifest),
      'public/app/icons/a b.png': 'png',
    };
    const { get } = await appWith(index, { urlManager: { baseUrl: '/blog' } }, files);
    const served = (await get((await get('/blog/')).body)).json();
    expect(served).toMatchObject({
      start_url: '/blog/?from=app',
      scope: '/blog/app/',
      shortcuts: [{ url: '/blog/app/new' }],
    });
    expect([(await get(served.icons[0].src)).body, served.icons[1].src]).toEqual(['png', '/own.png']);
  },
);

it("a file keeps a handler's Cache-Control, unless its URL stands for other bytes", async () => {
  const on = { beforeSend: ({ response }: any) => void response.headers.set('Cache-Control', 'max-age=600') };
  const { get } = await appWith(
    index,
    { on },
    { 'views/site/index.eta': "<%= $asset('a.svg') %>", 'public/a.svg': '<svg/>' },
  );
  const url = (await get('/')).body;
  const answers = await Promise.all(
    ['/a.svg', url, url.replace(/\w{10}(?=\/a)/, '0000000000')].map((each) => get(each)),
  );
  expect(answers.map(({ headers }) => headers['cache-control'])).toEqual(['max-age=600', 'max-age=600', 'no-store']);
});

describe.each([false, true])('the files beside a widget without a class, with debug %s', (debug) => {
  const badge = (folder: string, name: string) => ({
    [`${folder}widgets/${name}.eta`]: name,
    [`${folder}widgets/${name}.css`]: `.${name}{}`,
    [`${folder}widgets/${name}.client.js`]: `${name}()`,
  });

  it('are its assets in a module, a theme and an extension, when cached and when streamed', async () => {
    const actions = controller({
      actionIndex: index,
      actionLive() {
        return this.stream('index');
      },
    });
    const { get, logs } = await makeApp(
      {
        ...badge('modules/shop/', 'A'),
        ...badge('themes/night/', 'B'),
        ...badge('kit/', 'C'),
        'modules/shop/views/default/index.eta':
          "<head></head><body><% cache('k', () => { widget('A'); widget('B'); widget('A') }); defer(() => { widget('C') }) %></body>",
      },
      { debug, theme: 'night', extensions: ['./kit'], modules: { shop: { controllerMap: { default: actions } } } },
    );
    for (const page of ['/shop', '/shop', '/shop/default/live']) {
      const urls = (await get(page)).body.match(/\/_assets\/[^"]+/g)!;
      const bodies = await Promise.all(urls.map(async (url) => (await get(url)).body));
      expect(bodies.sort()).toEqual(['.A{}', '.B{}', '.C{}', 'A()', 'B()', 'C()']);
      expect((await get(beside(urls[0]!, 'A.eta'))).statusCode).toBe(404);
    }
    expect(logs).toEqual([]);
  });

  it('are written into a page without a server, source map or not', async () => {
    const files = {
      ...badge('', 'A'),
      'widgets/A.css': '/*# sourceMappingURL=A.css.map */',
      'widgets/A.css.map': '{}',
      'views/page.eta': "<% widget('A') %>",
    };
    expect(await (await siteViews(files, { debug })).text('page')).toMatch(
      /^<style>.*<\/style>\nA<script>A\(\)<\/script>\n$/,
    );
  });

  it("never lead to a widget's class", async () => {
    const { get, logs } = await appWith(
      index,
      { debug },
      {
        ...badge('', 'A'),
        'widgets/A.client.js': "import './Card.js';",
        'widgets/Card.js': "import { Widget } from 'mullion'; export default class extends Widget {}",
        'views/site/index.eta': "<% widget('A') %>",
      },
    );
    expect([(await get('/')).statusCode, logs[0].err.code]).toEqual([500, 'MULLION_PRIVATE_ASSET']);
  });
});

it('finds the stylesheet of a widget without a class as soon as it is written, in debug', async () => {
  const { root, text } = await siteViews(
    { 'widgets/A.eta': 'A', 'views/page.eta': "<% widget('A') %>" },
    { debug: true },
  );
  expect(await text('page')).toBe('A');
  writeFiles(root, { 'widgets/A.css': 'a{}' });
  expect(await text('page')).toBe('<style>a{}</style>\nA');
});

it("warns of a file that is nearly named as a widget's asset", async () => {
  const warnings: string[] = [];
  await siteViews(
    { 'widgets/Badge.eta': '', 'widgets/badge.css': '', 'widgets/Badge-client.js': '' },
    { onWarning: (text) => warnings.push(text) },
  );
  expect(warnings).toEqual([
    expect.stringContaining('to "Badge.css"'),
    expect.stringContaining('to "Badge.client.js"'),
  ]);
});
