import {
  chmodSync,
  cpSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import path from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { contentsOf, folderWith, installMullion, page, recordOf, statesIn, themed } from './site.js';

vi.setConfig({ testTimeout: 180_000 });

const NIGHT = 'themes/night/views';
const RECORDS = 'themes/night/.mullion/overrides/views';
const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}.json`, import.meta.url));
const findingsIn = ({ out }: { out: string }): string[] =>
  JSON.parse(out).findings.map(({ file, severity, code }: any) => `${file} ${severity} ${code}`);

describe('an override that was copied by the command', () => {
  it('is told of a change to its original, shows it, and merges it', async () => {
    const site = folderWith({ 'views/a.eta': page(), 'themes/night/theme.json': '{}' });
    await site.mullion('override a --theme night');
    expect(JSON.parse(site.read(`${RECORDS}/a.eta.json`))).toEqual(JSON.parse(recordOf('site:views/a.eta', page())));
    site.write({ [`${NIGHT}/a.eta`]: page('mine') });
    expect(statesIn(await site.mullion('overrides'))).toEqual({ [`${NIGHT}/a.eta`]: 'current' });

    site.write({ 'views/a.eta': page('top', 'fixed') });
    const before = contentsOf(site.root);
    const checked = await site.mullion('check --json');
    expect([checked.code, findingsIn(checked)]).toEqual([0, [`${NIGHT}/a.eta warning MULLION_OVERRIDE_OUTDATED`]]);
    const shown = await site.mullion('overrides --diff');
    expect([shown.code, statesIn(shown)]).toEqual([0, { [`${NIGHT}/a.eta`]: 'outdated' }]);
    expect(shown.out).toContain('\n-<p>middle</p>\n+<p>fixed</p>\n');
    expect(statesIn(await site.mullion('overrides --record'))).toEqual({ [`${NIGHT}/a.eta`]: 'outdated' });
    expect(contentsOf(site.root)).toEqual(before);

    expect((await site.mullion('overrides --update')).code).toBe(0);
    expect(site.read(`${NIGHT}/a.eta`)).toBe(page('mine', 'fixed'));
    expect(statesIn(await site.mullion('overrides'))).toEqual({ [`${NIGHT}/a.eta`]: 'current' });
  });

  it("follows a module's, an extension's, a widget's, a translated and a status's view", async () => {
    const originals = [
      'modules/shop/views/cart/index',
      'kit/views/banner',
      'widgets/Badge',
      'views/post/view',
      'views/system/error',
    ];
    const site = folderWith({
      ...Object.fromEntries(originals.map((name) => [`${name}.eta`, page()])),
      'mullion.config.js': "export default { extensions: ['./kit'] };",
      'themes/night/theme.json': '{}',
      'themes/day/widgets/Sun.eta': page(),
      'themes/noon/theme.json': '{ "extends": "day" }',
    });
    const copies = {
      'modules/shop/cart/index': 'views/modules/shop/cart/index.eta',
      banner: 'views/banner.eta',
      'widgets/Badge --theme night': `${NIGHT}/widgets/Badge/badge.eta`,
      'post/view --language de-AT': 'views/post/de-AT/view.eta',
      'system/error404 --theme night': `${NIGHT}/system/error404.eta`,
      'widgets/Sun --theme noon': 'themes/noon/views/widgets/Sun/sun.eta',
    };
    for (const [line, file] of Object.entries(copies)) {
      expect((await site.mullion(`override ${line}`)).err).toBe('');
      site.edit(file, 'top', 'mine');
    }
    for (const name of [...originals, 'themes/day/widgets/Sun']) site.edit(`${name}.eta`, 'bottom', 'fixed');
    expect((await site.mullion('overrides --update')).code).toBe(0);
    for (const file of Object.values(copies)) expect(site.read(file), file).toBe(page('mine', 'middle', 'fixed'));
    expect(JSON.stringify(contentsOf(site.root))).not.toContain(site.root);
  });

  it('carries an upgrade of Mullion through the site, a theme and its child in one run', async () => {
    const site = folderWith({ 'themes/day/theme.json': '{}', 'themes/night/theme.json': '{ "extends": "day" }' });
    const mullion = installMullion(site.root);
    const view = 'views/widgets/LinkPager/link-pager.eta';
    const layers = { site: '', day: 'themes/day/', night: 'themes/night/' };
    for (const [name, folder] of Object.entries(layers)) {
      await mullion(`override widgets/LinkPager${folder && ` --theme ${name}`}`);
      site.write({ [folder + view]: `${site.read(folder + view)}<!-- ${name} -->\n` });
    }
    expect(JSON.parse(site.read(`.mullion/overrides/${view}.json`)).original).toBe(`mullion:${view}`);

    const fixed = `<!-- fixed -->\n${site.read(`node_modules/mullion/${view}`)}`;
    site.write({ [`node_modules/mullion/${view}`]: fixed });
    expect(Object.values(statesIn(await mullion('overrides')))).toEqual(['current', 'current', 'outdated']);
    expect(Object.values(statesIn(await mullion('overrides --update')))).toEqual(['merged', 'merged', 'merged']);
    expect(site.read(`themes/night/${view}`)).toBe(`${fixed}<!-- site -->\n<!-- day -->\n<!-- night -->\n`);
  });
});

describe('a merge', () => {
  it("keeps the user's encoding, line endings, permissions and link, and takes none of them for a change", async () => {
    const crlf = (text: string) => text.replaceAll('\n', '\r\n');
    const forms: Record<string, (text: string) => Buffer> = {
      windows: (text) => Buffer.from(`\uFEFF${crlf(text)}`),
      utf16: (text) => Buffer.from(`\uFEFF${crlf(text)}`, 'utf16le'),
      plain: (text) => Buffer.from(text),
    };
    const site = folderWith(themed('same', page(), page('mine'), forms.windows(page())));
    for (const [name, save] of Object.entries(forms)) {
      site.write(themed(name, page(), save(page('é')), forms.windows(page('top', 'new'))));
    }
    site.write({
      [`${RECORDS}/windows.eta.json`]: forms.windows(
        JSON.stringify(JSON.parse(site.read(`${RECORDS}/windows.eta.json`)), null, 2),
      ),
    });
    const file = (name: string) => path.join(site.root, NIGHT, `${name}.eta`);
    chmodSync(file('utf16'), 0o640);
    renameSync(file('plain'), path.join(site.root, 'linked.txt'));
    symlinkSync(path.join(site.root, 'linked.txt'), file('plain'));

    expect(statesIn(await site.mullion('overrides --update'))[`${NIGHT}/same.eta`]).toBe('current');
    for (const [name, save] of Object.entries(forms))
      expect(readFileSync(file(name)), name).toEqual(save(page('é', 'new')));
    expect([statSync(file('utf16')).mode & 0o777, lstatSync(file('plain')).isSymbolicLink()]).toEqual([0o640, true]);
  });

  it('goes on past a file that it cannot read, and leaves an override that only wraps its original', async () => {
    const legacy = Buffer.from(page('café'), 'latin1');
    const wrapper = "<div>\n<% include('@parent') %>\n</div>\n";
    const site = folderWith({
      ...themed('a', page(), legacy, page('top', 'new')),
      ...themed('b', page(), page('mine'), page('top', 'new')),
      ...themed('c', page(), wrapper, page('top', 'new')),
    });
    const result = await site.mullion('overrides --update');
    expect([result.code, Object.values(statesIn(result)).sort()]).toEqual([1, ['current', 'failed', 'merged']]);
    expect(result.err).toContain('MULLION_BAD_ENCODING');
    expect([readFileSync(path.join(site.root, NIGHT, 'a.eta')), site.read(`${NIGHT}/c.eta`)]).toEqual([
      legacy,
      wrapper,
    ]);
  });
});

describe('a conflict', () => {
  const FILE = `${NIGHT}/a.eta`;
  const MERGE = `${FILE}.merge`;

  async function conflicted() {
    const site = folderWith(themed('a', page(), page('mine'), page('new', 'middle', 'fixed')));
    const result = await site.mullion('overrides --update');
    expect([result.code, statesIn(result), site.read(FILE)]).toEqual([1, { [FILE]: 'conflict' }, page('mine')]);
    return site;
  }

  it('is written beside the override, and taken from there once it is resolved', async () => {
    const site = await conflicted();
    expect(site.read(MERGE)).toMatch(/^<{7} .*\n<h1>mine.*\n\|{7} .*\n<h1>top.*\n={7}\n<h1>new.*\n>{7} [^]*fixed/);
    expect(findingsIn(await site.mullion('check --json'))).toEqual([`${FILE} warning MULLION_OVERRIDE_OUTDATED`]);
    expect(statesIn(await site.mullion('overrides --record'))).toEqual({ [FILE]: 'outdated' });

    for (const [unfinished, reason] of [
      [site.read(MERGE).replace('mine', 'half done'), 'still has the mark of a conflict on line 1'],
      ['<% if (a) { %>', 'does not compile'],
      ['', 'is empty'],
    ]) {
      site.write({ [MERGE]: unfinished });
      expect(await site.mullion('overrides --update')).toMatchObject({ code: 1, out: expect.stringContaining(reason) });
      expect([site.read(FILE), site.read(MERGE)]).toEqual([page('mine'), unfinished]);
    }

    site.write({ [MERGE]: page('both', 'middle', 'fixed'), 'views/a.eta': page('new', 'newer', 'fixed') });
    expect((await site.mullion('overrides --update')).code).toBe(0);
    expect([site.read(FILE), site.has(MERGE)]).toEqual([page('both', 'newer', 'fixed'), false]);
  });

  it('may be resolved in the override itself, and then recorded', async () => {
    const site = await conflicted();
    site.write({ [FILE]: site.read(MERGE) });
    expect(await site.mullion('overrides --record')).toMatchObject({ code: 1, out: expect.stringContaining('line 1') });
    site.write({ [FILE]: page('both', 'middle', 'fixed') });
    expect((await site.mullion('overrides --update')).out).toContain('run "mullion overrides --record"');
    expect(statesIn(await site.mullion('overrides --record'))).toEqual({ [FILE]: 'recorded' });
    expect([statesIn(await site.mullion('overrides')), site.has(MERGE)]).toEqual([{ [FILE]: 'current' }, false]);
  });

  it('keeps both files when both were edited', async () => {
    const site = await conflicted();
    site.write({ [FILE]: page('here'), [MERGE]: page('there') });
    expect(await site.mullion('overrides --update')).toMatchObject({ code: 1, out: expect.stringContaining('Both') });
    await site.mullion('overrides --record');
    expect([site.read(FILE), site.read(MERGE)]).toEqual([page('here'), page('there')]);
  });

  it('is also a merge that does not compile, and a change can be declined by name', async () => {
    const declare = '<% const size = 1 %>\n';
    const site = folderWith(themed('a', page(), declare + page(), page() + declare));
    expect(await site.mullion('overrides --update')).toMatchObject({
      code: 1,
      out: expect.stringContaining('does not compile'),
    });
    expect(statesIn(await site.mullion(`overrides --record --only ${FILE}`))).toEqual({ [FILE]: 'recorded' });
    expect([site.read(FILE), site.has(MERGE)]).toEqual([declare + page(), false]);
  });
});

describe('an original that has gone', () => {
  it('leaves an orphan, which is never changed, and takes its record along when it follows', async () => {
    const site = folderWith({
      ...themed('old', page(), page('mine'), ''),
      ...themed('gone', 'one', 'two', ''),
      'views/post/new.eta': `${page()}<p>fixed</p>\n`,
    });
    for (const name of ['old', 'gone']) rmSync(path.join(site.root, `views/${name}.eta`));
    const before = contentsOf(site.root);
    const result = await site.mullion('overrides --update');
    expect([result.code, Object.values(statesIn(result))]).toEqual([0, ['orphaned', 'orphaned']]);
    expect(result.out.match(/moved to \S+/g)).toEqual(['moved to views/post/new.eta.']);
    expect(contentsOf(site.root)).toEqual(before);

    mkdirSync(path.join(site.root, NIGHT, 'post'));
    renameSync(path.join(site.root, NIGHT, 'old.eta'), path.join(site.root, NIGHT, 'post/new.eta'));
    await site.mullion('overrides --update');
    expect(site.read(`${NIGHT}/post/new.eta`)).toBe(`${page('mine')}<p>fixed</p>\n`);
    await site.mullion(`overrides --record --only ${NIGHT}/gone.eta`);
    expect(Object.keys(contentsOf(path.join(site.root, RECORDS)))).toEqual(['post/new.eta.json']);
  });

  it('is followed to another layer, but not to one that has come between, nor out of a theme that is missing', async () => {
    const site = folderWith({
      'themes/night/theme.json': '{ "extends": "day" }',
      ...themed('moved', page(), page('mine'), ''),
      'themes/day/views/moved.eta': page('top', 'new'),
      ...themed('covered', page(), page('mine'), page()),
      'themes/day/views/covered.eta': 'Another thing',
      ...themed('foreign', page(), page('mine'), page('top', 'unrelated')),
      [`${RECORDS}/foreign.eta.json`]: recordOf('theme dusk:views/foreign.eta', page()),
      [`${RECORDS}/deleted.eta.json`]: recordOf('site:views/deleted.eta', 'x'),
    });
    rmSync(path.join(site.root, 'views/moved.eta'));
    const result = await site.mullion('overrides --update');
    expect(statesIn(result)).toMatchObject({
      [`${NIGHT}/moved.eta`]: 'merged',
      [`${NIGHT}/covered.eta`]: 'current',
      [`${NIGHT}/foreign.eta`]: 'orphaned',
    });
    expect(result.out).toContain('It also hides themes/day/views/covered.eta.');
    expect([site.read(`${NIGHT}/moved.eta`), site.has(`${RECORDS}/deleted.eta.json`)]).toEqual([
      page('mine', 'new'),
      false,
    ]);
    expect(findingsIn(await site.mullion('check --json'))).toEqual([
      'themes/day/views/moved.eta warning MULLION_OVERRIDES_NOTHING',
      `${NIGHT}/foreign.eta warning MULLION_OVERRIDE_ORPHANED`,
    ]);
  });
});

describe('the record', () => {
  it('is made for an override that was written by hand, and for no other view', async () => {
    const site = folderWith({
      'views/a.eta': page(),
      'views/de/a.eta': page('oben'),
      [`${NIGHT}/a.eta`]: page('mine'),
      [`${NIGHT}/_own.eta`]: 'Only here',
    });
    const listed = await site.mullion('overrides --diff');
    expect(statesIn(listed)).toEqual({ [`${NIGHT}/a.eta`]: 'unrecorded', 'views/de/a.eta': 'unrecorded' });
    expect(listed.out).toContain('+<h1>mine</h1>');
    await site.mullion('overrides --record');
    site.write({ 'views/a.eta': page('top', 'new') });
    await site.mullion('overrides --update');
    expect([site.read(`${NIGHT}/a.eta`), site.read('views/de/a.eta')]).toEqual([
      page('mine', 'new'),
      page('oben', 'new'),
    ]);
  });

  it('is read in format 1, also in the middle of a conflict', async () => {
    const site = folderWith({
      'views/a.eta': page('top', 'new'),
      [`${NIGHT}/de/a.eta`]: page('oben'),
      [`${RECORDS}/de/a.eta.json`]: fixture('version-1'),
      ...themed('b', '', page('mine'), page('new')),
      [`${RECORDS}/b.eta.json`]: fixture('version-1-conflict'),
      [`${NIGHT}/b.eta.merge`]: page('both'),
    });
    expect((await site.mullion('overrides --update')).code).toBe(0);
    expect([site.read(`${NIGHT}/de/a.eta`), site.read(`${NIGHT}/b.eta`)]).toEqual([page('oben', 'new'), page('both')]);
  });

  it('is refused and left alone if it is damaged or of a later format', async () => {
    const later = '{ "version": 2 }';
    const site = folderWith({
      ...themed('a', page(), page('mine'), page('top', 'new')),
      ...themed('b', page(), page('mine'), page('top', 'new')),
      'views/c.eta': '',
      [`${RECORDS}/a.eta.json`]: later,
      [`${RECORDS}/b.eta.json`]: '<<<<<<< HEAD\n{}',
      [`${RECORDS}/c.eta.json`]: later,
    });
    const before = contentsOf(site.root);
    for (const line of ['overrides --update', 'overrides --record --only themes', 'override c --theme night']) {
      expect(await site.mullion(line)).toMatchObject({ code: 1, err: expect.stringContaining('is in format 2') });
    }
    expect(findingsIn(await site.mullion('check --json'))).toEqual(
      ['a', 'b'].map((name) => `${RECORDS}/${name}.eta.json error MULLION_BAD_OVERRIDE_RECORD`),
    );
    expect(contentsOf(site.root)).toEqual(before);
  });
});

it("is kept by a packaged theme's author in its own folder, and only read by a site that installed it", async () => {
  const theme = folderWith({
    'package.json': '{ "name": "mullion-theme-dusk", "files": ["theme.json", "views"] }',
    'theme.json': '{ "extends": "mullion-theme-day" }',
    'views/layouts/main.eta': '<%= $content %>',
    'node_modules/mullion-theme-day/package.json': '{ "name": "mullion-theme-day" }',
    'node_modules/mullion-theme-day/views/system/error.eta': page(),
  });
  const view = 'views/system/error.eta';
  expect((await theme.mullion('override system/error')).err).toBe('');
  theme.edit(view, 'top', 'mine');
  theme.edit(`node_modules/mullion-theme-day/${view}`, 'bottom', 'fixed');

  const site = folderWith({ 'mullion.config.js': "export default { themes: { dark: 'mullion-theme-dusk' } };" });
  cpSync(theme.root, path.join(site.root, 'node_modules/mullion-theme-dusk'), { recursive: true });
  const before = contentsOf(site.root);
  const installed = `node_modules/mullion-theme-dusk/${view}`;
  expect(findingsIn(await site.mullion('check --json'))).toContain(`${installed} warning MULLION_OVERRIDE_OUTDATED`);
  for (const line of ['overrides --update', 'overrides --record --only node_modules']) {
    const result = await site.mullion(line);
    expect([statesIn(result)[installed], result.out]).toEqual(['outdated', expect.stringContaining('ask its author')]);
  }
  expect(contentsOf(site.root)).toEqual(before);

  expect((await theme.mullion('overrides --update')).out).toContain('Add ".mullion" to "files" in package.json');
  expect(theme.read(view)).toBe(page('mine', 'middle', 'fixed'));
  expect(findingsIn(await theme.mullion('check --json'))).toEqual([]);
});

it('writes nothing through a link into node_modules', async () => {
  const files = Object.entries(themed('a', page(), page('mine'), page('top', 'new')));
  const site = folderWith(
    Object.fromEntries(files.map(([name, text]) => [name.replace('themes/', 'node_modules/'), text])),
  );
  mkdirSync(path.join(site.root, 'themes'));
  symlinkSync('../node_modules/night', path.join(site.root, 'themes/night'));
  expect(statesIn(await site.mullion('overrides --update'))).toEqual({ [`${NIGHT}/a.eta`]: 'outdated' });
  expect(site.read(`${NIGHT}/a.eta`)).toBe(page('mine'));
});

it('refuses bad usage, and leaves the names of its commands free for a site', async () => {
  const command = (word: string) =>
    `import { Command } from 'mullion'; export default class extends Command { actionIndex() { return '${word}'; } }`;
  const site = folderWith({
    ...themed('about', page(), page(), page()),
    'commands/TestCommand.js': command('own test'),
    'commands/OverridesCommand.js': command('own overrides'),
  });
  expect((await site.mullion('overrides --update --record')).code).toBe(2);
  expect(await site.mullion(`overrides --only ${NIGHT}/abuot.eta`)).toMatchObject({
    code: 2,
    err: expect.stringContaining(`Did you mean "${NIGHT}/about.eta"?`),
  });
  for (const name of ['test', 'overrides']) expect((await site.mullion(`run ${name}`)).out).toBe(`own ${name}\n`);
});
