// Compiles src/ into dist/: a declaration file for each module, and the code joined into a few chunks. Node takes
// longer to load hundreds of small modules than to start the rest of a site.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { build } from 'rolldown';
import { PACKAGE_ROOT } from '../src/core/package.js';

const ENTRIES = ['index', 'view', 'fastify', 'express', 'hono', 'testing', 'prettier', 'cli'];

const dist = path.join(PACKAGE_ROOT, 'dist');
// Beside src/, since some modules import the browser's checks from views/.
const compiled = mkdtempSync(path.join(PACKAGE_ROOT, '.build-'));
try {
  rmSync(dist, { recursive: true, force: true });
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const options = ['-p', 'tsconfig.build.json', '--outDir', compiled, '--declarationDir', dist];
  execFileSync(process.execPath, [tsc, ...options], { cwd: PACKAGE_ROOT, stdio: 'inherit' });
  await build({
    cwd: compiled,
    input: Object.fromEntries(ENTRIES.map((entry) => [entry, `./${entry}.js`])),
    platform: 'node',
    external: (id) => !id.startsWith('.') && !path.isAbsolute(id),
    output: {
      dir: dist,
      // One chunk takes the name of the temporary folder, which would make each build differ.
      chunkFileNames: ({ name }) => `chunks/${name.startsWith('.') ? 'mullion' : '[name]'}.js`,
      keepNames: true,
    },
  });
} finally {
  rmSync(compiled, { recursive: true, force: true });
}
