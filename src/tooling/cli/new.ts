import { readFileSync } from 'node:fs';
import path from 'node:path';
import { PACKAGE_ROOT } from '../../core/package.js';
import { walkFiles } from '../../core/folders.js';
import { dependencyOnMullion, readManifest } from './own-package.js';
import { writeNewFiles } from './write-files.js';

const STARTER = path.join(PACKAGE_ROOT, 'examples/starter');
/** The files that `--tailwind` has in place of the starter's, or beside them. */
const TAILWIND = path.join(PACKAGE_ROOT, 'examples/tailwind');

const COMPILER_OPTIONS = {
  target: 'ES2023',
  // The browser's types are for widgets' scripts, which may also import stylesheets.
  lib: ['ES2023', 'DOM', 'DOM.Iterable'],
  noUncheckedSideEffectImports: false,
  module: 'NodeNext',
  types: ['node'],
  strict: true,
  skipLibCheck: true,
  noEmit: true,
};

/** Those that the starter's files are formatted with. */
const PRETTIER_OPTIONS = '{ "singleQuote": true, "printWidth": 120, "plugins": ["mullion/prettier"] }\n';

/** Copies the starter site, and adds the files that make it a project of its own. */
export function newSite(folder: string, tailwind = false): void {
  const root = path.resolve(folder);
  // The walk leaves out hidden folders.
  const starter = [...walkFiles(STARTER), '.vscode/extensions.json'].filter((name) => !name.startsWith('runtime/'));
  const own = filesIn(
    STARTER,
    starter.filter((name) => !(tailwind && name.endsWith('.css'))),
  );
  const { spec, files } = dependencyOnMullion();
  writeNewFiles(root, {
    ...own,
    ...(tailwind && filesIn(TAILWIND, [...walkFiles(TAILWIND)])),
    'package.json': json(manifestFor(path.basename(root), spec, tailwind)),
    'tsconfig.json': json({ compilerOptions: COMPILER_OPTIONS }),
    '.prettierrc.json': PRETTIER_OPTIONS,
    // Not among the starter's files, since npm leaves any .gitignore out of a package.
    '.gitignore': `node_modules/\nruntime/\ndist/\n${tailwind ? 'build/\n' : ''}.env\n`,
    ...files,
  });
  const enter = root === process.cwd() ? '' : `  cd ${/^[\w./-]+$/.test(folder) ? folder : JSON.stringify(folder)}\n`;
  console.log(`\nNow run:\n\n${enter}  npm install\n  npm run dev`);
}

function filesIn(folder: string, names: string[]): Record<string, Buffer> {
  return Object.fromEntries(names.map((name) => [name, readFileSync(path.join(folder, name))]));
}

function manifestFor(folder: string, mullion: string, tailwind: boolean): object {
  const { devDependencies } = readManifest();
  const versionsOf = (...names: string[]): object =>
    Object.fromEntries(names.sort().map((name) => [name, devDependencies?.[name]]));
  const name =
    folder
      .toLowerCase()
      .match(/[a-z\d]+/g)
      ?.join('-') ?? 'site';
  return {
    // A package of that name would import itself.
    name: name === 'mullion' ? 'mullion-site' : name,
    private: true,
    type: 'module',
    scripts: {
      dev: 'mullion dev',
      ...(tailwind && { build: 'vite build', pretest: 'vite build' }),
      start: 'mullion start',
      check: 'mullion check',
      format: 'mullion format',
      test: 'vitest run --testTimeout=30000',
    },
    // Widgets' scripts are compiled as they are served, so production needs esbuild too.
    dependencies: { ...versionsOf('esbuild'), mullion },
    devDependencies: versionsOf(
      ...['@types/node', 'prettier', 'typescript', 'vitest'],
      ...(tailwind ? ['@tailwindcss/vite', 'tailwindcss', 'vite'] : []),
    ),
  };
}

function json(value: object): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
