import { readFileSync } from 'node:fs';
import path from 'node:path';
import { PACKAGE_ROOT } from '../../core/package.js';
import { walkFiles } from '../../core/folders.js';
import { dependencyOnMullion, readManifest } from './own-package.js';
import { writeNewFiles } from './write-files.js';

const STARTER = path.join(PACKAGE_ROOT, 'examples/starter');

const COMPILER_OPTIONS = {
  target: 'ES2023',
  lib: ['ES2023'],
  module: 'NodeNext',
  types: ['node'],
  strict: true,
  skipLibCheck: true,
  noEmit: true,
};

/** Those that the starter's files are formatted with. */
const PRETTIER_OPTIONS = '{ "singleQuote": true, "printWidth": 120, "plugins": ["mullion/prettier"] }\n';

/** Copies the starter site, and adds the files that make it a project of its own. */
export function newSite(folder: string): void {
  const root = path.resolve(folder);
  // The walk leaves out hidden folders.
  const starter = [...walkFiles(STARTER), '.vscode/extensions.json'].filter((name) => !name.startsWith('runtime/'));
  const { spec, files } = dependencyOnMullion();
  writeNewFiles(root, {
    ...Object.fromEntries(starter.map((name) => [name, readFileSync(path.join(STARTER, name))])),
    'package.json': json(manifestFor(path.basename(root), spec)),
    'tsconfig.json': json({ compilerOptions: COMPILER_OPTIONS }),
    '.prettierrc.json': PRETTIER_OPTIONS,
    // Not among the starter's files, since npm leaves any .gitignore out of a package.
    '.gitignore': 'node_modules/\nruntime/\n.env\n',
    ...files,
  });
  const enter = root === process.cwd() ? '' : `  cd ${/^[\w./-]+$/.test(folder) ? folder : JSON.stringify(folder)}\n`;
  console.log(`\nNow run:\n\n${enter}  npm install\n  npm run dev`);
}

function manifestFor(folder: string, mullion: string): object {
  const { devDependencies } = readManifest();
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
      start: 'mullion start',
      check: 'mullion check',
      format: 'mullion format',
      test: 'vitest run --testTimeout=30000',
    },
    dependencies: { mullion },
    devDependencies: {
      '@types/node': devDependencies?.['@types/node'],
      prettier: devDependencies?.prettier,
      typescript: devDependencies?.typescript,
      vitest: devDependencies?.vitest,
    },
  };
}

function json(value: object): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
