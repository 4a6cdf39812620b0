import path from 'node:path';
import { type Listing, listFolder } from '../../../core/folders.js';
import { readTemplate } from '../../../view/files/disk.js';
import type { Content } from '../../../view/files/template.js';
import { pathBelow } from '../../../view/files/view-space.js';
import { mayBeTemplate, type OpenFile } from '../channel.js';
import { Document } from './document.js';

/** A site's folders and templates as they would be if every open file were saved. The disk is read once. */
export class Overlay {
  documents = new Map<string, Document>();
  private readonly listings = new Map<string, Listing>();
  private readonly contents = new Map<string, Content>();

  /** Returns whether anything differs. */
  update(files: OpenFile[]): boolean {
    const before = this.documents;
    const kept = (open: OpenFile): Document | undefined => {
      const document = before.get(open.file);
      return document?.written === open.text && document.uri === open.uri ? document : undefined;
    };
    if (files.length === before.size && files.every(kept)) return false;
    // A file may have been saved just before it was closed.
    if (files.length !== before.size || files.some(({ file }) => !before.has(file))) this.forgetDisk();
    this.documents = new Map(files.map((open) => [open.file, kept(open) ?? new Document(open)]));
    return true;
  }

  forgetDisk(): void {
    this.listings.clear();
    this.contents.clear();
  }

  readonly read = (file: string): Content => {
    const content = this.documents.get(file)?.bytes ?? this.contents.get(file);
    return content ?? this.contents.set(file, readTemplate(file)).get(file)!;
  };

  readonly list = (folder: string): Listing => {
    return this.listings.get(folder) ?? this.listings.set(folder, this.withUnsaved(folder)).get(folder)!;
  };

  private withUnsaved(folder: string): Listing {
    const listing = listFolder(folder);
    for (const file of [...this.documents.keys()].filter(mayBeTemplate)) {
      const [name, next] = pathBelow(path.resolve(folder), file)?.split('/') ?? [];
      if (name && !listing.has(name)) listing.set(name, next === undefined ? 'file' : 'folder');
    }
    return listing;
  }
}
