import path from 'node:path';
import { type Listing, walkFiles } from '../../core/folders.js';
import { suggest } from '../../core/suggest.js';
import type { AssetFile } from './asset-file.js';
import type { AssetEntry, AssetHome } from './entry.js';
import { errors } from './errors.js';

/** A file as one widget or bundle sees it. A theme can replace what it refers to for that one alone. */
export interface AssetNode {
  /** The path under `public/` at which it can be replaced. */
  name: string;
  file: AssetFile;
  /** By the relative path that refers to each. One that does not exist is left out. */
  targets: Map<string, AssetNode>;
}

/** A snapshot of folders. */
export interface AssetDisk {
  list: (folder: string) => Listing;
  has(root: string, file: string): boolean;
  respell(root: string, file: string): string;
}

/** What a graph needs of its site. */
export interface AssetSource {
  disk: AssetDisk;
  /** Widgets' own source, which no asset may be. */
  classFiles: ReadonlySet<string>;
  open(file: string): AssetFile;
  show(file: string): string;
}

export const PRIVATE = /(?:^|\/)\.(?!\.\/)|\.(?:eta|[cm]?tsx?)$/;

/** Finds the files of assets under one theme, and follows their references. */
export class AssetGraph {
  /** By home, and then by name. All that these lead to may be served. */
  private readonly nodes = new Map<AssetHome | undefined, Map<string, AssetNode>>();

  constructor(
    private readonly source: AssetSource,
    /** The theme's `public/`, its parents', the site's and its extensions'. */
    readonly publicFolders: string[],
  ) {}

  /** Throws if the entry does not exist, or leads to a file that may not be served. */
  load(entry: AssetEntry): AssetNode {
    const known = this.nodes.get(entry.home) ?? new Map<string, AssetNode>();
    this.nodes.set(entry.home, known);
    const added = new Map<string, AssetNode>();
    const nodeAt = (name: string): AssetNode | undefined => {
      const earlier = known.get(name) ?? added.get(name);
      const file = earlier === undefined ? this.locate({ name, home: entry.home }) : undefined;
      if (file === undefined) return earlier;
      if (PRIVATE.test(name) || this.source.classFiles.has(file))
        throw errors.MULLION_PRIVATE_ASSET(this.source.show(file));
      added.set(name, { name, file: this.source.open(file), targets: new Map() });
      return added.get(name);
    };

    const root = nodeAt(entry.name);
    if (root === undefined) throw this.notFound(entry);
    // The map grows as it is read.
    for (const { name, file, targets } of added.values()) {
      for (const reference of file.references) {
        const targetName = path.posix.join(path.posix.dirname(name), reference.path);
        const isOutOfReach = targetName.startsWith('../');
        if (reference.role === 'page' || (reference.role !== undefined && (isOutOfReach || PRIVATE.test(targetName))))
          continue;
        if (isOutOfReach) throw errors.MULLION_ASSET_OUT_OF_REACH(this.source.show(file.path), reference.path);
        const target = nodeAt(targetName);
        if (target !== undefined) targets.set(reference.path, target);
      }
    }
    for (const [name, node] of added) known.set(name, node);
    return root;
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

  private candidates({ name, home }: AssetEntry): [root: string, file: string][] {
    const last = home?.lastOverrider;
    const folders = this.publicFolders.slice(0, last === undefined ? undefined : this.publicFolders.indexOf(last) + 1);
    const candidates = folders.map((folder): [string, string] => [folder, name]);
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
    const known = files.filter((file) => !PRIVATE.test(file));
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
