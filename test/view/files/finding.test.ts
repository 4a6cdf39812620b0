import { rmSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { failure, writeFiles } from '../../support/site.js';
import { renderError, siteViews } from '../../support/views.js';

describe('a missing view', () => {
  const files = { 'views/post/view.eta': '', 'views/shared/Card.eta': '', 'themes/night/theme.json': '{}' };

  it('lists the places that were tried', async () => {
    const error = await (await siteViews(files)).error('post/veiw', {}, { theme: 'night' });
    expect(error.code).toBe('MULLION_VIEW_NOT_FOUND');
    expect(error.message).toMatch(
      /Did you mean "post\/view"\?\nTried:\n {2}themes\/night\/views\/post\/veiw.eta\n {2}views\/post\/veiw.eta\n/,
    );
  });

  it.each([
    ['shared/card', 'Did you mean "shared/Card"? Letter case matters.'],
    ['Post/view', 'Did you mean "/post/view"? Letter case matters.'],
    ['view', 'Did you mean "/post/view"?'],
    ['@ap/views/post/view', 'Did you mean "@app"?'],
  ])('%s gets a suggestion', async (name, hint) => {
    expect(await renderError(`\n<% include('${name}') %>`, {}, files)).toMatchObject({
      line: 2,
      message: expect.stringContaining(hint),
    });
  });
});

it.each([
  '../secret',
  'a/../../secret',
  '/../secret',
  '//../secret',
  '@parts/../secret',
  '..\\secret',
  'a\0',
  'C:/secret',
  '@app/../x',
])('keeps %j inside its root', async (name) => {
  const { error } = await siteViews(
    { 'secret.eta': 'no', 'views/a/b.eta': "<% include('../../../secret') %>" },
    { aliases: { '@parts': 'parts' } },
  );
  expect((await error(name)).code).toBe('MULLION_OUTSIDE_ROOT');
});

it("keeps a view that was found by an alias inside the alias's folder", async () => {
  const files = { 'secret.eta': 'no', 'parts/a.eta': '<% include(next) %>', 'parts/b.eta': 'b' };
  const { text, error } = await siteViews(files, { aliases: { '@parts': '@app/parts' } });
  expect(await text('@parts/a', { next: 'b' })).toBe('b');
  expect((await error('@parts/a', { next: '../secret' })).code).toBe('MULLION_OUTSIDE_ROOT');
});

it('takes a dot in a name as part of it', async () => {
  expect(await (await siteViews({ 'views/edit.v2.eta': 'v2' })).text('edit.v2')).toBe('v2');
});

it('has options for where views and layouts are, and themes still apply', async () => {
  const files = {
    'pages/a.eta': 'a',
    'frames/main.eta': '(<%= $content %>)',
    'themes/t/views/layouts/main.eta': "t<% include('@parent') %>",
  };
  const { text } = await siteViews(files, { viewPath: 'pages', layoutPath: '@app/frames' });
  expect(await text('a', {}, { layout: 'main' })).toBe('(a)');
  expect(await text('@app/pages/a', {}, { layout: 'main', theme: 't' })).toBe('t(a)');
});

describe('caching', () => {
  const files = {
    'views/page.eta': "<% widget('Badge') %><% include('part') %>",
    'views/part.eta': 'old',
    'widgets/Badge.eta': 'B',
    'themes/a/views/part.eta': 'a',
    'themes/b/theme.json': '{}',
  };

  it('reads nothing from disk after start-up in production', async () => {
    const { root, text } = await siteViews(files);
    for (const folder of ['views', 'widgets', 'themes']) rmSync(path.join(root, folder), { recursive: true });
    expect([await text('page'), await text('page', {}, { theme: 'a' })]).toEqual(['Bold', 'Ba']);
  });

  it('sees changed, new and mended files in debug', async () => {
    const { root, text, error } = await siteViews(files, { debug: true });
    const after = (changes: Record<string, string>) => (writeFiles(root, changes), text('page', {}, { theme: 'b' }));
    expect(await after({})).toBe('Bold');
    expect(await after({ 'views/part.eta': 'new' })).toBe('Bnew');
    expect(await after({ 'themes/b/theme.json': '{ "extends": "a" }' })).toBe('Ba');
    writeFiles(root, { 'themes/b/views/part.eta': '<% } %>' });
    expect((await error('page', {}, { theme: 'b' })).code).toBe('MULLION_SYNTAX');
    expect(await after({ 'themes/b/views/part.eta': "<% widget('Extra') %>", 'widgets/Extra.eta': 'E' })).toBe('BE');
  });
});

describe('themes', () => {
  const files = {
    'views/page.eta': "<% include('a'); include('b'); include('c'); widget('Badge') %>",
    'views/a.eta': 'a',
    'views/b.eta': 'b',
    'views/c.eta': 'c',
    'views/layouts/main.eta': '(<%= $content %>)',
    'widgets/Badge.eta': 'w',
    'themes/day/views/a.eta': "day:<% include('@parent') %>",
    'themes/day/views/b.eta': 'B',
    'themes/day/views/widgets/Badge/badge.eta': "W<% include('@parent') %>",
    'themes/night/theme.json': '{ "extends": "day", "description": "Dark" }',
    'themes/night/views/a.eta': "night:<% include('@parent') %>",
    'themes/night/views/layouts/main.eta': "<% layout('@parent') %><%= $page.theme %> <%= $content %>",
  };

  it('override file by file, through their parents', async () => {
    const { text } = await siteViews(files, { theme: 'day' });
    expect(await text('page', {}, { layout: 'main' })).toBe('(day:aBcWw)');
    expect(await text('page', {}, { layout: 'main', theme: 'night' })).toBe('(night night:day:aBcWw)');
    expect(await text('page', {}, { theme: false })).toBe('abcw');
  });

  it('have no parent for a view that overrides nothing', async () => {
    expect(await renderError("<% include('@parent') %>")).toMatchObject({ code: 'MULLION_NO_PARENT_VIEW', line: 1 });
  });

  it.each(['nihgt', '../views', '__proto__', 'night/'])('refuse the name %s', async (theme) => {
    const { error } = await siteViews(files);
    const expected = { code: 'MULLION_UNKNOWN_THEME', message: expect.stringContaining('night') };
    expect(await error('page', {}, { theme })).toMatchObject(expected);
    expect(await failure(() => siteViews(files, { theme }))).toMatchObject(expected);
  });

  it.each([
    ['{\n "extends": "a" }', 'THEME_CYCLE', 'themes/a/theme.json:2:2', 'a → a'],
    ['{ "extends": "b" }', 'THEME_CYCLE', 'themes/b/theme.json:1:3', 'a → b → a'],
    ['{\n\n"extends": "dya" }', 'UNKNOWN_THEME', 'themes/a/theme.json:3:1', 'day'],
    ['{ "extend": "day" }', 'BAD_THEME', 'themes/a/theme.json:1:3', 'Did you mean "extends"?'],
    ['{ "extends": ["day"] }', 'BAD_THEME', 'themes/a/theme.json:1:3', 'name of one theme'],
    ['[]', 'BAD_THEME', 'themes/a/theme.json:1:1', 'an object'],
    ['{\n "extends": "day",\n}', 'BAD_JSON', 'themes/a/theme.json', 'line 3'],
  ])('refuse %j at start-up', async (json, code, place, words) => {
    const error = await failure(() =>
      siteViews({ ...files, 'themes/a/theme.json': json, 'themes/b/theme.json': '{ "extends": "a" }' }),
    );
    expect(error.code).toBe(`MULLION_${code}`);
    expect(error.message).toContain(place);
    expect(error.message).toContain(words);
  });
});

it("keeps the site's tags and trimming from the views that Mullion and packages ship", async () => {
  const files = {
    'node_modules/kit/views/shipped.eta': '<%= 1 %>\n.',
    'views/a.eta': "{{ widget('Alert', { id: 'a', message: 'm' }); include('@kit/shipped') }}",
  };
  const { text } = await siteViews(files, {
    tags: ['{{', '}}'],
    autoTrim: false,
    aliases: { '@kit': 'node_modules/kit/views' },
  });
  expect(await text('a')).toBe('<div id="a" class="alert alert-info" role="status">m</div>\n1.');
});
