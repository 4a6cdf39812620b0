import { describe, expect, it } from 'vitest';
import { controller, controllerFile, makeApp } from '../../support/app.js';
import { expectMarked } from '../../tooling/check/expect.js';

const json = JSON.stringify;
function actionIndex(this: any) {
  return this.render('index');
}

describe("a controller's viewPath", () => {
  const files = {
    'views/site/index.eta': 'usual',
    'views/site/other.eta': 'other',
    'views/shared/index.eta': 'shared',
    'pages/index.eta': "pages <% include('_part') %>",
    'pages/_part.eta': 'part',
    'themes/night/views/site/_part.eta': "night <% include('@parent') %>",
  };
  const siteWith = (viewPath: unknown, config = {}) =>
    makeApp(files, {
      controllerMap: {
        site: controller({
          viewPath,
          actionIndex,
          actionOther() {
            return this.render('other');
          },
        }),
      },
      ...config,
    });

  it.each([
    ['@app/pages', 'pages part'],
    ['pages', 'pages part'],
    ['@app/views/shared', 'shared'],
    ['shared', 'shared'],
    [['not', 'a', 'path'], 'usual'],
  ])('as %j is tried before the usual folder', async (viewPath, expected) => {
    const { get, logs } = await siteWith(viewPath);
    expect([(await get('/')).body, (await get('/site/other')).body, logs]).toEqual([expected, 'other', []]);
  });

  it('is overridden by a theme', async () => {
    expect((await (await siteWith('pages', { theme: 'night' })).get('/')).body).toBe('pages night part');
  });

  it.each(['pagse', '@absent/pages'])('as %s is named at start-up', async (viewPath) => {
    const { get, logs } = await siteWith(viewPath);
    expect(logs.map(({ msg }) => msg)).toEqual([expect.stringContaining(`viewPath is "${viewPath}"`)]);
    expect((await get('/')).body).toBe('usual');
  });

  it('may be set by an action', async () => {
    const { get } = await makeApp({
      ...files,
      'controllers/SiteController.ts': controllerFile(
        "actionIndex() { this.viewPath = 'shared'; return this.render('index'); }",
      ),
    });
    expect((await get('/')).body).toBe('shared');
  });
});

describe.each([false, true])('messages, with debug %s,', (debug) => {
  const view = "<% cache('k', () => { %><%= $t('a') %> <%= $t('b') %> <%= $t('c') %> <%= $t('shop', 'd') %><% }) %>";
  const module = (modules = {}) => ({
    controllerMap: {
      default: controller({
        actionIndex,
        actionText() {
          return this.t('b');
        },
      }),
    },
    modules,
  });

  it("of a module hold under its routes, between the site's and an extension's", async () => {
    const { get } = await makeApp(
      {
        'views/site/index.eta': view,
        'modules/shop/views/default/index.eta': view,
        'modules/shop/modules/stock/views/default/index.eta': view,
        'messages/de/app.json': json({ a: 'site' }),
        'modules/shop/messages/de/app.json': json({ a: 'shop', b: 'shop' }),
        'modules/shop/messages/de/shop.json': json({ d: 'shop' }),
        'modules/shop/modules/stock/messages/de/app.json': json({ c: 'stock' }),
        'kit/messages/de/app.json': json({ a: 'kit', b: 'kit', c: 'kit' }),
      },
      {
        debug,
        language: 'de',
        extensions: ['./kit'],
        controllerMap: { site: controller({ actionIndex }) },
        modules: { shop: module({ stock: module() }) },
        on: { beforeRequest: ({ page }) => void page.title },
      },
    );
    const pages = await Promise.all(
      ['/', '/shop', '/shop/stock', '/shop/default/text'].map(async (url) => (await get(url)).body),
    );
    expect(pages).toEqual(['site kit kit shop', 'site shop kit shop', 'site shop stock shop', 'shop']);
  });

  it('that are faulty in a module or a theme are named, and the site starts', async () => {
    const files = {
      'modules/shop/views/a.eta': '',
      'modules/shop/messages/de.json': '{}',
      'themes/a/messages/de/app.json': '{ "a": "{" }',
      'themes/a/messages/fr/app.json': '{',
    };
    const { logs } = await makeApp(files, { debug });
    expect(logs.map(({ msg }) => /\S+\.json/.exec(msg)![0]).sort()).toEqual(Object.keys(files).slice(1));
  });
});

it("gives an extension's public files hashed URLs", async () => {
  const files = { 'views/site/index.eta': "<%= $asset('kit.css') %>", 'kit/public/kit.css': 'a{}' };
  const { get } = await makeApp(files, { extensions: ['./kit'], controllerMap: { site: controller({ actionIndex }) } });
  expect((await get((await get('/')).body)).body).toBe('a{}');
});

it('names the folders and fields that are never read, unless the site reads them itself', async () => {
  const { logs } = await makeApp(
    {
      'controllers/SiteController.ts': controllerFile('enableCsrfValidation = false;'),
      'modules/shop/views/a.eta': '',
      'modules/shop/public/a.css': '',
      'modules/shop/themes/late/theme.json': '{}',
      'kit/commands/AnyCommand.ts': '',
      'themes/night/layouts/main.eta': '',
    },
    { extensions: ['./kit'], themes: { late: 'modules/shop/themes/late' } },
  );
  expect(logs.map(({ msg }) => msg.split(' ')[0]).sort()).toEqual([
    'SiteController.enableCsrfValidation',
    'kit/commands',
    'modules/shop/public',
    'themes/night/layouts',
  ]);
});

it('has mullion check follow all of these', { timeout: 90_000 }, async () => {
  await expectMarked({
    'mullion.config.ts': "export default { theme: 'night' };",
    'controllers/SiteController.ts': controllerFile(
      "viewPath = 'pages'; actionIndex() { return this.render('index'); }",
    ),
    'pages/index.eta':
      "<% widget('Hero', { tone: 'a' }); include('legal.html') %>\n<% widget('Hero', { tnoe: 'a' }) %> ✗ UNKNOWN_PROP",
    'pages/legal.html': "<% include('absent') %> ✗ VIEW_NOT_FOUND",
    'views/README.md': '<% not a template',
    'themes/night/theme.json':
      '{\n"parent": "day", ✗ IGNORED_THEME_KEY\n"bundles": [{ "css": ["absent.css"] }] ✗ ASSET_NOT_FOUND\n}',
    'themes/night/widgets/Hero.ts':
      "import { Widget } from 'mullion';\nexport default class Hero extends Widget { tone = ''; }",
    'themes/night/widgets/views/hero.eta': "<%= tone %><%= $page.settings.accent %><% widget('Sidekick') %>",
    'themes/night/widgets/Sidekick.eta': "<% widget('Absent') %> ✗ UNKNOWN_WIDGET",
    'themes/night/views/widgets/Hero/hero.eta': "<% include('@parent') %>",
    'modules/shop/views/system/error404.eta': '<%= status %>\n<%= stauts %> ✗ UNKNOWN_NAME',
  });
});
