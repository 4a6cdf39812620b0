import { isBuiltin } from 'node:module';
import path from 'node:path';
import { unlessUnreadable } from './code-file.js';
import { Listing, listFolder } from './folders.js';
import { findInstalled } from './installed-package.js';
import { readImportPatterns } from './tsconfig.js';

const MODULE = /(?<!\.d)\.(?:[cm]?[jt]s|json)$/;
const ENDINGS = ['', '.ts', '.js', '.mjs', '.mts', '.cjs', '.cts'];

/** Kept only while one file's aliases are worked out. */
const listings = new Map<string, Listing>();

/**
 * The `paths` and `baseUrl` of a `tsconfig.json`, as aliases for jiti. Its own option for them would load a `.d.ts` in
 * the place of the package that it describes, and fail when a file to extend is missing. Here a package always wins.
 */
export function importAliases(tsconfig: string): Record<string, string> {
  try {
    return findAliases(tsconfig);
  } finally {
    listings.clear();
  }
}

function findAliases(tsconfig: string): Record<string, string> {
  const aliases = new Map<string, string>();
  const isPackage = (specifier: string): boolean => {
    const name = /^(?:@[^/]+\/[^/]+|@[^/]+|[^/@][^/]*)/.exec(specifier)?.[0];
    return name !== undefined && (isBuiltin(name) || findInstalled(name, path.dirname(tsconfig)) !== undefined);
  };
  const add = (specifier: string, target: string | undefined): void => {
    if (target !== undefined && specifier !== '' && !isPackage(specifier)) aliases.set(specifier, target);
  };

  /** An alias has one target, so folders that share a prefix are told apart by what each holds. */
  const addFolders = (prefix: string, folders: string[]): void => {
    if (folders.length === 1 && prefix.endsWith('/') && !isPackage(prefix)) return add(prefix, folders[0]);
    for (const name of new Set(folders.flatMap(namesIn))) {
      const targets = folders.map((folder) => path.join(folder, name));
      if (isPackage(prefix + name)) continue;
      add(prefix + name, targets.find(isImportable));
      const inner = targets.filter((target) => list(target).size > 0);
      if (inner.length > 0) addFolders(`${prefix}${name}/`, inner);
    }
  };

  for (const [pattern, all] of readImportPatterns(tsconfig)) {
    const targets = all.filter((target) => !/[\\/]node_modules[\\/]\*$/.test(target));
    const [prefix = '', suffix] = pattern.split('*');
    if (suffix === undefined) add(pattern, targets.find(isImportable));
    else if (suffix === '' && targets.every((target) => /[\\/]\*(?:\.[cm]?[jt]s)?$/.test(target)))
      addFolders(
        prefix,
        targets.map((target) => path.dirname(target)),
      );
    else {
      for (const target of targets.toReversed()) {
        for (const [star, file] of matches(target)) add(prefix + star + suffix, file);
      }
    }
  }
  return Object.fromEntries(aliases);
}

/** What `*` can stand for in a target, within one folder, with the file that this leads to. */
function matches(target: string): [star: string, file: string][] {
  const [before = '', after = ''] = target.split('*');
  const [folder, start] = [path.dirname(`${before}*`), path.basename(`${before}*`).slice(0, -1)];
  const end = after.split(path.sep)[0]!;
  const names = [...list(folder).keys(), ...namesIn(folder)].filter(
    (name) => name.startsWith(start) && name.endsWith(end),
  );
  return names
    .map((name) => name.slice(start.length, name.length - end.length))
    .flatMap((star): [string, string][] =>
      isImportable(before + star + after) ? [[star, before + star + after]] : [],
    );
}

/** Each way to name a folder's modules and folders in an import: `word.ts` is also `word` and `word.js`. */
function namesIn(folder: string): string[] {
  return [...list(folder)].flatMap(([name, kind]) => {
    if (name.startsWith('.') || name === 'node_modules') return [];
    if (kind === 'folder') return [name];
    return MODULE.test(name) ? [name, name.replace(MODULE, ''), name.replace(/ts$/, 'js')] : [];
  });
}

function isImportable(target: string): boolean {
  const beside = list(path.dirname(target));
  const name = path.basename(target);
  const spellings = [...ENDINGS.map((ending) => name + ending), name.replace(/js$/, 'ts')];
  if (spellings.some((each) => beside.get(each) === 'file' && MODULE.test(each))) return true;
  return (
    beside.get(name) === 'folder' &&
    [...list(target).keys()].some((each) => /^(?:index\.\w+|package\.json)$/.test(each))
  );
}

function list(folder: string): Listing {
  if (!listings.has(folder)) listings.set(folder, unlessUnreadable(() => listFolder(folder)) ?? new Listing());
  return listings.get(folder)!;
}
