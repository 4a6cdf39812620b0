import { readdirSync, statSync } from 'node:fs';
import path from 'node:path';

export type Listing = Map<string, 'file' | 'folder'>;

const DEEPEST = 32;

/** What a folder holds, by exact name and in order, following links. A missing folder is empty. */
export function listFolder(folder: string): Listing {
  const listing: Listing = new Map();
  if (!stat(folder)?.isDirectory()) return listing;
  const entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  for (const entry of entries) {
    const target = entry.isSymbolicLink() ? stat(path.join(folder, entry.name)) : entry;
    if (target?.isDirectory()) listing.set(entry.name, 'folder');
    else if (target?.isFile()) listing.set(entry.name, 'file');
  }
  return listing;
}

/** The slash-separated paths of the files below `root`, leaving out hidden folders and `node_modules`. */
export function* walkFiles(
  root: string,
  list: (folder: string) => Listing = listFolder,
  below = '',
): Generator<string> {
  for (const [name, kind] of list(path.join(root, below))) {
    const entry = below === '' ? name : `${below}/${name}`;
    if (kind === 'file') yield entry;
    else if (!name.startsWith('.') && name !== 'node_modules' && entry.split('/').length < DEEPEST) {
      yield* walkFiles(root, list, entry);
    }
  }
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
