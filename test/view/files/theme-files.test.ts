import { rmSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { renderWidget } from '../../../src/testing.js';
import { controller, makeApp } from '../../support/app.js';
import { failure, makeSite, writeFiles } from '../../support/site.js';
import { siteViews } from '../../support/views.js';

const json = JSON.stringify;
const widget = (body: string, base = 'Widget', imports = "import { Widget } from 'mullion';") =>
  `${imports}\nexport default class extends ${base} { ${body} }`;
const CHILD = { 'themes/night/theme.json': json({ extends: 'day' }), 'themes/other/theme.json': '{}' };
const urlsIn = (page: string) => page.match(/\/_assets\/[^"]+/g) ?? [];

/** A site whose pages take their theme from the query. */
function themedApp(files: Record<string, string>, config = {}, members = {}) {
  const site = controller({
    actionIndex() {
      return this.render('index', {}, { fragment: 'part' });
    },
    ...members,
  });
  return makeApp(files, { theme: (request) => request.query.theme, controllerMap: { site }, ...config });
}

describe.each([false, true])("a theme's widgets, with debug %s", (debug) => {
  const under = async (files: Record<string, string>, options = {}) => {
    const site = await siteViews({ ...CHILD, ...files }, { debug, ...options });
    const pages = (themes: (string | false)[] = ['day', 'night', 'other', false]) =>
      Promise.all(themes.map((theme) => site.text('page', {}, { theme }).catch((error) => error.code)));
    return { ...site, pages };
  };

  it("come ahead of the site's and the built-in ones, under the theme and its children", async () => {
    const { pages } = await under({
      'views/page.eta': "<% widget('Card'); widget('shop/Tag') %>",
      'widgets/Card.eta': 'site',
      'widgets/shop/Tag.eta': '.',
      'themes/day/widgets/Card.ts': `await 0;\n${widget('async run() { return this.render(); }')}`,
      'themes/day/widgets/views/card.eta': 'day',
      'themes/night/widgets/shop/Tag.eta': '!',
    });
    expect(await pages()).toEqual(['day.', 'day!', 'site.', 'site.']);
  });

  it('do not exist under any other theme', async () => {
    const { pages, error } = await under({
      'views/page.eta': "<% widget('Hero') %>",
      'themes/day/widgets/Hero.eta': 'H',
    });
    expect(await pages()).toEqual(['H', 'H', 'MULLION_UNKNOWN_WIDGET', 'MULLION_UNKNOWN_WIDGET']);
    expect((await error('page')).message).toContain('only under the theme "day"');
  });

  it('have views that the theme, its children and the site can override', async () => {
    const { pages } = await under({
      'views/page.eta': "<% widget('Hero') %>",
      'themes/day/widgets/Hero.eta': 'H',
      'views/widgets/Hero/hero.eta': "s<% include('@parent') %>",
      'themes/day/views/widgets/Hero/hero.eta': "d<% include('@parent') %>",
      'themes/night/views/widgets/Hero/hero.eta': "n<% include('@parent') %>",
    });
    expect(await pages(['day', 'night'])).toEqual(['dsH', 'ndsH']);
  });

  it('take no view, asset, prop or replacement that was meant for the widget which they hide', async () => {
    const { pages } = await under(
      {
        'views/page.eta': "<% widget('Card') %>",
        'widgets/Card.ts': widget("tone = ''; size = ''; wide = false;"),
        'views/widgets/Card/card.eta': 'site <%= tone %>',
        'public/widgets/Card/card.css': 'site{}',
        'themes/day/theme.json': json({ widgets: { Card: { wide: true } }, replace: { Card: 'Plain' } }),
        'themes/day/widgets/Plain.eta': 'plain',
        'themes/day/views/widgets/Card/card.eta': 'day',
        'themes/night/widgets/Card.ts': widget("static assets = { css: ['card.css'] }; size = '';"),
        'themes/night/widgets/card.css': 'night{}',
        'themes/night/widgets/views/card.eta': 'night <%= size %>',
      },
      { widgetDefaults: { Card: { tone: 'warm', size: 'L' } } },
    );
    expect(await pages()).toEqual(['plain', '<style>night{}</style>\nnight L', 'site warm', 'site warm']);
  });

  it("can extend the site's widget, be dressed by theme.json, and replace another", async () => {
    const { pages } = await under({
      'views/page.eta': "<% widget('Card', { skin: 'big' }); widget('Alert', { message: '' }) %>",
      'widgets/Card.ts': widget("tone = 'plain';"),
      'widgets/views/card.eta': '<%= tone %>',
      'themes/day/widgets/Card.ts': widget(
        'glow = 0; init() { this.tone += this.glow; }',
        'Card',
        "import Card from '../../../widgets/Card.ts';",
      ),
      'themes/day/widgets/Toast.eta': '+toast',
      'themes/day/theme.json': json({
        widgets: { Card: { tone: 'lit' } },
        skins: { Card: { big: { glow: 9 } } },
        replace: { Alert: 'Toast' },
      }),
    });
    expect(await pages(['day', 'night'])).toEqual(['lit9+toast', 'lit9+toast']);
  });

  it('stay apart in cached regions, as dynamic widgets too', async () => {
    const { pages } = await under({
      'views/page.eta': "<% cache('k', () => { widget('Card'); dynamic('Card') }) %>",
      'widgets/Card.eta': 's',
      'themes/day/widgets/Card.eta': 'd',
      'themes/night/widgets/Card.eta': 'n',
    });
    for (let round = 0; round < 2; round++) expect(await pages()).toEqual(['dd', 'nn', 'ss', 'ss']);
  });

  it('leave a class that is passed as it is', async () => {
    const { pages } = await under({
      'views/page.eta': "<% widget('Outer') %>",
      'widgets/Card.ts': widget("run() { return 'site'; }"),
      'widgets/Outer.ts': `import Card from './Card.ts';\n${widget('Inner = Card;')}`,
      'widgets/views/outer.eta': "<% cache('k', () => { widget(Inner); dynamic(Inner) }) %>",
      'themes/day/widgets/Card.eta': 'day',
    });
    expect(await pages(['day'])).toEqual(['sitesite']);
  });
});

describe('the widgets of a theme', () => {
  it("give way to a module's own, and serve it otherwise", async () => {
    const { get } = await makeApp(
      {
        'modules/shop/views/default/index.eta': "<% widget('Card'); widget('Hero') %>",
        'modules/shop/widgets/Card.eta': 'shop',
        'themes/day/widgets/Card.eta': 'day',
        'themes/day/widgets/Hero.eta': '-hero',
      },
      {
        theme: 'day',
        modules: {
          shop: {
            controllerMap: {
              default: controller({
                actionIndex() {
                  return this.render('index');
                },
              }),
            },
          },
        },
      },
    );
    expect((await get('/shop')).body).toBe('shop-hero');
  });

  it('are found by renderWidget', async () => {
    const basePath = makeSite({
      'themes/day/widgets/Hero.eta': '<%= text %>',
      'themes/day/theme.json': json({ bundles: [{ css: ['/day.css'] }] }),
    });
    expect(await renderWidget('Hero', { text: 'Hi' }, { basePath, theme: 'day', assets: true })).toBe('Hi');
  });

  it('are found in debug as soon as they are written', async () => {
    const files = {
      'views/page.eta': "<% widget('Card') %>",
      'widgets/Card.eta': 'site',
      'themes/day/theme.json': '{}',
    };
    const { root, text } = await siteViews(files, { debug: true, theme: 'day' });
    expect(await text('page')).toBe('site');
    writeFiles(root, { 'themes/day/widgets/Card.eta': 'day' });
    expect(await text('page')).toBe('day');
  });

  it('warn of a module that holds no widget', async () => {
    const warnings: string[] = [];
    await siteViews(
      { 'themes/day/widgets/Helper.ts': 'export const a = 1;' },
      { onWarning: (text) => warnings.push(text) },
    );
    expect(warnings).toEqual([expect.stringContaining('Helper.ts must export a class')]);
  });
});

describe.each([false, true])("a theme's messages, with debug %s", (debug) => {
  it("come ahead of its parent's and the site's, in and out of the cache", async () => {
    const { text } = await siteViews(
      {
        ...CHILD,
        'views/page.eta': "<%= $t('a') %><% cache('k', () => { %><%= $t('b') %><%= $t('c') %><% }) %>",
        'messages/de/app.json': json({ a: 's', b: 's', c: 's' }),
        'themes/day/messages/de/app.json': json({ a: 'd', b: 'd' }),
        'themes/night/messages/de/app.json': json({ a: 'n' }),
      },
      { debug, language: 'de' },
    );
    const pages = () => Promise.all(['night', 'day', 'other'].map((theme) => text('page', {}, { theme })));
    for (let round = 0; round < 2; round++) expect(await pages()).toEqual(['nds', 'dds', 'sss']);
  });
});

describe("a theme's settings", () => {
  const files = {
    ...CHILD,
    'views/page.eta': '<%~ JSON.stringify($page.settings) %>',
    'views/change.eta':
      "<% Reflect.set($page.settings, 'a', 0); Reflect.set($page.settings.deep, 'x', 0); Reflect.set($page.settings.list, 0, 0) %>",
    'themes/day/theme.json': json({ settings: { a: 1, b: 1, c: 1, deep: { x: 1, y: 1 }, list: [1, 1] } }),
    'themes/night/theme.json': json({ extends: 'day', settings: { b: 2, c: 2, deep: { y: 2 }, list: [2] } }),
  };

  it('merge from the parent down, each under the option of its name, and cannot be changed', async () => {
    const { text } = await siteViews(files, { themeSettings: { day: { a: 3, b: 3 }, night: { c: 4 } } });
    await text('change', {}, { theme: 'night' });
    const settingsOf = async (theme: string | false) => JSON.parse(await text('page', {}, { theme }));
    expect(await settingsOf('night')).toEqual({ a: 3, b: 2, c: 4, deep: { x: 1, y: 2 }, list: [2] });
    expect(await settingsOf('day')).toEqual({ a: 3, b: 3, c: 1, deep: { x: 1, y: 1 }, list: [1, 1] });
    expect([await settingsOf('other'), await settingsOf(false)]).toEqual([{}, {}]);
  });

  it.each([
    [{ nigth: {} }, 'Did you mean "night"?'],
    [{ accent: 'red' }, "one theme's settings"],
    [{ night: { since: new Date(0) } }, 'night.since is an instance of Date'],
  ])('refuse the option %j', async (themeSettings: any, words) => {
    expect((await failure(() => siteViews(files, { themeSettings }))).message).toContain(words);
  });
});

describe.each([false, true])("a theme's bundles, with debug %s", (debug) => {
  const files = {
    ...CHILD,
    'views/layouts/main.eta': '<html><head></head><body><%= $content %></body></html>',
    'views/site/index.eta': "<% $page.registerCssFile('/own.css'); fragment('part', () => { %>part<% }) %>",
    'views/site/note.txt.eta': 'text',
    'themes/day/theme.json': json({ bundles: [{ css: ['day.css'], js: ['day.js'] }] }),
    'themes/day/public/day.css': 'day{}',
    'themes/day/public/day.js': 'day()',
    'themes/night/theme.json': json({ extends: 'day', bundles: [{ css: ['npm:@acme/ui/dist/ui.css'] }] }),
    'node_modules/@acme/ui/dist/ui.css': 'ui{}',
  };
  const members = {
    filters: () => ['pageCache + cached'],
    actionCached(this: any) {
      return this.render('index');
    },
    actionStream(this: any) {
      return this.stream('index');
    },
    actionAjax(this: any) {
      return this.renderAjax('index');
    },
    actionPartial(this: any) {
      return this.renderPartial('index');
    },
    actionText(this: any) {
      return this.render('note.txt');
    },
  };
  const filesOf = (page: string) => page.match(/\w+\.(?:css|js)(?=")/g) ?? [];

  it('are on every whole page, before its own assets, and on no part of one', async () => {
    const { get } = await themedApp(files, { debug }, members);
    for (const url of ['/', '/site/stream', '/site/cached', '/site/cached'])
      expect(filesOf((await get(`${url}?theme=night`)).body)).toEqual(['day.css', 'ui.css', 'own.css', 'day.js']);
    expect(filesOf((await get('/missing?theme=day')).body)).toEqual(['day.css', 'day.js']);
    expect(filesOf((await get('/site/cached?theme=other')).body)).toEqual(['own.css']);
    expect((await get('/?theme=day', { 'hx-request': 'true' })).body).toBe('part');
    for (const url of ['ajax', 'partial', 'text'])
      expect((await get(`/site/${url}?theme=day`)).body).not.toContain('day.');
  });

  it('are served by an instance that has rendered nothing', async () => {
    const { get, basePath, logs } = await themedApp(files, { debug });
    const other = await makeApp({}, { basePath, debug });
    const answers = await Promise.all(urlsIn((await get('/?theme=night')).body).map((url) => other.get(url)));
    expect(answers.map(({ body }) => body)).toEqual(['day{}', 'ui{}', 'day()']);
    expect(logs).toEqual([]);
  });

  it.each([
    [[{ css: ['npm:absent/a.css'] }], 'npm install absent'],
    [[{ css: ['npm:absent'] }], 'a package and a file'],
    [[{ styles: [] }], 'no key "styles"'],
    [['absent'], 'no bundle "absent"'],
    [[null], 'must be an object'],
  ])('fail the start as %j', async (bundles, words) => {
    const error = await failure(() => siteViews({ 'themes/a/theme.json': json({ bundles }) }, { debug }));
    expect(error.message).toContain('themes/a/theme.json:1:2');
    expect(error.message).toContain(words);
  });
});

describe('a theme from a package', () => {
  const files = {
    'views/page.eta': "<% widget('Hero') %> <%= $t('Hi') %> <%= $page.settings.accent %>",
    'node_modules/dusk/theme.json': json({ extends: '@acme/base', settings: { accent: 'plum' } }),
    'node_modules/dusk/messages/en/app.json': json({ Hi: 'Evening' }),
    'node_modules/dusk/node_modules/@acme/base/widgets/Hero.eta': '<%= "hero" %>',
    'node_modules/dusk/node_modules/@acme/base/widgets/Hero.css': 'h{}',
    'themes/mine/theme.json': json({ extends: 'dusk' }),
  };

  it('can be extended by its name, and can extend one of its own dependencies', async () => {
    const { text, root } = await siteViews(files, { theme: 'mine', themeSettings: { dusk: { accent: 'red' } } });
    rmSync(path.join(root, 'node_modules/dusk/messages'), { recursive: true });
    expect(await text('page')).toBe('<style>h{}</style>\nhero Evening red');
  });

  it('keeps the name that the options give it', async () => {
    const { text } = await siteViews(files, { themes: { late: 'dusk' }, themeSettings: { late: { accent: 'red' } } });
    expect(await text('page', {}, { theme: 'mine' })).toContain('Evening red');
  });
});

it.each([
  [{ parent: 'day' }, '"parent" at line 1'],
  [{ setting: {} }, 'Did you mean "settings"?'],
  [{ settings: [] }, 'must hold an object'],
  [{ bundles: { css: [] } }, 'must hold a list'],
  [{ description: 'Dark', $schema: '', parts: {} }, undefined],
])('start-up names what is ignored in %j', async (values, words) => {
  const warnings: string[] = [];
  await siteViews({ 'themes/a/theme.json': json(values) }, { onWarning: (text) => warnings.push(text) });
  expect(warnings).toEqual(words ? [expect.stringContaining(words)] : []);
});
