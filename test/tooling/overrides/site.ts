import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { run } from '../../support/cli.js';
import { makeSite, writeFiles } from '../../support/site.js';

const ROOT = fileURLToPath(new URL('../../..', import.meta.url));

/** A folder, and the real command run in it. */
export function folderWith(files: Record<string, string | Buffer>, root = makeSite()) {
  writeFiles(root, files);
  const read = (name: string) => readFileSync(path.join(root, name), 'utf8');
  return {
    root,
    read,
    has: (name: string) => existsSync(path.join(root, name)),
    write: (more: Record<string, string | Buffer>) => writeFiles(root, more),
    edit: (name: string, from: string, to: string) => writeFiles(root, { [name]: read(name).replace(from, to) }),
    mullion: (line: string, env = {}) => run(line.split(' '), env, root).ended,
  };
}

/** Every file below a folder, with its text. */
export function contentsOf(folder: string) {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const files = entries.map((entry) => path.join(entry.parentPath, entry.name));
  return Object.fromEntries(files.map((file) => [path.relative(folder, file), readFileSync(file, 'utf8')]));
}

/** Copies the built package into a folder's `node_modules`, and returns a function that runs that copy's command. */
export function installMullion(root: string, without: string[] = []) {
  const copy = path.join(root, 'node_modules/mullion');
  for (const name of ['dist', 'views', 'themes', 'messages', 'package.json']) {
    if (existsSync(path.join(ROOT, name))) cpSync(path.join(ROOT, name), path.join(copy, name), { recursive: true });
  }
  mkdirSync(path.join(copy, 'node_modules'));
  for (const name of readdirSync(path.join(ROOT, 'node_modules')).filter((each) => !without.includes(each))) {
    symlinkSync(path.join(ROOT, 'node_modules', name), path.join(copy, 'node_modules', name));
  }
  return (line: string, env = {}) =>
    new Promise<{ code: unknown; out: string; err: string }>((resolve) => {
      const args = [path.join(copy, 'dist/cli.js'), ...line.split(' ')];
      execFile(process.execPath, args, { cwd: root, env: { ...process.env, ...env } }, (error, out, err) =>
        resolve({ code: error?.code ?? 0, out, err }),
      );
    });
}

/** A view whose lines are far enough apart to be changed separately. */
export const page = (top = 'top', middle = 'middle', bottom = 'bottom') =>
  `<h1>${top}</h1>\n<hr>\n<p>${middle}</p>\n<br>\n<footer>${bottom}</footer>\n`;

/** A record as `mullion override` writes it. */
export const recordOf = (original: string, text: string) =>
  JSON.stringify({ version: 1, original, lines: text.split('\n') });

/** An override in the theme `night` of one of the site's views, with its record. */
export const themed = (name: string, copied: string, mine: string | Buffer, now: string | Buffer) => ({
  [`views/${name}.eta`]: now,
  [`themes/night/views/${name}.eta`]: mine,
  [`themes/night/.mullion/overrides/views/${name}.eta.json`]: recordOf(`site:views/${name}.eta`, copied),
});

/** Each override's word, by its file. */
export const statesIn = ({ out, err }: { out: string; err: string }) =>
  Object.fromEntries(
    Array.from(`${out}\n${err}`.matchAll(/^ {2}(\w+) +(\S+\.eta)(?: |$)/gm), ([, word, file]) => [file, word]),
  );
