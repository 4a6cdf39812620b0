import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { orNothing } from '../../core/attempt.js';
import { walkFiles } from '../../core/folders.js';
import { decodeText, normalizeText } from '../../core/text-file.js';
import { checkWritable, removeWithEmptyFolders } from '../cli/write-files.js';
import { replaceFile } from '../overrides/replace-file.js';
import { errors } from './errors.js';

const VERSION = 1;
const FOLDER = 'test/snapshots';
const HEADER = /^<!-- mullion snapshot (\d+): (\S+) -->[ \t]*(?:\n|$)/;

/** A site's `test/snapshots/`. The first line of each snapshot has its own name, which tells it from any other file. */
export class SnapshotFolder {
  constructor(private readonly root: string) {}

  show(name: string): string {
    return `${FOLDER}/${name}`;
  }

  /** The markup in a snapshot, whichever line endings git or an editor has given it. */
  read(name: string): string | undefined {
    if (!existsSync(this.fileOf(name))) return undefined;
    const text = this.textOf(name);
    const version = Number(HEADER.exec(text)?.[1]);
    if (version > VERSION) throw errors.MULLION_LATER_SNAPSHOT(this.show(name), version);
    return `${text.replace(HEADER, '').trimEnd()}\n`;
  }

  write(name: string, markup: string): void {
    checkWritable(this.root, this.fileOf(name));
    replaceFile(this.fileOf(name), Buffer.from(`<!-- mullion snapshot ${VERSION}: ${name} -->\n${markup}`));
  }

  /** The snapshots that this command wrote, and that no case has any more. */
  stale(used: ReadonlySet<string>): string[] {
    return [...walkFiles(path.join(this.root, FOLDER))].filter((name) => {
      if (used.has(name) || !name.endsWith('.snap')) return false;
      const [, version, own] = HEADER.exec(this.textOf(name)) ?? [];
      return own === name && Number(version) <= VERSION;
    });
  }

  remove(name: string): void {
    checkWritable(this.root, this.fileOf(name));
    removeWithEmptyFolders(this.fileOf(name), path.join(this.root, FOLDER));
  }

  private fileOf(name: string): string {
    return path.join(this.root, FOLDER, name);
  }

  private textOf(name: string): string {
    const bytes = readFileSync(this.fileOf(name));
    // One that cannot be decoded simply differs, and can be written again.
    return orNothing(() => decodeText(bytes, name)) ?? normalizeText(bytes.toString());
  }
}
