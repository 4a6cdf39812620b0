import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Ajv } from 'ajv';
import { describe, expect, it } from 'vitest';
import { walkFiles } from '../../src/core/folders.js';
import { PACKAGE_ROOT } from '../../src/core/package.js';
import { MessageFile } from '../../src/i18n/message-files.js';
import { checkSite } from '../../src/tooling/check/check.js';
import { BUNDLE_KEYS } from '../../src/view/assets/bundles.js';
import { THEME_KEYS } from '../../src/view/files/theme-file.js';
import { createViews } from '../../src/view.js';
import { makeSite } from '../support/site.js';

const json = (file: string) => JSON.parse(readFileSync(path.join(PACKAGE_ROOT, file), 'utf8'));
const ajv = new Ajv({ allowUnionTypes: true, strictTuples: false });
const themeSchema = json('schemas/theme.schema.json');
const [isTheme, isMessages] = [ajv.compile(themeSchema), ajv.compile(json('schemas/messages.schema.json'))];

const SITE = {
  'views/page.eta': '<widget:Alert message="a" /><widget:Menu items="<%= [] %>" /><%= $t("Hello") %>',
  'public/a.css': '',
  'public/a.js': '',
};

/** Whether a site starts and serves a page under this theme, without a warning. */
async function loadsTheme(theme: unknown) {
  const basePath = makeSite({ ...SITE, 'themes/own/theme.json': JSON.stringify(theme) });
  const warnings: string[] = [];
  try {
    const views = await createViews({ basePath, theme: 'own', onWarning: (message) => void warnings.push(message) });
    await views.render('page');
    return warnings.length === 0;
  } catch {
    return false;
  }
}

describe('the schema of theme.json', () => {
  it('has the keys that the loader has', () => {
    const described = Object.entries<any>(themeSchema.properties).filter(([, { $ref }]) => $ref === undefined);
    expect(described.map(([key]) => key).sort()).toEqual(THEME_KEYS.toSorted());
    const bundleKeys = [...BUNDLE_KEYS.filter((key) => key !== 'file'), 'rtl'];
    expect(Object.keys(themeSchema.definitions.themeBundle.properties).sort()).toEqual(bundleKeys.sort());
  });

  it.each<[boolean, unknown]>([
    [true, {}],
    [
      true,
      Object.fromEntries(
        ['$schema', '_a', '//', 'x-a', 'name', 'title', 'authors', 'comment'].map((key) => [key, 'a']),
      ),
    ],
    [true, { description: 'a', version: '1', author: {}, license: 'a', homepage: 'a', repository: {}, keywords: [] }],
    [true, { extends: 'basic', settings: { a: { b: null } }, cssVariables: { '--a': 'a.b' } }],
    [true, { extends: null, cssVariables: null }],
    [true, { widgets: { Alert: { type: 'error' } }, skins: { Alert: { loud: { type: 'error' } } } }],
    [true, { replace: { Breadcrumbs: 'Menu' } }],
    [true, { parts: { Alert: { root: 'a', 'root:error': ['a'], dismiss: { title: 'a' } } } }],
    [true, { bundles: ['mullion', { css: ['a.css'], rtl: ['a.css'], js: ['a.js'], depends: ['mullion'] }] }],
    [true, { bundles: [{ js: ['a.js'], position: 'ready', module: true }] }],
    [false, []],
    [false, { extend: 'basic' }],
    [false, { colours: {} }],
    [false, { extends: ['basic'] }],
    [false, { widgets: [] }],
    [false, { widgets: { Alert: 'a' } }],
    [false, { skins: { Alert: { loud: 'a' } } }],
    [false, { replace: { Menu: {} } }],
    [false, { settings: [] }],
    [false, { parts: { Alert: 'a' } }],
    [false, { parts: { Alert: { root: 1 } } }],
    [false, { cssVariables: { a: 'a' } }],
    [false, { cssVariables: { '--a': 1 } }],
    [false, { bundles: {} }],
    [false, { bundles: [{ css: 'a.css' }] }],
    [false, { bundles: [{ styles: [] }] }],
    [false, { bundles: [{ file: 'a.js' }] }],
    [false, { bundles: [{ js: ['a.js'], position: 'top' }] }],
  ])('says %s of %j, as the loader does', async (isValid, theme) => {
    expect({ schema: isTheme(theme), loader: await loadsTheme(theme) }).toEqual({ schema: isValid, loader: isValid });
  });
});

describe('the schema of message files', () => {
  const read = (messages: unknown) => {
    const folder = makeSite({ 'app.json': JSON.stringify(messages) });
    return new MessageFile(folder, 'de', 'app', path.join(folder, 'app.json'), 'app.json').messages();
  };

  it.each([{}, { a: 'b', c: '', d: null }, { $schema: 'a{b' }])('takes %j, as the loader does', (messages) => {
    expect(isMessages(messages)).toBe(true);
    expect(read(messages).has('$schema')).toBe(false);
  });

  it.each([[[]], [null], [{ a: 1 }], [{ a: { b: 'c' } }], [{ a: ['b'] }]])(
    'refuses %j, as the loader does',
    (messages) => {
      expect(isMessages(messages)).toBe(false);
      expect(() => read(messages)).toThrow(/must/);
    },
  );
});

it('fits the themes and messages of the package and its examples', () => {
  const files = ['themes', 'messages', 'examples'].flatMap((folder) =>
    Array.from(walkFiles(path.join(PACKAGE_ROOT, folder)), (name) => `${folder}/${name}`),
  );
  const themes = files.filter((name) => name.endsWith('/theme.json'));
  const messages = files.filter((name) => /(?:^|\/)messages\/.*\.json$/.test(name));
  expect(Math.min(themes.length, messages.length)).toBeGreaterThan(2);
  expect([
    ...themes.filter((name) => !isTheme(json(name))),
    ...messages.filter((name) => !isMessages(json(name))),
  ]).toEqual([]);
});

it('lets mullion check take a $schema key', { timeout: 120_000 }, async () => {
  const site = makeSite({
    ...SITE,
    'themes/own/theme.json': '{ "$schema": "../../node_modules/mullion/schemas/theme.schema.json" }',
    'messages/de/app.json':
      '{ "$schema": "../../node_modules/mullion/schemas/messages.schema.json", "Hello": "Hallo" }',
  });
  expect((await checkSite(site)).findings).toEqual([]);
});
