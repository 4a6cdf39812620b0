import { existsSync } from 'node:fs';
import path from 'node:path';
import { kebabCase } from '../../core/names.js';
import { suggest } from '../../core/suggest.js';
import { errors } from './errors.js';
import { findSite } from './open-site.js';
import { SCAFFOLDS } from './scaffolds.js';
import { writeNewFiles } from './write-files.js';

const NAME = /^(?:[a-z][\w-]*\/)*[a-z][\w-]*$/i;

/** Adds the files of a controller, widget, model or theme. The site is not loaded, so it need not be in working order. */
export function generate(
  kind: string,
  name: string,
  folder: string | undefined,
  options: Record<string, unknown>,
): void {
  const scaffold = Object.hasOwn(SCAFFOLDS, kind) ? SCAFFOLDS[kind] : undefined;
  if (scaffold === undefined) {
    throw errors.MULLION_BAD_USAGE(`Mullion cannot generate a "${kind}".${suggest(kind, Object.keys(SCAFFOLDS))}`);
  }
  const module = options.module as string | undefined;
  for (const given of [name, module ?? name]) {
    if (NAME.test(given) && given.length <= 100) continue;
    throw errors.MULLION_BAD_USAGE(
      `"${given}" cannot be a name. Start with a letter, and use letters, digits and "-".`,
    );
  }
  if (kind === 'theme' && (name.includes('/') || module !== undefined)) {
    throw errors.MULLION_BAD_USAGE('A theme belongs to the whole site, so it takes no folder and no --module.');
  }
  const root = findSite(folder);
  const { dir, base } = path.posix.parse(name);
  const words = base.replace(/(?:^|[-_]+)(.?)/g, (_, letter: string) => letter.toUpperCase());
  const pascal = kind === 'controller' ? words.replace(/(?<=.)Controller$/, '') : words;
  const files = scaffold({ given: name, folder: dir && `${dir}/`, pascal, kebab: kebabCase(pascal) });

  const home = module === undefined ? '' : module.replace(/[^/]+\/?/g, (id) => `modules/${id}`) + '/';
  const [main = ''] = Object.keys(files);
  // The site would stop at two files with one name.
  const twin = ['.js', '.mjs', '.eta']
    .map((ending) => home + main.replace(/\.ts$/, ending))
    .find((file) => existsSync(path.join(root, file)));
  if (twin !== undefined) throw errors.MULLION_CANNOT_WRITE(twin, 'already exists');
  writeNewFiles(root, Object.fromEntries(Object.entries(files).map(([file, text]) => [home + file, text])));
}
