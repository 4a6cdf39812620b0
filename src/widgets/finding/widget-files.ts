import path from 'node:path';
import { listClassFiles } from '../../core/class-files.js';
import { errors } from '../../core/errors.js';
import { type ListFolder, walkFiles } from '../../core/folders.js';
import { isTemplate } from '../../view/files/view-endings.js';

const CLASSLESS = /^((?:(?!views\/)[^/]+\/)*[A-Z][A-Za-z\d]*)\.(?:eta|ejs)$/;

/** The widgets below some folders, from name to class file or template. Where two have a name, the first wins. */
export function listWidgetFiles(folders: string[], list?: ListFolder): Map<string, string> {
  return new Map(folders.toReversed().flatMap((folder) => [...listOne(folder, list)]));
}

function listOne(folder: string, list: ListFolder | undefined): Map<string, string> {
  const files = listClassFiles(folder, list);
  const entries = [...walkFiles(folder, list)];
  const isEjs = (entry: string): boolean => entry.endsWith('.ejs');
  for (const entry of [...entries.filter((each) => !isEjs(each)), ...entries.filter(isEjs)]) {
    const name = CLASSLESS.exec(entry)?.[1];
    // A `.ejs` file gives way to a class or a `.eta` file.
    if (name === undefined || (isEjs(entry) && files.has(name))) continue;
    const twin = files.get(name);
    if (twin !== undefined) throw errors.MULLION_DUPLICATE_CLASS(twin, path.join(folder, entry));
    files.set(name, path.join(folder, entry));
  }
  return files;
}

export function isClassless(file: string): boolean {
  return isTemplate(file);
}
