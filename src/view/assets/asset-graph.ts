import path from 'node:path';
import { MullionError } from '../../core/errors.js';
import { type Listing, walkFiles } from '../../core/folders.js';
import { suggest } from '../../core/suggest.js';
import { type AssetFile, CodeFile } from './asset-file.js';
import type { AssetEntry, AssetHome } from './entry.js';
import { errors } from './errors.js';
import type { Reference } from './references.js';
import { Linker, type LinkerHost, type Target } from './scripts/linker.js';
import { CLIENT_SCRIPT, TYPESCRIPT } from './scripts/script-compiler.js';

/** A file as one widget or bundle sees it. A theme can replace what it refers to for that one alone. */
export interface AssetNode {
  /** The path under `public/` at which it can be replaced. */
  name: string;
  home: AssetHome | undefined;
  file: AssetFile;
  /** By the relative path that refers to each. One that does not exist is left out. */
  targets: Map<string, AssetNode>;
  /** Why some imports of a plain script are left as they are written. */
  mistakes: MullionError[];
}

/** A snapshot of folders. */
export interface AssetDisk {
  list: (folder: string) => Listing;
  has(root: string, file: string): boolean;
  respell(root: string, file: string): string;
}

/** What a graph needs of its site. */
export interface AssetSource extends LinkerHost {
  disk: AssetDisk;
  /** Widgets' own source, which no asset may be. */
  classFiles: ReadonlySet<string>;
}

export const PRIVATE = /(?:^|\/)\.(?!\.\/)|\.(?:eta|[cm]?tsx?)$/;

/** One walk from an entry. Its nodes are kept only if it succeeds. */
interface Walk {
  /** Only a declared script is compiled. Any file under `public/` has a URL, and one may be a visitor's upload. */
  linker: Linker | undefined;
  added: Map<string, AssetNode>;
  /** For a node that was reached through a plain script's import of a package: that import. */
  reachedBy: Map<AssetNode, string | undefined>;
  /** The import of that kind which is being followed. */
  attempt: string | undefined;
}

/** Finds the files of assets under one theme, and follows their references. */
export class AssetGraph {
  /** All that these lead to may be served. */
  private readonly nodes = new Map<string, AssetNode>();
  /** The imports of plain scripts that lead to nothing that can be served. */
  private readonly failed = new Map<string, MullionError>();

  constructor(
    private readonly source: AssetSource,
    /** The theme's `public/`, its parents', the site's and its extensions'. */
    readonly publicFolders: string[],
  ) {}

  /** Throws if the entry does not exist, or leads to a file that may not be served. */
  load(entry: AssetEntry): AssetNode {
    const file = this.locate(entry);
    if (file === undefined) throw this.notFound(entry);
    const linker =
      entry.declaredBy === undefined ? undefined : new Linker(this.source, (each) => this.locate(each), file);
    for (;;) {
      const walk: Walk = { linker, added: new Map(), reachedBy: new Map(), attempt: undefined };
      try {
        const root = this.nodeAt(entry, walk, true)!;
        // The map grows as it is read.
        for (const node of walk.added.values())
          for (const reference of node.file.references) this.follow(node, reference, walk);
        for (const [key, node] of walk.added) this.nodes.set(key, node);
        return root;
      } catch (error) {
        // The browser may yet resolve that import, or never reach it, so the page is served without it.
        if (walk.attempt === undefined || this.failed.has(walk.attempt) || !(error instanceof MullionError))
          throw error;
        this.failed.set(walk.attempt, error);
      }
    }
  }

  locate(entry: AssetEntry): string | undefined {
    const { disk } = this.source;
    for (const [root, written] of this.candidates(entry)) {
      const file = disk.has(root, written) ? written : disk.respell(root, written);
      if (disk.has(root, file)) return path.join(root, file);
    }
    return undefined;
  }

  /** The name for which `$asset` finds this file, if there is one. */
  publicName(file: string): string | undefined {
    const names = this.publicFolders.map((folder) => path.relative(folder, file).replaceAll(path.sep, '/'));
    return names.find((name) => !PRIVATE.test(name) && this.locate({ name }) === file);
  }

