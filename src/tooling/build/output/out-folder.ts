import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmdirSync,
  rmSync,
  type Stats,
  unlinkSync,
} from 'node:fs';
import path from 'node:path';
import { errors } from '../errors.js';
import { digestOf, type Draft, writeDraft } from './draft.js';
import { foldersOf, foldName } from './file-names.js';
import { MARKER, readMarker, writeMarker, type Written } from './marker.js';

const DRAFTS = '.mullion-build-drafts';

export interface OutFile {
  /** From the folder, with slashes. */
  name: string;
  draft: Draft;
}

export interface Outcome<File> {
  /** The files that something of the user's was in the way of, each with the name of that. */
  blocked: [File, obstacle: string][];
  removed: number;
  /** Stale files that were changed after a build wrote them. They are the user's from now on. */
  kept: string[];
}

/**
 * The folder that a build writes. Only files that its marker lists are ever replaced or removed, and no link inside it
 * is followed. All content waits in a hidden folder until `commit`, which lists each file in the marker before it moves
 * it into place. So a build may be killed at any point, and the next one still knows which files are its own.
 */
export class OutFolder<File extends OutFile> {
  private readonly files = new Map<string, File>();
  /** For each folder that is needed, a file in it. */
  private readonly folders = new Map<string, File>();
  /** The names in the marker, by their keys. */
  private readonly own: Map<string, string>;
  private readonly ignoresCase: boolean;
  private drafts = 0;

  private constructor(
    readonly root: string,
    private readonly written: Written,
  ) {
    this.ignoresCase = existsSync(path.join(root, MARKER.toUpperCase()));
    this.own = new Map(Array.from(written.keys(), (name) => [this.keyOf(name), name]));
  }

  static open<File extends OutFile>(root: string): OutFolder<File> {
    mkdirSync(root, { recursive: true });
    let written = readMarker(root);
    if (written === undefined) {
      // A checkout of an empty branch has its .git.
      const first = readdirSync(root).find((name) => !name.startsWith('.'));
      if (first !== undefined) {
        const problem = `holds files that "mullion build" did not write, such as ${first}. Choose a new or empty folder.`;
        throw errors.MULLION_BAD_OUT_FOLDER(root, problem);
      }
      writeMarker(root, (written = new Map<string, string>()));
    }
    const folder = new OutFolder<File>(root, written);
    folder.discardDrafts();
    mkdirSync(path.join(root, DRAFTS));
    return folder;
  }

  draft(content: Iterable<Buffer> | AsyncIterable<Buffer>): Promise<Draft> {
    return writeDraft(path.join(this.root, DRAFTS, `${process.pid}-${this.drafts++}`), content);
  }

  discardDrafts(): void {
    rmSync(path.join(this.root, DRAFTS), { recursive: true, force: true });
  }

  /** Takes a file, unless another has its name, is below that name, or has the name of one of its folders. Returns that other. */
  add(file: File): File | undefined {
    const key = this.keyOf(file.name);
    const folders = foldersOf(key);
    const rival = this.folders.get(key) ?? [key, ...folders].map((name) => this.files.get(name)).find(Boolean);
    if (rival !== undefined) return rival;
    this.files.set(key, file);
    for (const folder of folders) this.folders.set(folder, file);
    return undefined;
  }

  get added(): Iterable<File> {
    return this.files.values();
  }

  /** Moves the files into place. With `prune`, it also removes what earlier builds wrote and this one did not. */
  commit(prune: boolean): Outcome<File> {
    const { written, root } = this;
    const outcome: Outcome<File> = { blocked: [], removed: 0, kept: [] };
    const stale = [...this.own].flatMap(([key, name]) => {
      // A page may have become a folder, or a folder a page.
      const isInTheWay = this.folders.has(key) || foldersOf(key).some((folder) => this.files.has(folder));
      return !this.files.has(key) && (prune || isInTheWay) ? name : [];
    });
    this.remove(stale, outcome);

    const moving: File[] = [];
    for (const [key, file] of this.files) {
      const obstacle = this.obstacleTo(file.name);
      const isSame = (obstacle ?? file.name) === file.name && this.holds(file);
      if (obstacle === undefined) {
        written.delete(this.own.get(key) ?? file.name);
        written.set(file.name, isSame ? file.draft.digest : null);
        if (!isSame) moving.push(file);
      } else if (!isSame) outcome.blocked.push([file, obstacle]);
    }
    writeMarker(root, written);
    // Pages come last, so that a server which is reading the folder never has a page without its assets.
    const isPage = ({ name }: File): number => Number(name.endsWith('.html'));
    for (const { name, draft } of moving.sort((a, b) => isPage(a) - isPage(b))) {
      mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
      renameSync(draft.path, path.join(root, name));
      written.set(name, draft.digest);
    }
    writeMarker(root, written);
    return outcome;
  }

  private remove(names: string[], outcome: Outcome<File>): void {
    const folders = new Set<string>();
    for (const name of names) {
      const file = path.join(this.root, name);
      const digest = this.written.get(name);
      this.written.delete(name);
      if (this.obstacleTo(name) !== undefined) continue;
      for (const folder of foldersOf(name)) folders.add(folder);
      if (this.stat(name) === undefined) continue;
      if (digest === null || digest === digestOf(file)) {
        unlinkSync(file);
        outcome.removed++;
      } else outcome.kept.push(name);
    }
    for (const folder of [...folders].sort((a, b) => b.length - a.length)) {
      const full = path.join(this.root, folder);
      if (existsSync(full) && readdirSync(full).length === 0) rmdirSync(full);
    }
  }

  /** What is in a file's place or on the way to it, and is not a build's. */
  private obstacleTo(name: string): string | undefined {
    for (const folder of foldersOf(name)) {
      const stats = this.stat(folder);
      if (stats === undefined) return undefined;
      if (!stats.isDirectory()) return folder;
    }
    const stats = this.stat(name);
    return stats === undefined || (stats.isFile() && this.own.has(this.keyOf(name))) ? undefined : name;
  }

  /** A file that is the same is left alone, so that tools which go by its time do not send it again. */
  private holds({ name, draft }: File): boolean {
    const stats = this.stat(name);
    return (
      stats?.isFile() === true && stats.size === draft.size && digestOf(path.join(this.root, name)) === draft.digest
    );
  }

  private stat(name: string): Stats | undefined {
    return lstatSync(path.join(this.root, name), { throwIfNoEntry: false });
  }

  private keyOf(name: string): string {
    return this.ignoresCase ? foldName(name) : name;
  }
}
