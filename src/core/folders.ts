import { readdirSync, statSync } from 'node:fs';
import path from 'node:path';

export class Listing extends Map<string, 'file' | 'folder'> {
  /** The links that lead nowhere, which are not among the entries. */
  readonly brokenLinks: string[] = [];
}

export type ListFolder = (folder: string) => Listing;

const DEEPEST = 32;

/** What a folder holds, by exact name and in order, following links. A missing folder is empty. */
export function listFolder(folder: string): Listing {
  const listing = new Listing();
  if (!stat(folder)?.isDirectory()) return listing;
  const entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  for (const entry of entries) {
    const target = entry.isSymbolicLink() ? stat(path.join(folder, entry.name)) : entry;
    if (target?.isDirectory()) listing.set(entry.name, 'folder');
    else if (target?.isFile()) listing.set(entry.name, 'file');
    else if (target === undefined) listing.brokenLinks.push(entry.name);
  }
  return listing;
}

/** The slash-separated paths of the files below `root`, leaving out hidden folders and `node_modules`. */
export function* walkFiles(root: string, list: ListFolder = listFolder, below = ''): Generator<string> {
  for (const [name, kind] of list(path.join(root, below))) {
    const entry = below === '' ? name : `${below}/${name}`;
    if (kind === 'file') yield entry;
    else if (isWalked(name, entry.split('/').length)) yield* walkFiles(root, list, entry);
  }
}

/** `root`, and the paths of the folders that `walkFiles` enters below it. */
export function* walkFolders(root: string, list: ListFolder, depth = 1): Generator<string> {
  yield root;
  for (const [name, kind] of list(root)) {
    if (kind === 'folder' && isWalked(name, depth)) yield* walkFolders(path.join(root, name), list, depth + 1);
  }
}

function isWalked(name: string, depth: number): boolean {
  return !name.startsWith('.') && name !== 'node_modules' && depth < DEEPEST;
}

function stat(file: string): ReturnType<typeof statSync> {
  try {
    return statSync(file, { throwIfNoEntry: false });
  } catch (error) {
    // A link that loops, or a file where a folder was expected, is simply not there.
    if (['ELOOP', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
}
