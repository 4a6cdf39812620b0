import { describe, expect, test } from 'vitest';
import { createViews, html } from '../../../src/index.js';
import { appWith, makeApp } from '../../support/app.js';
import { makeSite } from '../../support/site.js';

async function rendered(source: string, options: object, page: object = {}, files = {}) {
  const views = await createViews({ basePath: makeSite(files), ...options });
  return String(await views.renderString(source, {}, page));
}

describe('formats', () => {
  const formats = {
    stars: (count: number, most = 5) => '*'.repeat(count).padEnd(most, '-'),
    name: (text: string) => `<${text}>`,
    bold: (text: string) => html`<b>${text}</b>`,
    date: (value: string, _: unknown, { format, language, timeZone }: any) =>
      `${format.date(value)} ${language} ${timeZone}`,
  };

  test.each([
    ['$format.stars(2)', '**---'],
    ["$format(2, ['stars', 3])", '**-'],
    ['[1, 2].map($format.stars).join()', '*----,**---'],
    ['$format.stars(null) + $format.stars(0)', '-----'],
    ["$format.name('a')", '&lt;a&gt;'],
    ["$format('<', 'bold')", '<b>&lt;</b>'],
    ["$format.date('2030-12-31')", '31.12.2030 de UTC'],
  ])('%s', async (code, expected) => {
    expect(await rendered(`<%= ${code} %>`, { formats }, { language: 'de' })).toBe(expected);
  });

  test('serve a column, and are suggested for a slip', async () => {
    const grid = `<% widget('GridView', { dataProvider: [{ a: 1 }], columns: [{ attribute: 'a', format: 'stars' }] }) %>`;
    expect(await rendered(grid, { formats })).toContain('*----');
    await expect(rendered(`<%= $format(1, 'strs') %>`, { formats })).rejects.toThrow('Did you mean "stars"');
  });
});

describe('messageSource', () => {
  const files = { 'messages/de/app.json': '{ "A": "file", "B": "file" }' };

  test('comes before the files, from the most exact language, and its texts may change', async () => {
    const texts: Record<string, string> = {
      'app A de': 'source',
      'app C de-AT': '<{n, plural, other {# x}}>',
      'app B en': 'no',
    };
    const messageSource = (...asked: string[]) => texts[asked.join(' ')];
    const views = await createViews({ basePath: makeSite(files), messageSource, language: 'de-AT' });
    const page = async () =>
      String(await views.renderString(`<%= $t('A') %> <%= $t('B') %> <%= $t('C', { n: 2 }) %> <%= $t('D') %>`));
    expect(await page()).toBe('source file &lt;2 x&gt; D');
    texts['app A de'] = 'changed';
    expect(await page()).toMatch(/^changed /);
  });

  test("translates Mullion's own messages", async () => {
    const messageSource = (category: string) => (category === 'mullion' ? 'Aye' : undefined);
    expect(await rendered('<%= $format.boolean(true) %>', { messageSource })).toBe('Aye');
  });

  test.each([
    [async () => 'late', 'is a promise'],
    [() => '{broken', 'from "messageSource"'],
  ])('names a bad answer', async (messageSource, message) => {
    await expect(rendered(`<%= $t('A') %>`, { messageSource })).rejects.toThrow(message);
  });
});

describe.each([false, true])('folders, with debug %s', (debug) => {
  test('widgetPath and themePath take the place of the usual ones', async () => {
    const files = {
      'parts/Badge.eta': 'own',
      'widgets/Other.eta': 'other',
      'lib/skins/night/views/widgets/Badge/badge.eta': 'night',
      'themes/day/theme.json': '{}',
    };
    const options = { debug, widgetPath: 'parts', themePath: '@lib/skins', aliases: { '@lib': 'lib' } };
    expect(await rendered('<widget:Badge />', options, {}, files)).toBe('own');
    expect(await rendered('<widget:Badge />', options, { theme: 'night' }, files)).toBe('night');
    await expect(rendered('<widget:Other />', options, {}, files)).rejects.toThrow('Other');
    await expect(rendered('', options, { theme: 'day' }, files)).rejects.toThrow('no theme "day"');
  });

  test('systemViewPath comes after the theme, and before views/system', async () => {
    const { get } = await makeApp(
      {
        'errors/error4xx.eta': `<% include('_note') %> <%= status %>`,
        'errors/de/_note.eta': 'verschoben',
        'errors/_note.eta': 'moved',
        'views/system/error404.eta': 'usual',
        'themes/night/views/system/error.eta': 'night',
      },
      { debug, systemViewPath: 'errors', theme: ({ query }) => query.theme, urlManager: { languages: ['de'] } },
    );
    const bodies = await Promise.all(['/a', '/de/a', '/a?theme=night'].map(async (url) => (await get(url)).body));
    expect(bodies).toEqual(['moved 404', 'verschoben 404', 'night']);
  });
});

test.each(['systemViewPath', 'widgetPath', 'themePath'])('%s must name a folder', async (option) => {
  await expect(makeApp({}, { [option]: 'missing' })).rejects.toThrow(`"${option}" must be a folder`);
});

describe('an extension', () => {
  const kit = (word: string) => `export default {
    bundles: { kit: { css: ['kit.css'] } },
    directives: { shout: { prints: true, run: (call, text) => text.toUpperCase() } },
    globals: { word: '${word}', mine: 'kit' },
    formats: { twice: (text) => text + text },
  }`;
  const files = {
    'kit/mullion.extension.mjs': kit('a'),
    'kit/public/kit.css': 'b {}',
    'views/site/index.eta': `<% $page.registerBundle('kit'); shout(word) %> <%= $format.twice(mine) %>`,
  };
  function render(this: any) {
    return this.render('index');
  }

  test("brings bundles, directives, globals and formats, and the site's own win", async () => {
    const { get, logs } = await appWith(render, { extensions: ['./kit'], globals: { mine: 'site' } }, files);
    const [, url, rest] = /href="(.*?)">\n(.*)/.exec((await get('/')).body)!;
    expect([(await get(url!)).body, rest, logs]).toEqual(['b {}', 'A sitesite', []]);
  });

  test('that hides a name of another is reported', async () => {
    const { logs } = await appWith(render, { extensions: ['./kit', { globals: { word: 'b', mine: 'kit' } }] }, files);
    expect(logs.map(({ msg }) => msg)).toEqual([expect.stringContaining('"globals.word"')]);
  });
});
