import { readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { formatFile } from '../format/format-file.js';
import { isIgnored } from '../format/format-template.js';
import { loadPrettier } from '../format/load-prettier.js';
import { isTemplate } from '../format/site/settings.js';
import { Sites } from '../format/site/sites.js';
import { errors } from './errors.js';

/** Formats the templates in some folders and files. The exit code is 1 if one fails, or is not formatted under `--check`. */
export async function format(paths: string[], options: Record<string, unknown>): Promise<number> {
  const sites = new Sites();
  const onlyCheck = options.check === true;
  const given = paths.length === 0 ? ['.'] : paths;
  const files = new Set<string>();
  for (const each of given) for (const file of await findTemplates(each, sites)) files.add(file);
  await loadPrettier(path.resolve(given[0]!, 'package.json'));

  const counts = { changed: 0, same: 0, ignored: 0, failed: 0 };
  for (const file of files) {
    const shownAs = path.relative(process.cwd(), file);
    const result = (await isIgnored(file)) ? 'ignored' : await formatFile(file, shownAs, { sites, onlyCheck });
    counts[typeof result === 'string' ? result : 'failed']++;
    if (result === 'changed') console.log(shownAs);
    else if (typeof result === 'object') console.error(`${result.problem}\n`);
  }
  const { changed, same, ignored, failed } = counts;
  const outcome = [
    onlyCheck ? `${changed} to format` : `${changed} formatted`,
    `${same} unchanged`,
    ...(ignored > 0 ? [`${ignored} in .prettierignore`] : []),
    ...(failed > 0 ? [`${failed} with errors`] : []),
  ];
  const advice = onlyCheck && changed > 0 ? ' Run mullion format without --check to format them.' : '';
  console.log(`${files.size} ${files.size === 1 ? 'template' : 'templates'}: ${outcome.join(', ')}.${advice}`);
  return failed > 0 || (onlyCheck && changed > 0) ? 1 : 0;
}

async function findTemplates(given: string, sites: Sites): Promise<string[]> {
  const target = path.resolve(given);
  const stats = statSync(target, { throwIfNoEntry: false });
  if (stats === undefined) throw errors.MULLION_BAD_USAGE(`There is no file or folder ${given}.`);
  // The record of an override must stay as its original was, and a package is not the site's to change.
  if (
    target.split(path.sep).includes('.mullion') ||
    path.relative('.', target).split(path.sep).includes('node_modules')
  )
    return [];
  const found = [];
  for (const file of stats.isDirectory() ? filesBelow(target) : [target])
    if (isTemplate(file, await sites.settingsOf(file))) found.push(file);
  if (found.length > 0 || stats.isDirectory()) return found;
  throw errors.MULLION_BAD_USAGE(`${given} is not a template. Name a folder, or a file that ends in .eta or .ejs.`);
}

/** It follows no link, since what a link leads to may be another project's. */
function* filesBelow(folder: string): Generator<string> {
  const entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  for (const entry of entries) {
    if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
    if (entry.isDirectory()) yield* filesBelow(path.join(folder, entry.name));
    else if (entry.isFile()) yield path.join(folder, entry.name);
  }
}
