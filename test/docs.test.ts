import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { describe, expect, it, onTestFinished } from 'vitest';
import { errorList, MARKER } from '../scripts/error-list.js';
import { loadModule } from '../src/core/module-loader.js';
import { createApp } from '../src/index.js';
import { APP_OPTION_KINDS } from '../src/server/fastify/option-kinds.js';
import { testApp, type TestApp } from '../src/testing.js';
import { makeSite, writeFiles } from './support/site.js';
import { folderWith, installMullion } from './tooling/overrides/site.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const pages = [
  'README.md',
  ...readdirSync(path.join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (page: string) => readFileSync(path.join(ROOT, page), 'utf8');

// docs/architecture.md describes the convention.
const EXAMPLE = /^`([^`\n]+)`( gives:| prints:| changes:)?\n\n```\w*\n([^]*?)^```$/gm;

const DEFAULT_FILES = {
  'package.json': '{ "type": "module" }',
  'controllers/SiteController.ts': `import { Controller } from 'mullion';
    export default class extends Controller { actionIndex() { return this.render('index'); } }`,
};

function pattern(expected: string) {
  const parts = expected
    .trim()
    .split('…')
    .map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  return new RegExp(`^\\s*${parts.join('[^]*?')}\\s*$`);
}

async function answer(visitor: TestApp, request: string) {
  const [, method, url, fields] = /^(GET|POST) (\S+) ?(.*)/.exec(request)!;
  const page = await visitor.get(url);
  return (method === 'GET' ? page : await page.submit(Object.fromEntries(new URLSearchParams(fields)))).text;
}

async function printed(cwd: string, command: string) {
  const [first, ...rest] = command.split(' ');
  const args = first === 'mullion' ? ['dist/cli.js', ...rest] : ['node_modules/jiti/lib/jiti-cli.mjs', first];
  return (await promisify(execFile)(process.execPath, args.with(0, path.join(ROOT, args[0])), { cwd })).stdout;
}

interface Block {
  name: string;
  verb: string | undefined;
  code: string;
}

/** One side of a diff: its common lines, and those with this sign. */
const sideOf = (diff: string, sign: string) =>
  diff.replace(/^(.)(.*\n)/gm, (_, mark: string, line: string) => (mark === ' ' || mark === sign ? line : ''));

/** Goes through a page in order, in a theme's folder that has a copy of Mullion for the page to change. */
async function followThemeGuide(blocks: Block[]) {
  const theme = folderWith({}, path.join(makeSite(), 'theme'));
  const site = folderWith(DEFAULT_FILES, path.join(theme.root, '../site'));
  const mullion = installMullion(theme.root);
  const installTheme = () => {
    const { name, files } = JSON.parse(theme.read('package.json')) as { name: string; files: string[] };
    for (const file of ['package.json', ...files])
      cpSync(path.join(theme.root, file), path.join(site.root, 'node_modules', name, file), { recursive: true });
    symlinkSync(ROOT, path.join(site.root, 'node_modules/mullion'));
  };

  for (const { name, verb, code } of blocks) {
    if (verb === undefined) theme.write({ [name]: code });
    else if (verb === 'changes:') {
      expect(theme.read(name)).toContain(sideOf(code, '-'));
      theme.edit(name, sideOf(code, '-'), sideOf(code, '+').replaceAll('$', '$$$$'));
    } else if (verb === 'prints:') {
      const { out, err } = await mullion(name.replace('mullion ', ''));
      expect(out + err, name).toMatch(pattern(code));
    } else {
      installTheme();
      expect(await answer(await visit(site.root), name), name).toMatch(pattern(code));
    }
  }
}

async function visit(basePath: string) {
  const file = path.join(basePath, 'mullion.config.ts');
  const config = existsSync(file) ? (await loadModule(file)).default : undefined;
  const visitor = await testApp(await createApp({ basePath, logger: false, ...(config as object) }));
  onTestFinished(() => visitor.close());
  return visitor;
}

describe.each(pages)('%s', (page) => {
  const text = read(page);
  const blocks = [...text.matchAll(EXAMPLE)].map(([, name, verb, code]) => ({ name, verb: verb?.trim(), code }));
  const checks = blocks.filter(({ verb }) => verb);

  if (blocks.some(({ name }) => name === 'theme.json')) {
    it('has examples that work', { timeout: 300_000 }, () => followThemeGuide(blocks));
  } else if (checks.length > 0) {
    it('has examples that work', async () => {
      const files = Object.fromEntries(blocks.filter(({ verb }) => !verb).map(({ name, code }) => [name, code]));
      const basePath = makeSite(DEFAULT_FILES);
      if (/^npx .*mullion new/m.test(text)) cpSync(path.join(ROOT, 'examples/starter'), basePath, { recursive: true });
      writeFiles(basePath, files);
      mkdirSync(path.join(basePath, 'node_modules'));
      symlinkSync(ROOT, path.join(basePath, 'node_modules/mullion'));
      for (const name of ['express', 'fastify', 'hono', 'kysely', 'libsql']) {
        symlinkSync(path.join(ROOT, 'node_modules', name), path.join(basePath, 'node_modules', name));
      }
      const visitor = await visit(basePath);

      for (const { name, verb, code } of checks) {
        const actual = verb === 'gives:' ? await answer(visitor, name) : await printed(basePath, name);
        expect(actual, name).toMatch(pattern(code));
      }
    });
  }

  it('links to files and headings that exist', () => {
    const links = [...text.replace(/```[^]*?```/g, '').matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)];
    const broken = links.filter(([, file, anchor]) => {
      try {
        const target = path.join(ROOT, file ? path.join(path.dirname(page), file) : page);
        if (!anchor) return !statSync(target);
        const headings = [...readFileSync(target, 'utf8').matchAll(/^#+ (.*)/gm)];
        return !headings.some(
          ([, heading]) =>
            heading
              .toLowerCase()
              .replace(/[^\w -]/g, '')
              .replaceAll(' ', '-') === anchor,
        );
      } catch {
        return true;
      }
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

it('lists every error code (npm run docs:errors writes the list)', () => {
  expect(read('docs/errors.md').split(MARKER)[1]).toBe(errorList());
});

it('lists every option', () => {
  const listed = read('docs/configuration.md')
    .match(/^\|[^|]+/gm)!
    .join();
  expect(Object.keys(APP_OPTION_KINDS).filter((option) => !listed.includes(`\`${option}\``))).toEqual([]);
});
