import { chmodSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import * as prettier from 'prettier';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import plugin, * as pluginModule from '../../../src/prettier.js';
import { main } from '../../../src/tooling/cli/main.js';
import { SCAFFOLDS } from '../../../src/tooling/cli/scaffolds.js';
import { loadPrettier } from '../../../src/tooling/format/load-prettier.js';
import { failure, makeSite } from '../../support/site.js';

const MESSY = '<div>\n<p><%=f("a")%></p>\n</div>\n';
const TIDY = '<div>\n  <p><%= f("a") %></p>\n</div>\n';

function site(files: Record<string, string | Buffer>) {
  const root = makeSite(files);
  const printed: string[] = [];
  for (const method of ['log', 'error'] as const) {
    const spy = vi.spyOn(console, method).mockImplementation((text) => void printed.push(String(text)));
    onTestFinished(() => spy.mockRestore());
  }
  const run = async (...args: string[]) => {
    const paths = args.map((each) => (each.startsWith('-') ? each : path.join(root, each)));
    return { code: await main(['format', ...paths], async () => {}), said: printed.splice(0).join('\n') };
  };
  return { root, run, read: (name: string) => readFileSync(path.join(root, name), 'utf8') };
}

describe('mullion format', () => {
  it('checks, then formats, then finds nothing to do', async () => {
    const { run, read } = site({ 'views/a.eta': MESSY, 'views/b.ejs': MESSY, 'views/c.eta': TIDY });
    expect(await run('.', '--check')).toEqual({
      code: 1,
      said: expect.stringMatching(/a\.eta\n.*b\.ejs\n3 templates: 2 to format/),
    });
    expect(read('views/a.eta')).toBe(MESSY);
    expect(await run('.')).toEqual({ code: 0, said: expect.stringContaining('2 formatted, 1 unchanged') });
    expect([read('views/a.eta'), read('views/b.ejs')]).toEqual([TIDY, TIDY]);
    expect((await run('.', '--check')).code).toBe(0);
  });

  it('takes single files, and refuses what is no template', async () => {
    const { run, read } = site({ 'a.eta': MESSY, 'b.eta': MESSY, 'c.eta': MESSY, 'd.css': '' });
    expect((await run('a.eta', 'b.eta')).code).toBe(0);
    expect(['a.eta', 'b.eta', 'c.eta'].map(read)).toEqual([TIDY, TIDY, MESSY]);
    expect(await run('d.css')).toEqual({ code: 2, said: expect.stringContaining('is not a template') });
    expect(await run('e.eta')).toEqual({ code: 2, said: expect.stringContaining('There is no file') });
  });

  it('reports what does not parse or decode, leaves it, and formats the rest', async () => {
    const broken = '<div>\r\n<p><%= a b %>\r\n';
    const { run, read } = site({
      'views/a.eta': broken,
      'views/b.eta': Buffer.from([0xe9, 0x20]),
      'views/c.eta': MESSY,
    });
    const { code, said } = await run('.');
    expect(code).toBe(1);
    expect(said).toMatch(
      /a\.eta:2:10 {2}error MULLION_SYNTAX[^]*b\.eta {2}error MULLION_BAD_ENCODING[^]*2 with errors/,
    );
    expect([read('views/a.eta'), read('views/c.eta')]).toEqual([broken, TIDY]);
  });

  it('passes over packages, records, links and what .prettierignore names', async () => {
    const names = ['node_modules/a/a.eta', '.mullion/a.eta', 'themes/a/.mullion/a.eta', 'views/old/a.eta'];
    const other = site({ 'a.eta': MESSY });
    const { root, run, read } = site({
      ...Object.fromEntries(names.map((name) => [name, MESSY])),
      '.prettierignore': 'old/',
    });
    symlinkSync(other.root, path.join(root, 'views/linked'));
    expect(await run('.', '.mullion/a.eta', 'node_modules/a')).toEqual({
      code: 0,
      said: expect.stringContaining('1 in .prettierignore'),
    });
    expect([...names.map(read), other.read('a.eta')]).toEqual(Array(5).fill(MESSY));
  });

  it("keeps a file's permissions, encoding, mark and line endings", async () => {
    const saved = (text: string) => `\uFEFF${text.replaceAll('\n', '\r\n')}`;
    const { root, run, read } = site({ 'a.eta': saved(MESSY), 'b.eta': Buffer.from(saved(MESSY), 'utf16le').swap16() });
    chmodSync(path.join(root, 'a.eta'), 0o640);
    await run('.');
    expect(read('a.eta')).toBe(saved(TIDY));
    expect(readFileSync(path.join(root, 'b.eta')).swap16().toString('utf16le')).toBe(saved(TIDY));
    expect(statSync(path.join(root, 'a.eta')).mode & 0o777).toBe(0o640);
    expect(readdirSync(root)).toEqual(['a.eta', 'b.eta']);
  });

  it('says what is wrong with the options of Prettier', async () => {
    const { run, read } = site({ 'a.eta': MESSY, '.prettierrc': '{ "tabWidth": "wide" }' });
    expect(await run('.')).toEqual({ code: 1, said: expect.stringMatching(/MULLION_BAD_PRETTIER_CONFIG.*tabWidth/) });
    expect(read('a.eta')).toBe(MESSY);
  });

  it('names what to install, if Prettier is missing or old', async () => {
    const root = makeSite({ 'old/node_modules/prettier/package.json': '{ "version": "2.8.8" }' });
    for (const file of ['a.eta', 'old/a.eta'].map((name) => path.join(root, name)))
      expect((await failure(() => loadPrettier(file, root))).message).toContain('npm install --save-dev prettier@3');
  });

  it('has nothing to do in what mullion generate writes', async () => {
    const name = { given: 'PostCard', folder: '', pascal: 'PostCard', kebab: 'post-card' };
    const { run } = site({ ...SCAFFOLDS.controller(name), ...SCAFFOLDS.widget(name) });
    expect(await run('.', '--check')).toEqual({ code: 0, said: expect.stringContaining('2 unchanged') });
  });
});

describe('the Prettier plugin', () => {
  it.each<[Record<string, string>, string]>([
    [{}, TIDY.replaceAll('\n', '\r\n')],
    [
      { '.editorconfig': '[*]\nindent_size = 4\nend_of_line = lf\n', '.prettierrc': '{ "singleQuote": true }' },
      "<div>\n    <p><%= f('a') %></p>\n</div>\n",
    ],
    [
      { '.prettierrc': '{ "overrides": [{ "files": "*.eta", "options": { "useTabs": true, "endOfLine": "lf" } }] }' },
      TIDY.replace('  ', '\t'),
    ],
  ])('gives what the command does, with %j', async (files, expected) => {
    const text = `\uFEFF${MESSY.replaceAll('\n', '\r\n')}`;
    const { root, run, read } = site({ ...files, 'views/a.eta': text });
    const filepath = path.join(root, 'views/a.eta');
    const options = await prettier.resolveConfig(filepath, { editorconfig: true });
    expect(await prettier.format(text, { ...options, filepath, plugins: [plugin] })).toBe(`\uFEFF${expected}`);
    await run('.');
    expect(read('views/a.eta')).toBe(`\uFEFF${expected}`);
  });

  it('can be given to Prettier as a whole module', async () => {
    expect(
      await prettier.format('<%=a%>', {
        parser: 'eta',
        filepath: path.join(makeSite(), 'a.eta'),
        plugins: [pluginModule],
      }),
    ).toBe('<%= a %>\n');
  });

  it('says where a template does not parse', async () => {
    const filepath = path.join(makeSite(), 'a.eta');
    const error = await failure(() => prettier.format('<p>\n<%= a b %>', { filepath, plugins: [plugin] }));
    expect(error).toMatchObject({
      message: expect.stringContaining('MULLION_SYNTAX'),
      loc: { start: { line: 2, column: 7 } },
    });
  });
});
