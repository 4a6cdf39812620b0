import path from 'node:path';
import { listClassFiles } from '../../core/class-files.js';
import { errors } from '../../core/errors.js';
import { type ListFolder, walkFiles } from '../../core/folders.js';

const CLASSLESS = /^((?:(?!views\/)[^/]+\/)*[A-Z][A-Za-z\d]*)\.eta$/;

/** The widgets below some folders, from name to class file or `.eta` file. Where two have a name, the first wins. */
export function listWidgetFiles(folders: string[], list?: ListFolder): Map<string, string> {
  return new Map(folders.toReversed().flatMap((folder) => [...listOne(folder, list)]));
}

function listOne(folder: string, list: ListFolder | undefined): Map<string, string> {
  const files = listClassFiles(folder, list);
  for (const entry of walkFiles(folder, list)) {
    const name = CLASSLESS.exec(entry)?.[1];
    if (name === undefined) continue;
    const twin = files.get(name);
    if (twin !== undefined) throw errors.MULLION_DUPLICATE_CLASS(twin, path.join(folder, entry));
    files.set(name, path.join(folder, entry));
  }
  return files;
}

export function isClassless(file: string): boolean {
  return file.endsWith('.eta');
}
