import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { describe, expect, it, vi } from 'vitest';
import { generate } from '../../../src/tooling/cli/generate.js';
import { override } from '../../../src/tooling/cli/override.js';
import { which } from '../../../src/tooling/cli/which.js';
import '../../../src/index.js';
import { run } from '../../support/cli.js';
import { failure, makeSite } from '../../support/site.js';

const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
const exec = promisify(execFile);

async function printed(work: () => unknown) {
  const log = vi.spyOn(console, 'log').mockImplementation(() => undefined);
  try {
    await work();
    return log.mock.calls.map(([line]) => line.trim().replace(/ +/g, ' ').replace(ROOT, 'mullion/'));
  } finally {
    log.mockRestore();
  }
}

describe('mullion new', () => {
  it('writes a site that passes its test and the check, with all that can be generated', async () => {
    const root = path.join(makeSite(), 'My Site');
    expect(await run(['new', root]).ended).toMatchObject({ code: 0, err: '' });
    const { name, dependencies, scripts } = JSON.parse(readFileSync(path.join(root, 'package.json'), 'utf8'));
    expect(name).toBe('my-site');
    expect(readFileSync(path.join(root, '.gitignore'), 'utf8')).toContain('runtime/');
    const packed = await exec('tar', ['-tf', path.join(root, dependencies.mullion.replace('file:', ''))]);
    expect(packed.stdout).toContain('package/examples/starter/mullion.config.ts');
    expect(packed.stdout).toContain('package/examples/starter/.vscode/extensions.json');
    expect(packed.stdout).toContain('package/schemas/theme.schema.json');
    expect(readFileSync(path.join(root, '.vscode/extensions.json'), 'utf8')).toContain('recommendations');

    mkdirSync(path.join(root, 'node_modules'));
    symlinkSync(ROOT, path.join(root, 'node_modules/mullion'));
    for (const each of ['vitest', '@types'])
      symlinkSync(path.join(ROOT, 'node_modules', each), path.join(root, 'node_modules', each));
    await printed(() => {
      for (const kind of ['controller', 'widget', 'model', 'theme']) generate(kind, 'blog-post', root, {});
      generate('controller', 'admin/CartController', root, { module: 'shop' });
    });
    expect(existsSync(path.join(root, 'modules/shop/views/admin/cart/index.eta'))).toBe(true);
    const env = { PATH: `${ROOT}node_modules/.bin${path.delimiter}${process.env.PATH}`, NO_COLOR: '1' };
    expect((await exec('sh', ['-c', scripts.test], { cwd: root, env })).stdout).toMatch(/Tests +2 passed/);
    const checked = await run(['check', root]).ended;
    expect(checked.code, checked.out + checked.err).toBe(0);
    const formatted = await run(['format', root, '--check']).ended;
    expect(formatted.code, formatted.out + formatted.err).toBe(0);
  }, 180_000);

  it('writes nothing if one file is in the way', async () => {
    const root = makeSite({ 'package.json': 'mine' });
    expect(await run(['new', root]).ended).toMatchObject({
      code: 1,
      err: expect.stringContaining('package.json already'),
    });
    expect(readdirSync(root)).toEqual(['package.json']);
  });
});

it.each([
  ['widgit', 'A', 'Did you mean "widget"?'],
  ['widget', '../A', 'cannot be a name'],
  ['widget', 'Badge', 'widgets/Badge.eta already exists'],
  ['controller', 'post', 'views/post/index.eta already exists'],
  ['model', 'A', 'outside the site'],
])('mullion generate refuses %s %s', async (kind, name, message) => {
  const root = makeSite({ 'views/post/index.eta': '', 'widgets/Badge.eta': '' });
  symlinkSync(makeSite(), path.join(root, 'models'));
  expect((await failure(() => generate(kind, name, root, {}))).message).toContain(message);
  expect(readdirSync(root).sort()).toEqual(['models', 'views', 'widgets']);
});

const themed = (files = {}) =>
  makeSite({
    'views/layouts/main.eta': 'main',
    'views/system/error.eta': 'sorry',
    'widgets/Badge.eta': 'badge',
    'modules/shop/views/cart/index.eta': 'cart',
    'themes/day/views/layouts/main.eta': 'day',
    'themes/night/theme.json': '{ "extends": "day" }',
    ...files,
  });

describe('mullion which', () => {
  it('lists each place that is tried, the winner, and what that overrides', async () => {
    expect(await printed(() => which('layouts/main', themed(), { theme: 'night', language: 'de' }))).toEqual([
      'layouts/main, in the theme night, in de:',
      'missing themes/night/views/layouts/de/main.eta',
      'missing themes/night/views/layouts/main.eta',
      'missing themes/day/views/layouts/de/main.eta',
      'WINS themes/day/views/layouts/main.eta',
      'overridden views/layouts/main.eta',
    ]);
  });

  it.each([
    ['widgets/Badge', 'widgets/Badge.eta'],
    ['widgets/Menu/_items', 'mullion/views/widgets/Menu/_items.eta'],
    ['modules/shop/cart/index', 'modules/shop/views/cart/index.eta'],
    ['system/error404', 'views/system/error.eta'],
  ])('finds %s', async (view, file) => {
    expect(await printed(() => which(view, themed(), {}))).toContain(`WINS ${file}`);
  });

  it('suggests a view and a theme', async () => {
    expect((await failure(() => which('layouts/mian', themed(), {}))).message).toContain('Did you mean "main"?');
    expect((await failure(() => which('a', themed(), { theme: 'nigth' }))).message).toContain('Did you mean "night"?');
  });
});

describe('mullion override', () => {
  it.each([
    ['layouts/main', { theme: 'night' }, 'themes/night/views/layouts/main.eta', 'day'],
    ['layouts/main', { language: 'de' }, 'views/layouts/de/main.eta', 'main'],
    ['widgets/Badge', { theme: 'night' }, 'themes/night/views/widgets/Badge/badge.eta', 'badge'],
    ['modules/shop/cart/index', {}, 'views/modules/shop/cart/index.eta', 'cart'],
    ['modules/shop/system/error404', {}, 'views/modules/shop/system/error404.eta', 'sorry'],
  ])('copies %s with %j to where it wins, once', async (view, options, file, text) => {
    const root = themed();
    await printed(() => override(view, root, options));
    expect(readFileSync(path.join(root, file), 'utf8')).toBe(text);
    expect(await printed(() => which(view, root, options))).toContain(`WINS ${file}`);
    expect((await failure(() => override(view, root, options))).message).toContain('already exists');
  });

  it("says when the copy has other marks round its tags than the site's", async () => {
    const root = themed({ 'mullion.config.js': "export default { tags: ['{{', '}}'] };" });
    expect((await printed(() => override('widgets/Alert', root, {}))).join()).toContain("the site's {{ and }}");
    expect((await printed(() => override('widgets/Badge', root, {}))).join()).not.toContain('{{');
  });

  it('does not write into a theme outside the site', async () => {
    const root = themed({ 'mullion.config.js': `export default { themes: { far: ${JSON.stringify(makeSite())} } };` });
    expect((await failure(() => override('layouts/main', root, { theme: 'far' }))).message).toContain(
      'outside the site',
    );
  });
});
