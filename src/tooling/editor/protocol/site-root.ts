import { readFileSync } from 'node:fs';
import path from 'node:path';
import { unlessUnreadable } from '../../../core/code-file.js';
import { listFolder } from '../../../core/folders.js';

const CONFIG = /^mullion\.config\.(?:ts|m?js)$/;
const HOLDS_FILES = ['views', 'widgets', 'controllers'];
const STANDS_ALONE = ['package.json', 'controllers'];
const HOLDS_SITES = ['themes', 'modules'];

/** The folder in which `mullion check` would find a file. Undefined if the file is in no site. */
export function findSiteRoot(file: string): string | undefined {
  // An installed package's views belong to the site that installed it.
  const [outside] = file.split(`${path.sep}node_modules${path.sep}`) as [string];
  const folders = outside === file ? foldersFrom(path.dirname(file)) : foldersFrom(outside);
  let root: string | undefined;
  for (const folder of folders) {
    const names = namesIn(folder);
    const config = names.find((name) => CONFIG.test(name));
    const [first] = path.relative(folder, file).split(path.sep) as [string];
    const isPackage = names.includes('package.json');
    const isModule = path.basename(path.dirname(folder)) === 'modules';
    const isMarked = config !== undefined || isPackage || isModule || names.some((name) => HOLDS_FILES.includes(name));
    if (root === undefined) {
      if (config !== undefined || HOLDS_FILES.includes(first) || names.includes('theme.json')) root = folder;
      else if (first === 'node_modules' || (isPackage && names.includes('views'))) root = folder;
    } else if (HOLDS_FILES.includes(first) && !namesIn(root).some((name) => STANDS_ALONE.includes(name))) root = folder;
    else if (
      HOLDS_SITES.includes(first) &&
      path.join(folder, first) === path.dirname(root) &&
      (isMarked || first === 'themes')
    )
      root = folder;
    else if (config !== undefined && mentions(path.join(folder, config), [first, path.basename(root)])) root = folder;
    if (config !== undefined) break;
  }
  return root;
}

function foldersFrom(folder: string): string[] {
  return folder === path.dirname(folder) ? [] : [folder, ...foldersFrom(path.dirname(folder))];
}

function namesIn(folder: string): string[] {
  return [...(unlessUnreadable(() => listFolder(folder))?.keys() ?? [])];
}

/** A folder below a configuration is a site of its own, unless a path there leads to it, as `viewPath: 'src/views'` does. */
function mentions(config: string, names: string[]): boolean {
  const steps = (unlessUnreadable(() => readFileSync(config, 'utf8')) ?? '').split(/['"`/]/);
  return names.some((name) => steps.includes(name));
}
