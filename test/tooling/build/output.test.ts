import { existsSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { failure, makeSite, writeFiles } from '../../support/site.js';
import { build, controller } from './site.js';

/** A site that has whatever `pages.json` says: a page for a string, data for an object, and a failure for null. */
function siteOfPages() {
  const root = makeSite({
    'mullion.config.ts': `import { readFileSync } from 'node:fs';
      const pages = () => JSON.parse(readFileSync(new URL('pages.json', import.meta.url), 'utf8'));
      export default { catchAll: 'site/index', params: { pages }, build: { urls: () => Object.keys(pages()) } };`,
    'controllers/SiteController.ts': controller(`actionIndex() {
      const page = { '/': 'home', '/404.html': 'lost', ...this.app.params.pages() }[this.request.path];
      if (page === null) throw new Error('failed');
      return typeof page === 'string' ? html.raw(page) : page;
    }`),
  });
  const buildWith = (pages: Record<string, unknown>, options = {}) => {
    writeFiles(root, { 'pages.json': JSON.stringify(pages) });
    return build(root, options);
  };
  return { root, out: path.join(root, 'dist'), buildWith };
}

test('gives each URL a file of its own inside the folder, or says why it cannot', async () => {
  const { root, buildWith } = siteOfPages();
  const refused = [
    '/..%2F..%2Fescaped',
    '/a%5C..%5Cb',
    '/a%00b',
    '/a//b',
    '/%FF',
    `/${'x'.repeat(300)}`,
    '/.git/config',
  ];
  const { errors, warnings, files, read } = await buildWith({
    ...{
      '/a': 'a',
      '/a/': 'a',
      '/a/b': 'b',
      '/v1.2': 'v',
      '/caf%C3%A9': 'c',
      '/100%25': 'p',
      '/con': 'w',
      '/A': 'upper',
    },
    ...{ '/data': {}, '/data/more': 'm', '/two': 'one', '/two/index.html': 'other' },
    ...Object.fromEntries(refused.map((url) => [url, 'x'])),
  });
  expect(files).toEqual(
    ['100%/', '404.html', 'A/', 'a/b/', 'a/', 'café/', 'con/', 'data', 'index.html', 'two/', 'v1.2/'].map((name) =>
      name.replace(/\/$/, '/index.html'),
    ),
  );
  expect(read('two/index.html')).toBe('one');
  expect(errors.map((message) => message.split(' ')[0]).sort()).toEqual(
    ['/data/more', '/two/index.html', ...refused].sort(),
  );
  expect(errors.join('\n')).toContain('/two has other content, and needs the same file');
  expect(warnings).toMatch(/Windows allows no.*\n {2}con\/index.html/);
  expect(warnings).toContain('/a and /A');
  expect(readdirSync(root).sort()).toEqual(['controllers', 'dist', 'mullion.config.ts', 'pages.json']);
});

test("a later build removes stale pages, and none of the user's files", async () => {
  const { out, buildWith } = siteOfPages();
  const outside = makeSite({ 'index.html': 'x' });
  await buildWith({ '/stale/deep': 'x', '/edited': 'x', '/shared': 'x', '/linked': 'x', '/turns': {}, '/same': 'x' });
  const { ino } = statSync(path.join(out, 'same/index.html'));
  writeFiles(out, {
    CNAME: 'mine',
    'shared/notes.txt': 'mine',
    'edited/index.html': 'mine',
    'taken/index.html': 'mine',
  });
  rmSync(path.join(out, 'linked'), { recursive: true });
  symlinkSync(outside, path.join(out, 'linked'));

  const failed = await buildWith({ '/fails': null, '/turns/page': 'now a folder' });
  expect(failed.files).toEqual(expect.arrayContaining(['stale/deep/index.html', 'turns/page/index.html']));

  const { files, errors, warnings, read } = await buildWith({
    '/same': 'x',
    '/turns': {},
    '/taken': 'x',
    '/linked/new': 'x',
  });
  expect(errors).toEqual([
    expect.stringContaining('/taken was not written, because taken/index.html is in the way'),
    expect.stringContaining('/linked/new was not written, because linked is in the way'),
  ]);
  expect(files.join(' ')).toBe(
    '404.html CNAME edited/index.html index.html linked/index.html same/index.html shared/notes.txt taken/index.html turns',
  );
  expect([read('edited/index.html'), read('taken/index.html')]).toEqual(['mine', 'mine']);
  expect(warnings).toContain('  edited/index.html');
  expect(readdirSync(outside)).toEqual(['index.html']);
  expect(existsSync(path.join(out, 'stale'))).toBe(false);
  expect(statSync(path.join(out, 'same/index.html')).ino).toBe(ino);
  expect((await buildWith({}, { onlyAssets: true })).files).toEqual(expect.arrayContaining(files));
});

test('goes on from a build that was killed, by a marker of version 1', async () => {
  const { out, buildWith } = siteOfPages();
  writeFiles(out, {
    '.mullion-build.json': readFileSync(new URL('fixtures/marker-version-1.json', import.meta.url)),
    '.mullion-build-drafts/1-0': 'left',
    'half/index.html': 'any',
    'old/index.html': 'old',
  });
  expect(await buildWith({})).toMatchObject({ errors: [], removed: 2 });
  expect(readdirSync(out).sort()).toEqual(['.mullion-build.json', '404.html', 'index.html']);
});

test("refuses the site's own folders, and any that it did not make", async () => {
  const { root, buildWith } = siteOfPages();
  const marked = (marker: unknown) => makeSite({ '.mullion-build.json': JSON.stringify(marker) });
  symlinkSync(path.join(root, 'controllers'), path.join(root, 'link'));
  for (const [out, problem] of [
    ['.', 'holds the site itself'],
    ['..', 'holds the site itself'],
    ['public', 'would share files with public'],
    ['themes/new/public', 'would share files with themes'],
    ['link/out', 'would share files with controllers'],
    ['pages.json/out', 'is not a folder'],
    [makeSite({ 'notes.txt': 'mine' }), 'such as notes.txt'],
    [marked({ version: 2 }), 'a later Mullion'],
    [marked({ version: 1, files: { '../pages.json': null } }), 'is damaged'],
  ] as const)
    expect((await failure(() => buildWith({}, { out: path.resolve(root, out) }))).message).toContain(problem);
  expect(readdirSync(root).sort()).toEqual(['controllers', 'link', 'mullion.config.ts', 'pages.json']);
});
