// Packs editors/vscode as a .vsix, in the root or at the path that is given.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { build } from 'rolldown';
import { PACKAGE_ROOT } from '../src/core/package.js';

// It brings hundreds of packages, so npm fetches it only for this script. Version 4 needs Node 22.
const VSCE = '@vscode/vsce@3.9.2';

const source = path.join(PACKAGE_ROOT, 'editors/vscode');
const { name, version, main } = JSON.parse(readFileSync(path.join(source, 'package.json'), 'utf8')) as Record<
  string,
  string
>;
const target = path.resolve(process.argv[2] ?? path.join(PACKAGE_ROOT, `${name}-${version}.vsix`));
const stage = mkdtempSync(path.join(tmpdir(), 'mullion-vscode-'));
try {
  for (const entry of ['package.json', 'README.md', 'language-configuration.json', 'syntaxes'])
    cpSync(path.join(source, entry), path.join(stage, entry), { recursive: true });
  for (const entry of ['LICENSE', 'schemas'])
    cpSync(path.join(PACKAGE_ROOT, entry), path.join(stage, entry), { recursive: true });
  const { output } = await build({
    input: path.join(source, 'src/extension.ts'),
    platform: 'node',
    external: ['vscode'],
    output: { file: path.join(stage, main!), format: 'cjs', minify: true },
  });
  writeFileSync(path.join(stage, 'THIRD-PARTY-NOTICES.txt'), noticesFor(output[0].moduleIds));
  writeFileSync(path.join(stage, '.vscodeignore'), '');

  const npm = process.env.npm_execpath === undefined ? ['npm'] : [process.execPath, process.env.npm_execpath];
  const vsce = ['vsce', 'package', '--no-dependencies', '--allow-missing-repository', '--out', target];
  const args = [...npm.slice(1), 'exec', '--yes', '--ignore-scripts', `--package=${VSCE}`, '--', ...vsce];
  execFileSync(npm[0]!, args, { cwd: stage, stdio: 'inherit' });
} finally {
  rmSync(stage, { recursive: true, force: true });
}

/** The licences of the packages that are joined into the client. */
function noticesFor(modules: string[]): string {
  const folders = new Set(modules.flatMap((id) => /^.*node_modules[\\/][^\\/]+/.exec(id) ?? []));
  return [...folders]
    .map((folder) => {
      const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file))!;
      return `${path.basename(folder)}\n\n${readFileSync(path.join(folder, licence), 'utf8')}`;
    })
    .join('\n\n');
}
