import { cpSync, rmSync } from 'node:fs';
import path from 'node:path';
import { expect, it, vi } from 'vitest';
import { describeInBrowser } from '../../support/browser.js';
import { makeSite } from '../../support/site.js';
import { contentsOf, folderWith, installMullion } from '../overrides/site.js';

vi.setConfig({ testTimeout: 300_000 });

const examples = (object: string) => `export default ${object};`;
const BADGE = {
  'widgets/Badge.eta': '<b class="<%= it.tone %>"><%= $t("Hello") %></b>\n',
  'widgets/Badge.examples.js': examples('{ Plain: {} }'),
};
const snapshotsIn = (root: string) => contentsOf(path.join(root, 'test/snapshots'));
const namesOf = (root: string, pattern: RegExp) =>
  Object.keys(snapshotsIn(root))
    .filter((name) => pattern.test(name))
    .sort();

it('writes a snapshot for each theme, skin and language, and shows what has changed since', async () => {
  const site = folderWith({
    ...BADGE,
    'messages/de/app.json': '{ "Hello": "Hallo" }',
    'views/it/index.eta': 'A controller named "it" is no language.',
    'themes/night/theme.json': '{ "skins": { "Badge": { "loud": { "tone": "red" } } } }',
    'themes/night/widgets/Moon.eta': '<i>moon</i>',
    'themes/night/views/system/error418.eta': '<p><%= status %></p>',
    'modules/shop/widgets/Cart.eta': '<p><%= $t("cart") %></p>',
    'modules/shop/messages/de/app.json': '{ "cart": "Korb" }',
    'modules/shop/views/system/error418.eta': '<p>shop</p>',
  });
  expect(await site.mullion('test --only Badge')).toMatchObject({ code: 1, out: expect.stringContaining('6 missing') });
  expect(site.has('test')).toBe(false);
  expect(await site.mullion('test --update')).toMatchObject({
    code: 0,
    err: '',
    out: expect.stringMatching(/^\[\d+\/\d+\]/),
  });
  expect(namesOf(site.root, /(?:badge|moon|cart|error418).*de\.snap/)).toEqual([
    'night/badge/plain.de.snap',
    'night/badge/plain.loud.de.snap',
    'night/moon/defaults.de.snap',
    'night/shop/cart/defaults.de.snap',
    'night/shop/system/error418.de.snap',
    'night/system/error418.de.snap',
    'no-theme/badge/plain.de.snap',
    'no-theme/shop/cart/defaults.de.snap',
    'no-theme/shop/system/error418.de.snap',
  ]);
  expect(site.read('test/snapshots/night/shop/cart/defaults.de.snap')).toContain('<p>Korb</p>');
  expect(namesOf(site.root, /^(?!night|no-theme)|\.it\./)).toEqual([]);
  expect(site.read('test/snapshots/night/badge/plain.loud.de.snap')).toBe(
    '<!-- mullion snapshot 1: night/badge/plain.loud.de.snap -->\n<b class="red">Hallo</b>\n',
  );
  expect(site.read('test/snapshots/night/system/error404.de.snap')).toContain('404');

  site.write({ 'themes/night/views/widgets/Badge/badge.eta': '<em><%= $t("Hello") %></em>' });
  const before = snapshotsIn(site.root);
  const { code, out } = await site.mullion('test');
  expect([code, out.match(/^FAILED/gm)?.length]).toEqual([1, 4]);
  expect(out).toContain(
    'FAILED  Badge "Plain", theme night, skin loud, de: test/snapshots/night/badge/plain.loud.de.snap',
  );
  expect(out).toContain('  -<b class="red">Hallo</b>\n  +<em>Hallo</em>\n');
  expect(snapshotsIn(site.root)).toEqual(before);
  expect(site.has('runtime')).toBe(false);
});

