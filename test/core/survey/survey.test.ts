import { mkdirSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import Fastify from 'fastify';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import plugin from '../../../src/fastify.js';
import { type Config, Controller, createApp, createViews, Widget } from '../../../src/index.js';
import { checkSite } from '../../../src/tooling/check/check.js';
import { findSite, openSite } from '../../../src/tooling/cli/open-site.js';
import { controllerFile, recordLogs } from '../../support/app.js';
import { failure, makeSite } from '../../support/site.js';

type Files = Record<string, string | Buffer>;

const classFile = (base: string, body = '') =>
  `import { ${base} } from 'mullion';\nexport default class extends ${base} { ${body} }`;
const CONTROLLER = controllerFile(`actionIndex() { return this.render('index'); }`);
const COMMAND = classFile('Command', 'actionIndex() {}');
const WIDGET = classFile('Widget');
const MIGRATION = 'export async function up(db) {}';
const SITE = {
  'controllers/SiteController.ts': CONTROLLER,
  'views/site/index.eta': 'page',
  'views/site/_row.eta': '',
  'views/site/café.eta': '',
  'widgets/Badge.eta': '',
  'widgets/Panel.ts': WIDGET,
  'modules/blog/views/list.eta': '',
};
const legacy = (text: string) => Buffer.from(text, 'latin1');
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

function siteWith(files: Files, links: string[] = []) {
  const root = makeSite({ ...SITE, ...files });
  for (const link of links) {
    mkdirSync(path.dirname(path.join(root, link)), { recursive: true });
    symlinkSync('gone', path.join(root, link));
  }
  return root;
}

/** Starts a site, which must serve its page, and returns the warnings. */
async function warningsOf(basePath: string, config: Config = {}) {
  const { logs, logger } = recordLogs();
  const app = await createApp({ basePath, logger, ...config });
  onTestFinished(() => app.close());
  expect((await app.inject('/')).statusCode).toBe(200);
  return logs.map(({ msg }) => msg as string);
}

/** Each has a file, its content, the name that it should have, and the entry that is wrong if that is a folder. */
const MISNAMED: [file: string, content: string, proper: string, entry?: string][] = [
  ['controllers/postController.mjs', CONTROLLER, 'PostController.mjs'],
  ['controllers/admin/Usercontroller.ts', CONTROLLER, 'UserController.ts'],
  ['controllers/blog-post.controller.ts', CONTROLLER, 'BlogPostController.ts'],
  ['controllers/Tag.js', CONTROLLER, 'TagController.js'],
  ['controllers/NewsController.mts', CONTROLLER, 'NewsController.ts'],
  ['controllers/HelpController.JS', CONTROLLER, 'HelpController.js'],
  ['controllers/FaqController.ts.txt', CONTROLLER, 'FaqController.ts'],
  ['controllers/Cafe\u0301Controller.ts', CONTROLLER, 'CafeController.ts'],
  ['commands/digestCommand.ts', COMMAND, 'DigestCommand.ts'],
  ['modules/blog/commands/PurgeCommand.cts', COMMAND, 'PurgeCommand.ts'],
  ['modules/blog/Module.ts', classFile('Module'), 'BlogModule.ts'],
  ['modules/blog/Widgets/Hint.eta', '', 'widgets', 'modules/blog/Widgets'],
  ['modules/shop/Controllers/CartController.ts', CONTROLLER, 'controllers', 'modules/shop/Controllers'],
  ['modules/wiki/wikiModule.ts', classFile('Module'), 'WikiModule.ts'],
  ['modules/cafe\u0301/views/menu.eta', '', 'cafe', 'modules/cafe\u0301'],
  ['migrations/001-posts.mts', MIGRATION, '001-posts.ts'],
  ['migrations/002 tags.ts', MIGRATION, '002-tags.ts'],
  ['widgets/card.ts', WIDGET, 'Card.ts'],
  ['widgets/Chart.tsx', WIDGET, 'Chart.ts'],
  ['widgets/note.eta', '', 'Note.eta'],
  ['widgets/Quote.ETA', '', 'Quote.eta'],
  ['widgets/views/Panel.eta', '', 'panel.eta'],
  ['widgets/shop/Views/cart.eta', '', 'views', 'widgets/shop/Views'],
  ['views/layouts/Main.eta', '<nav aria-label="Main"><%= $content %></nav>', 'main.eta'],
  ['views/layouts/main.html', '', 'main.eta'],
  ['views/layouts/main.html.eta', '', 'main.eta'],
  ['views/site/about.eta.txt', '', 'about.eta'],
  ['views/site/DE/index.eta', '', 'de', 'views/site/DE'],
  ['views/site/pt_BR/index.eta', '', 'pt-BR', 'views/site/pt_BR'],
  ['views/system/Error404.eta', '', 'error404.eta'],
  ['views/system/error5XX.eta', '', 'error5xx.eta'],
  ['views/widgets/alert/alert.eta', '', 'Alert', 'views/widgets/alert'],
  ['views/modules/blog/List.eta', '', 'list.eta'],
  ['themes/a/Theme.json', '{}', 'theme.json'],
  ['themes/b/theme.jsonc', '{}', 'theme.json'],
  ['themes/c/Views/site/index.eta', '', 'views', 'themes/c/Views'],
  ['themes/d/views/site/_Row.eta', '', '_row.eta'],
  ['themes/e/views/site/cafe\u0301.eta', '', 'café.eta'],
  ['themes/f/views/Layouts/main.eta', '', 'layouts', 'themes/f/views/Layouts'],
  ['themes/g/views/widgets/Badge/Badge.eta', '', 'badge.eta'],
  ['messages/de/App.json', '{}', 'app.json'],
  ['messages/de/shop.JSON', '{}', 'shop.json'],
  ['messages/fr/app.yaml', '', 'app.json'],
];
const FOLDERS = [
  'Commands',
  'Controllers',
  'Messages',
  'Migrations',
  'Modules',
  'Public',
  'Themes',
  'Views',
  'Widgets',
];
const LINKS = [
  'controllers/GoneController.ts',
  'commands/GoneCommand.ts',
  'migrations/003-gone.ts',
  'modules/gone',
  'modules/blog/controllers',
  'widgets/Gone.ts',
  'views/layouts/print.eta',
  'views/shared',
  'themes/gone',
  'themes/h/theme.json',
  'messages/es',
  'messages/it/app.json',
  'public',
];
const MISENCODED: Files = {
  'controllers/MenuController.ts': legacy(`import '../lib/dishes.js';\n// Café\n${CONTROLLER}`),
  'lib/dishes.ts': legacy("export const first = 'Crème';"),
  'commands/MarkedCommand.ts': utf16(`\uFEFF${COMMAND}`),
  'commands/PlainCommand.ts': utf16(COMMAND),
  'migrations/004-big-endian.ts': utf16(MIGRATION).swap16(),
  'widgets/Price.ts': legacy(`// £\n${WIDGET}`),
  'widgets/Tip.eta': legacy('£'),
  'views/site/legacy.eta': legacy('one\nCafé'),
  'themes/i/views/site/index.eta': utf16('page'),
};

describe.each([false, true])('with debug %s', (debug) => {
  it('names each file that is nearly named right, with the name that it needs', async () => {
    const root = siteWith(Object.fromEntries(MISNAMED.map(([file, content]) => [file, content])));
    const said = (await warningsOf(root, { debug })).map((text) => /^(.+) is passed .* "(.+)"\.$/.exec(text)?.slice(1));
    expect(said.sort()).toEqual(MISNAMED.map(([file, , proper, entry = file]) => [entry, proper]).sort());
  });

  it('names each broken link', async () => {
    const warnings = await warningsOf(siteWith({}, [...LINKS, 'views/site/.#index.eta', 'unrelated']), { debug });
    const expected = LINKS.map(
      (link) => `${link} is passed over, because it is a broken link to gone. Mend the link, or remove it.`,
    );
    expect(warnings.sort()).toEqual(expected.sort());
  });

  it('names each file in an encoding that is misread or refused', async () => {
    const warnings = await warningsOf(siteWith(MISENCODED), { debug });
    expect(warnings.map((text) => text.split(' ')[0]).sort()).toEqual(Object.keys(MISENCODED).sort());
    expect(warnings).toContainEqual(expect.stringMatching(/MenuController.ts .* line 2: .*Windows-1252.*UTF-8/));
    expect(warnings).toContainEqual(expect.stringMatching(/PlainCommand.ts .*UTF-16/));
  });
});

it("names the site's own folders", async () => {
  const root = siteWith(Object.fromEntries(FOLDERS.map((folder) => [`${folder}/x`, ''])));
  const expected = FOLDERS.map(
    (folder) => `${folder} is passed over, because letter case matters. Rename it to "${folder.toLowerCase()}".`,
  );
  expect((await warningsOf(root)).sort()).toEqual(expected);
});

it("names a category that differs from the one in use, and an extension's files", async () => {
  const root = siteWith({
    'views/site/index.eta': "<%= $t('shop', 'Cart') %> <%= $t('Shop') %>",
    'messages/de/Shop.json': '{}',
    'addon/mullion.extension.mts': 'export default {}',
    'addon/Views/x.eta': '',
  });
  const warnings = await warningsOf(root, { extensions: ['./addon'] });
  expect(warnings.map((text) => text.split(' ')[0]).sort()).toEqual([
    'addon/Views',
    'addon/mullion.extension.mts',
    'messages/de/Shop.json',
  ]);
});

it('is silent about files that are meant as they are', async () => {
  class PostController extends Controller {}
  class FancyCard extends Widget {}
  const root = siteWith({
    'controllers/baseController.ts': `\uFEFF${CONTROLLER}`,
    'controllers/PageController.ts': `\uFEFFimport Base from './baseController.js';
      export default class extends Base { layout = 'Main'; actionAbout() { return this.render('About'); } }`,
    'controllers/postController.ts': CONTROLLER,
    'controllers/userController.js': 'module.exports = { list(request, reply) {} };',
    'controllers/SiteController.test.ts': CONTROLLER,
    'controllers/SiteController.d.ts': CONTROLLER,
    'controllers/SiteController.cjs': CONTROLLER,
    'controllers/SiteController.ts.bak': CONTROLLER,
    'migrations/helpers.ts': 'export const stamp = 1;',
    'migrations/001-knex.cjs': 'exports.up = () => {};',
    'modules/shop.old/views/x.eta': '',
    'modules/money/round.ts': 'export default 1;',
    'widgets/fancyCard.ts': WIDGET,
    'widgets/panel.js': 'export default class extends HTMLElement {}',
    'widgets/Panel.examples.ts': 'export default {};',
    'widgets/List.eta': "<% include(wide ? 'item' : 'row') %>",
    'widgets/item.eta': '',
    'widgets/row.eta': '',
    'widgets/_part.eta': '',
    'widgets/views/panel.eta': '',
    'views/layouts/Main.eta': '',
    'views/page/About.eta': '',
    'views/page/Terms.eta': utf16('\uFEFFTerms'),
    'views/mail/welcome.html.eta': '',
    'views/mail/welcome.txt.eta': '',
    'views/old/list.ejs': '',
    'views/site/index.html': '',
    'views/site/index.html.eta': '',
    'views/site/de-CH/index.eta': '',
    'views/site/UI/button.eta': '',
    'views/site/._index.eta': utf16('x'),
    'themes/Night/theme.json': '{ "settings": { "a": { "x": "1:2" }, "b": { "x": 2 } } }',
    'themes/Night/package.json': '{}',
    'messages/de_DE/Shop.json': '{}',
    'messages/de_DE/app.json': '{}',
    'messages/de_DE/app.yaml': '',
  });
  expect(await warningsOf(root, { controllerMap: { post: PostController }, widgets: { Card: FancyCard } })).toEqual([]);
});

it('warns through the plugin and createViews too', async () => {
  const basePath = siteWith({ 'themes/a/Theme.json': '{}', 'messages/de/app.json': '{\n"a": "1",\n"a": "2"\n}' });
  const expected = [
    'messages/de/app.json repeats the key "a" at line 3, so its value on line 2 is lost. Keep one of them.',
    'themes/a/Theme.json is passed over, because letter case matters. Rename it to "theme.json".',
  ];
  const { logs, logger } = recordLogs();
  const server = Fastify({ logger });
  onTestFinished(() => server.close());
  await server.register(plugin, { basePath });
  expect(logs.map(({ msg }) => msg)).toEqual(expected);

  const warnings: string[] = [];
  await createViews({ basePath, onWarning: (message) => warnings.push(message) });
  expect(warnings).toEqual(expected);
});

it('warns before a start that fails for want of the file', async () => {
  const { logs, logger } = recordLogs();
  const basePath = makeSite({ 'controllers/homeController.ts': CONTROLLER });
  expect((await failure(() => createApp({ basePath, logger, defaultRoute: 'home' }))).code).toBe(
    'MULLION_UNKNOWN_ROUTE',
  );
  expect(logs).toMatchObject([{ msg: expect.stringContaining('homeController.ts') }]);
});

it('has mullion check name the folder for want of which a site does not load', async () => {
  const root = makeSite({ 'mullion.config.js': "export default { theme: 'night' };", 'Themes/night/theme.json': '{}' });
  expect((await checkSite(root)).findings).toMatchObject([
    { file: 'Themes', code: 'MULLION_MISNAMED_FILE' },
    { file: 'mullion.config.js', code: 'MULLION_UNKNOWN_THEME' },
  ]);
});

it('keeps the log short', async () => {
  const files = Array.from({ length: 60 }, (_, index) => [`views/site/${index}.ETA`, '']);
  const warnings = await warningsOf(siteWith(Object.fromEntries(files)));
  expect(warnings).toHaveLength(51);
  expect(warnings.at(-1)).toContain('10 more');
});

it('has mullion check report each of them once, as an error', async () => {
  const root = siteWith(
    {
      ...Object.fromEntries(MISNAMED.map(([file, content]) => [file, content])),
      ...MISENCODED,
      'mullion.config.mts': 'export default {};',
      'messages/nl/app.json': '{\n  "a": "1",\n  "a": "2"\n}',
      'messages/sv/app.json': '{\n  "a": "1",\n}',
    },
    LINKS,
  );
  const { findings } = await checkSite(root);
  const filesWith = (code: string) =>
    findings.filter((found) => found.code === `MULLION_${code}` && found.severity === 'error').map(({ file }) => file);
  expect(filesWith('MISNAMED_FILE')).toEqual(
    ['mullion.config.mts', ...MISNAMED.map(([file, , , entry = file]) => entry)].sort(),
  );
  expect(filesWith('BROKEN_LINK')).toEqual(LINKS.toSorted());
  expect(filesWith('BAD_ENCODING')).toEqual(Object.keys(MISENCODED).sort());
  expect(findings.filter(({ file }) => /^messages\/(?:nl|sv)/.test(file))).toMatchObject([
    { code: 'MULLION_REPEATED_KEY', line: 3, column: 3 },
    { code: 'MULLION_BAD_JSON', line: 2 },
  ]);
});

describe('a configuration', () => {
  const named = "export default { name: 'Café', logger: false };";

  it.each([
    ['Mullion.config.ts', named, 'letter case matters. Rename it to "mullion.config.ts"'],
    ['mullion.config.cjs', named, 'extension. Rename it to "mullion.config.js"'],
    ['mullion.config.json', '{}', 'extension'],
    ['mullion.config.ts', legacy(named), 'Windows-1252'],
  ])('in %s is named by the command line', async (file, content, words) => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    await (await openSite(siteWith({ [file]: content }))).app.close();
    expect(warn.mock.calls).toEqual([[expect.stringContaining(words)]]);
    expect(warn.mock.calls[0]![0]).toContain(file);
  });

  it.each([utf16(`\uFEFF${named}`), utf16(named)])('in UTF-16 fails with its encoding (%#)', async (content) => {
    const error = await failure(() => openSite(siteWith({ 'mullion.config.ts': content }), { logger: false }));
    expect(error).toMatchObject({ code: 'MULLION_LOAD_FAILED', message: expect.stringMatching(/UTF-16.*UTF-8/) });
  });

  it('is named when it is all that marks a site', async () => {
    const error = await failure(() => findSite(makeSite({ 'Mullion.config.ts': named })));
    expect(error.message).toMatch(/There is no site.*\nMullion.config.ts is passed over/);
  });
});

describe.each([
  ['NFD', 'NFC'],
  ['NFC', 'NFD'],
])('a name that is stored as %s and asked for as %s', (stored, asked) => {
  it('finds its view, its theme, its category and its message', async () => {
    const [name, typed] = ['café'.normalize(stored), 'café'.normalize(asked)];
    const basePath = makeSite({
      [`themes/${name}/views/${name}/${name}.eta`]: `<%= $t('${typed}', '${typed}') %>`,
      'themes/child/theme.json': `{ "extends": "${typed}" }`,
      [`messages/de/${name}.json`]: `{ "${name}": "Kaffee" }`,
    });
    const onWarning = vi.fn();
    const views = await createViews({ basePath, language: 'de', onWarning });
    for (const theme of [typed, 'child']) {
      expect(String(await views.render(`${typed}/${typed}`, {}, { theme }))).toBe('Kaffee');
    }
    expect(onWarning).not.toHaveBeenCalled();
  });
});
