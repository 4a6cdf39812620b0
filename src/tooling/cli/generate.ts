import { existsSync } from 'node:fs';
import path from 'node:path';
import { Aliases, toPath } from '../../core/aliases.js';
import { kebabCase } from '../../core/names.js';
import { suggest } from '../../core/suggest.js';
import { readSettings } from '../check/load.js';
import { errors } from './errors.js';
import { findSite, openSite } from './open-site.js';
import { SCAFFOLDS } from './scaffolds.js';
import { writeNewFiles } from './write-files.js';

const NAME = /^(?:[a-z][\w-]*\/)*[a-z][\w-]*$/i;

const KINDS = [...Object.keys(SCAFFOLDS), 'crud'];

/** Adds the files of one kind. Only `crud` loads the site, so for the others it need not be in working order. */
export async function generate(
  kind: string,
  name: string,
  folder: string | undefined,
  options: Record<string, unknown>,
): Promise<void> {
  if (!KINDS.includes(kind)) {
    throw errors.MULLION_BAD_USAGE(`Mullion cannot generate a "${kind}".${suggest(kind, KINDS)}`);
  }
  const module = options.module as string | undefined;
  const table = options.table as string | undefined;
  if (table !== undefined && kind !== 'crud') throw errors.MULLION_BAD_USAGE('Only "generate crud" takes --table.');
  for (const given of [name, module ?? name]) {
    if (NAME.test(given) && given.length <= 100) continue;
    throw errors.MULLION_BAD_USAGE(
      `"${given}" cannot be a name. Start with a letter, and use letters, digits and "-".${kind === 'crud' ? ' Name such a table with --table.' : ''}`,
    );
  }
  if (kind === 'theme' && (name.includes('/') || module !== undefined)) {
    throw errors.MULLION_BAD_USAGE('A theme belongs to the whole site, so it takes no folder and no --module.');
  }
  const root = findSite(folder);
  const { dir, base } = path.posix.parse(name);
  const words = base.replace(/(?:^|[-_]+)(.?)/g, (_, letter: string) => letter.toUpperCase());
  const pascal = kind === 'controller' ? words.replace(/(?<=.)Controller$/, '') : words;
  const names = { given: name, folder: dir && `${dir}/`, pascal, kebab: kebabCase(pascal) };
  const home = module === undefined ? '' : module.replace(/[^/]+\/?/g, (id) => `modules/${id}`) + '/';

  if (kind !== 'crud') {
    const folders = home === '' ? await movedFolders(root) : {};
    const place = (file: string): string => home + file.replace(/^[^/]+/, (top) => folders[top] ?? top);
    const files = Object.entries(SCAFFOLDS[kind]!(names)).map(([file, text]): [string, string] => [place(file), text]);
    return write(root, Object.fromEntries(files), [files[0]![0]]);
  }
  const { generateCrud } = await import('../crud/generate-crud.js');
  const { app, site } = await openSite(root, { logger: false });
  const order = { ...names, root, module: module ?? '', home, table };
  const { files, notes } = await generateCrud(order, site).finally(() => app.close());
  const classFiles = Object.keys(files).filter((file) => file.endsWith('.ts'));
  write(root, files, classFiles);
  console.log(notes.map((note) => `\n${note}`).join('\n'));
}

/** Where the site's options have put its widgets and themes, from `root`. A configuration that does not load says nothing. */
async function movedFolders(root: string): Promise<Record<string, string | undefined>> {
  const settings = await readSettings(root).catch(() => undefined);
  if (settings === undefined) return {};
  const { config, basePath } = settings;
  const locate = (given: string | undefined): string | undefined =>
    given && path.relative(root, toPath(new Aliases(basePath, config.aliases).resolve(given), basePath));
  return { widgets: locate(config.widgetPath), themes: locate(config.themePath) };
}

/** `classFiles` must not be there with another ending either. The site would stop at two files with one name. */
function write(root: string, files: Record<string, string>, classFiles: string[]): void {
  const twin = classFiles
    .flatMap((file) => ['.js', '.mjs', '.eta'].map((ending) => file.replace(/\.ts$/, ending)))
    .find((file) => existsSync(path.join(root, file)));
  if (twin !== undefined) throw errors.MULLION_CANNOT_WRITE(twin, 'already exists');
  writeNewFiles(root, files);
}