it('gives the same snapshots on another machine', async () => {
  const files = {
    'mullion.config.js': "export default { csp: true, theme: 'basic' };",
    'widgets/Wild.js': `import { Widget } from 'mullion';
      let made = 0;
      export default class Wild extends Widget {
        static assets = { css: ['wild.css'] };
        serial = made++;
        uuid = crypto.randomUUID();
        file = import.meta.filename;
      }`,
    'widgets/wild.css': 'b { color: red; }\n',
    'widgets/views/wild.eta': `<label for="<%= uuid %>"><%= serial %> <%= Math.random() %></label><input id="<%= uuid %>">
      <% cache('kept', () => { %><p><%= crypto.randomUUID() %></p><% }) %>
      <p><%= new Date().toISOString() %> <%= new Date(2020, 0, 2).getTime() %> <%= (1234.5).toLocaleString() %></p>
      <p><%= $format.dateTime(Date.now()) %> <%= file %> <%= $page.csrfToken %></p>
      <script>go()</script>\n`,
  };
  const here = folderWith(files);
  expect((await here.mullion('test --update', { TZ: 'Pacific/Auckland' })).code).toBe(0);
  const wild = here.read('test/snapshots/basic/wild/defaults.en-us.snap');
  expect(wild).toMatch(/<label for="(\[random-\d\])">.*<input id="\1">/);
  expect(wild).toContain('2025-01-15T12:00:00.000Z 1577923200000 1,234.5');
  expect(wild).toContain('[site]/widgets/Wild.js');
  expect(namesOf(here.root, /^(?!basic)/)).toEqual([]);

  // Another folder, another copy of Mullion, and a checkout with Windows' line endings.
  const windows = Object.entries(contentsOf(here.root)).map(([name, text]) => [
    name,
    `\uFEFF${text.replaceAll('\n', '\r\n')}`,
  ]);
  const there = folderWith(Object.fromEntries(windows), path.join(makeSite(), 'Ein Ordner'));
  const result = await installMullion(there.root)('test', { TZ: 'America/Denver', LC_ALL: 'de_DE.UTF-8' });
  expect([result.code, result.out.replace(/^\[.*\n/gm, '')]).toEqual([
    0,
    expect.stringMatching(/^\nSnapshots: \d+ passed\.\n$/),
  ]);
});

it('keeps apart names that a file system would not, and removes only its own stale snapshots', async () => {
  const titles = ['Plain', 'plain', '../up', 'CON', '日本語', '中文', 'x'.repeat(300), ''];
  const site = folderWith({
    'widgets/Badge.eta': '<%= it.n %>',
    'widgets/Badge.examples.js': examples(
      JSON.stringify(Object.fromEntries(titles.map((title, n) => [title, { props: { n } }]))),
    ),
  });
  await site.mullion('test --update');
  const names = namesOf(site.root, /badge/);
  expect(names.filter((name) => /^no-theme\/badge\/(?!con\.)[a-z\d][a-z\d.-]{0,90}$/.test(name))).toHaveLength(
    titles.length,
  );

  const others = {
    'notes.md': 'Mine',
    'other-tool.snap': 'exports[`a`] = 1;',
    'no-theme/badge/copy.snap': snapshotsIn(site.root)[names[0]],
    'later.snap': '<!-- mullion snapshot 2: later.snap -->\n',
  };
  folderWith(others, path.join(site.root, 'test/snapshots'));
  site.write({ 'widgets/Badge.examples.js': 'export default {' });
  expect(await site.mullion('test --update')).toMatchObject({
    code: 1,
    out: expect.stringContaining('MULLION_LOAD_FAILED'),
  });
  rmSync(path.join(site.root, 'widgets'), { recursive: true });
  site.write({ 'views/a.eta': '' });
  expect(await site.mullion('test')).toMatchObject({ code: 0, out: expect.stringContaining('8 stale') });
  expect(await site.mullion('test --update')).toMatchObject({ code: 0, out: expect.stringContaining('8 removed') });
  expect(snapshotsIn(site.root)).toMatchObject(others);
  expect(namesOf(site.root, /badge/)).toEqual(['no-theme/badge/copy.snap']);
});

it('reports what it cannot render, and keeps those snapshots', async () => {
  const later = '<!-- mullion snapshot 2: no-theme/later/defaults.en-us.snap -->\n';
  const site = folderWith({
    'widgets/Broken.eta': '<%= titel %>',
    'widgets/Broken.examples.js': examples('{ Plain: { props: { title: 1 } } }'),
    'test/snapshots/no-theme/broken/plain.en-us.snap':
      '<!-- mullion snapshot 1: no-theme/broken/plain.en-us.snap -->\n1\n',
    'widgets/Needy.eta': '<%= post.title %>',
    'widgets/Growing.eta': '<%= "<p>".repeat(list.push(1)) %>',
    'widgets/Growing.examples.js': examples('{ Plain: { props: { list: [] } } }'),
    'widgets/Later.eta': '',
    'test/snapshots/no-theme/later/defaults.en-us.snap': later,
  });
  const before = snapshotsIn(site.root);
  const { code, out } = await site.mullion('test --update');
  expect([code, out]).toEqual([1, expect.stringMatching(/\d+ written, 3 failed, 1 skipped/)]);
  for (const text of ['widgets/Broken.eta:1', 'SKIPPED  Needy', 'MULLION_UNSTABLE_EXAMPLE', 'is in format 2'])
    expect(out).toContain(text);
  expect(snapshotsIn(site.root)).toMatchObject(before);
  expect(await site.mullion('test --only Brokn')).toMatchObject({ code: 2, err: expect.stringContaining('"Broken"?') });
});

it("works in a theme's own folder, whatever that is called", async () => {
  const theme = folderWith({
    ...BADGE,
    'package.json': '{ "name": "@acme/mullion-theme-dusk" }',
    'theme.json': '{ "extends": "basic", "skins": { "Badge": { "loud": { "tone": "red" } } } }',
    'views/system/error404.eta': '<p>Dusk</p>',
  });
  expect((await theme.mullion('test --update')).code).toBe(0);
  expect(namesOf(theme.root, /^(?!dusk)|badge/)).toEqual([
    'dusk/badge/plain.en-us.snap',
    'dusk/badge/plain.loud.en-us.snap',
  ]);
  expect(theme.read('test/snapshots/dusk/system/error404.en-us.snap')).toContain('<p>Dusk</p>');
  expect(theme.read('test/snapshots/dusk/system/error404.en-us.snap')).toContain('basic.css');
  expect(theme.read('test/snapshots/dusk/badge/plain.en-us.snap')).not.toContain('basic');
  const clone = folderWith({});
  cpSync(theme.root, clone.root, { recursive: true });
  expect((await clone.mullion('test')).code).toBe(0);
});

it("works in a widget package's own folder, with the settings of its extension", async () => {
  const kit = folderWith({
    'widgets/Badge.eta': "<% include('@kit/shared') %>",
    'parts/shared.eta': '<b>shared</b>',
    'mullion.extension.js': "export default { aliases: { '@kit': './parts' } };",
  });
  expect((await kit.mullion('test --update --only Badge')).code).toBe(0);
  expect(Object.values(snapshotsIn(kit.root))).toEqual([expect.stringContaining('<b>shared</b>')]);
});

it('names what to install for --a11y, and needs none of it otherwise', async () => {
  const site = folderWith(BADGE);
  const mullion = installMullion(site.root, ['axe-core', 'playwright-core']);
  expect((await mullion('test --update --only Badge')).code).toBe(0);
  expect(await mullion('test --a11y')).toMatchObject({
    code: 1,
    err: expect.stringContaining('npm install --save-dev axe-core playwright-core'),
  });
  expect(await site.mullion('test --a11y', { CHROMIUM: path.join(site.root, 'none') })).toMatchObject({
    code: 1,
    err: expect.stringMatching(/MULLION_NEEDS_BROWSER[^]*set CHROMIUM/),
  });
});

describeInBrowser('--a11y', () => {
  it("finds nothing in Mullion's own views", async () => {
    const site = folderWith({ 'mullion.config.js': 'export default { csp: true };' });
    const { code, out } = await site.mullion('test --update --a11y');
    expect([code, out]).toEqual([0, expect.stringContaining('axe found nothing')]);
  });

  it("judges each page with its theme's real stylesheet", async () => {
    const site = folderWith({
      'widgets/Badge.eta': '<p class="badge">Hello</p>',
      'themes/pale/theme.json': '{ "bundles": [{ "css": ["pale.css"] }] }',
      'themes/pale/public/pale.css': '.badge { color: #ddd; background: #fff; }',
      'themes/bare/views/widgets/Badge/badge.eta': '<link rel="stylesheet" href="/gone.css"><input>',
    });
    const { code, out } = await site.mullion('test --update --a11y --only Badge');
    expect([code, out]).toEqual([1, expect.stringContaining('3 written, 2 inaccessible')]);
    expect(out).toMatch(/theme pale, en-US\n {2}color-contrast \(serious\).*\n {4}<p class="badge">/);
    expect(out).toMatch(/theme bare, en-US\n {2}label [^]*gone\.css did not load/);
  });
});
