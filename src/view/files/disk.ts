import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { type Listing, listFolder, type ListFolder, walkFiles } from '../../core/folders.js';
import { findSpelling } from '../../core/names.js';
import { MAX_TEMPLATE_BYTES } from '../compiler/limits.js';
import type { Content } from './template.js';
import { isTemplate } from './view-endings.js';

/** A snapshot of the folders that hold views: each is listed once. */
export class Disk {
  private readonly listings = new Map<string, Listing>();

  constructor(private readonly read: ListFolder = listFolder) {}

  readonly list = (folder: string): Listing => {
    let listing = this.listings.get(folder);
    if (listing === undefined) this.listings.set(folder, (listing = this.read(folder)));
    return listing;
  };

  /**
   * Whether a file is below `root`, spelt exactly so. Going by listings makes letter case count on every system, and
   * never hands the system a name that a caller made up.
   */
  has(root: string, file: string): boolean {
    const names = file.split('/');
    const last = names.pop()!;
    let folder = root;
    for (const name of names) {
      if (this.list(folder).get(name) !== 'folder') return false;
      folder = path.join(folder, name);
    }
    return this.list(folder).get(last) === 'file';
  }

  /** The path of a file below `root` as it is stored, if only the Unicode form of its accents differs. */
  respell(root: string, file: string): string {
    const stored: string[] = [];
    for (const name of file.split('/')) {
      const found = findSpelling(name, this.list(path.join(root, ...stored)));
      if (found === undefined) return file;
      stored.push(found);
    }
    return stored.join('/');
  }

  templatesIn(root: string): string[] {
    return [...walkFiles(root, this.list)].filter(isTemplate);
  }
}

/** A template's bytes, or only its size if that is over the limit. */
export function readTemplate(file: string): Content {
  const { size } = statSync(file);
  return size > MAX_TEMPLATE_BYTES ? size : readFileSync(file);
}