  private follow(node: AssetNode, reference: Reference, walk: Walk): void {
    const { name, home, file } = node;
    const { linker } = walk;
    const { role, imports } = reference;
    walk.attempt = walk.reachedBy.get(node);
    let target: Target | undefined = { name: path.posix.join(path.posix.dirname(name), reference.path), home };
    let importedAt: (() => string) | undefined;
    if (linker !== undefined && imports !== undefined && file instanceof CodeFile) {
      const importer = { name, home, file };
      linker.refuseServerImport(importer, reference);
      if (role === 'bare' && !linker.isStrict(importer)) {
        const attempt = `${file.path}\0${reference.path}`;
        if (this.failed.has(attempt)) return void node.mistakes.push(this.failed.get(attempt)!);
        walk.attempt = attempt;
      }
      target = linker.follow(importer, reference);
      importedAt = () => linker.where(file.path, reference.path);
    } else if (role === 'bare' || role === 'page') return;
    if (target === undefined) return;

    const isOutOfReach = target.name.startsWith('../');
    if ((role === 'map' || role === 'extra') && (isOutOfReach || PRIVATE.test(target.name))) return;
    if (isOutOfReach) throw errors.MULLION_ASSET_OUT_OF_REACH(this.source.show(file.path), reference.path);
    if (imports === undefined && file instanceof CodeFile && file.isScript)
      linker?.refuseServerFile({ name, home, file }, reference, target);
    const found = this.nodeAt(target, walk, imports !== undefined, importedAt);
    if (found !== undefined) node.targets.set(reference.path, found);
  }

  private nodeAt(target: Target, walk: Walk, isScript: boolean, importedAt?: () => string): AssetNode | undefined {
    const { name, home, adapter } = target;
    const { linker, added } = walk;
    const key = JSON.stringify([name, home, adapter, linker !== undefined]);
    const earlier = this.nodes.get(key) ?? added.get(key);
    const found = earlier === undefined ? this.locate(target) : undefined;
    if (found === undefined) return earlier;
    // A worker is named by a URL, and not by an import.
    const isCompiled = linker !== undefined && (isScript || /\b(?:client|worker)\.ts$/.test(name));
    if (PRIVATE.test(isCompiled ? name.replace(TYPESCRIPT, '.js') : name) || this.source.classFiles.has(found))
      throw errors.MULLION_PRIVATE_ASSET(this.source.show(found), importedAt?.());
    const file = linker?.open(found, target, () => this.publicName(found) !== undefined) ?? this.source.open(found);
    const node: AssetNode = { name, home, file, targets: new Map(), mistakes: [] };
    added.set(key, node);
    walk.reachedBy.set(node, walk.attempt);
    return node;
  }

  private candidates({ name, home, declaredBy }: AssetEntry): [root: string, file: string][] {
    const last = home?.lastOverrider;
    const folders = this.publicFolders.slice(0, last === undefined ? undefined : this.publicFolders.indexOf(last) + 1);
    // What replaces a declared script may be in the other language.
    const hasTwin = declaredBy !== undefined && (TYPESCRIPT.test(name) || CLIENT_SCRIPT.test(name));
    const names = hasTwin ? [name, name.replace(/[jt]s$/, (ending) => (ending === 'js' ? 'ts' : 'js'))] : [name];
    const candidates = folders.flatMap((folder) => names.map((each): [string, string] => [folder, each]));
    if (home === undefined) return candidates;
    const [, up = '', rest = ''] = /^((?:\.\.\/)*)(.*)$/s.exec(nameInHome(name, home)) ?? [];
    return [...candidates, [path.join(home.folder, up), rest]];
  }

  private notFound(entry: AssetEntry): Error {
    const { name, home, declaredBy } = entry;
    const written = home === undefined ? name : nameInHome(name, home);
    const files = (home ? [home.folder] : this.publicFolders).flatMap((folder) => [
      ...walkFiles(folder, this.source.disk.list),
    ]);
    const known = files.filter((file) => !PRIVATE.test(file) || (declaredBy && TYPESCRIPT.test(file)));
    const tried = this.candidates(entry).map((candidate) => this.source.show(path.join(...candidate)));
    return errors.MULLION_ASSET_NOT_FOUND(written, declaredBy, suggest(written, known), tried);
  }
}

function nameInHome(name: string, home: AssetHome): string {
  return path.posix.relative(`/${home.prefix}`, `/${name}`);
}

/** A node and all that it leads to, but for what is in `seen`, to which each is added. */
export function reachableFrom(root: AssetNode, seen: Set<AssetNode>): Set<AssetNode> {
  const found = new Set(seen.has(root) ? [] : [root]);
  for (const node of found) {
    seen.add(node);
    for (const target of node.targets.values()) if (!seen.has(target)) found.add(target);
  }
  return found;
}
