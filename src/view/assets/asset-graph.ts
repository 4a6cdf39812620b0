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
  /**
   * Whether a bundle lists it as plain JavaScript, or such a file names it by its exact path. Those may be written for
   * a browser to load as they are, so their mistakes are warnings.
   */
  isPlain: boolean;
  /** What is wrong with its references, by their paths, and does not fail its page. */
  mistakes: Map<string, MullionError>;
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
  /** The import that is left as it is written if a node cannot be served. Without one, the page fails. */
  reachedBy: Map<AssetNode, string | undefined>;
  /** The import of that kind which a failure now would be charged to. */
  attempt: string | undefined;
}

/** How a file is reached. */
interface Step {
  isScript: boolean;
  isPlain: boolean;
  reachedBy?: string;
  importedAt?: () => string;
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
        const isPlain = !TYPESCRIPT.test(file) && !entry.home?.isUnlisted;
        const root = this.nodeAt(entry, walk, { isScript: true, isPlain })!;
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
    // As in an import, TypeScript may be listed by the name that it is compiled to.
    const { name, home, declaredBy } = entry;
    return declaredBy && /\.m?js$/.test(name) ? this.locate({ name: name.replace(/js$/, 'ts'), home }) : undefined;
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
    const written = path.posix.join(path.posix.dirname(name), reference.path);
    const importer = file instanceof CodeFile && file.isScript ? { name, home, file } : undefined;
    let target: Target | undefined = { name: written, home };
    let reachedBy = node.isPlain ? undefined : walk.reachedBy.get(node);
    if (linker !== undefined && importer !== undefined && imports !== undefined) {
      // A file that imports what no browser has could never run, so it is kept back unless it is listed itself.
      walk.attempt = walk.reachedBy.get(node);
      const refusal = linker.serverImport(importer, reference);
      if (refusal !== undefined) return note(node, reference, refusal, node.isPlain && walk.attempt === undefined);
      if (node.isPlain || (role === 'bare' && !linker.isStrict(importer))) {
        walk.attempt = reachedBy = `${file.path}\0${node.isPlain}\0${reference.path}`;
        if (this.failed.has(reachedBy)) return void node.mistakes.set(reference.path, this.failed.get(reachedBy)!);
      }
      target = linker.follow(importer, reference);
    } else if (role === 'bare' || role === 'page') return;
    if (target === undefined) return;

    const isAsWritten = node.isPlain && role !== 'bare' && target.name === written && target.adapter === undefined;
    const isPlain = isAsWritten && !TYPESCRIPT.test(written);
    walk.attempt = isAsWritten ? undefined : reachedBy;
    const isOutOfReach = target.name.startsWith('../');
    if ((role === 'map' || role === 'extra') && (isOutOfReach || PRIVATE.test(target.name))) return;
    if (isOutOfReach) throw errors.MULLION_ASSET_OUT_OF_REACH(this.source.show(file.path), reference.path);
    const refusal = importer && linker?.serverFile(importer, reference, target);
    if (refusal !== undefined) note(node, reference, refusal, isPlain);
    const importedAt = linker && imports && ((): string => linker.where(file.path, reference.path));
    const found = this.nodeAt(target, walk, { isScript: imports !== undefined, isPlain, reachedBy, importedAt });
    if (found !== undefined) node.targets.set(reference.path, found);
  }

  private nodeAt(target: Target, walk: Walk, step: Step): AssetNode | undefined {
    const { name, home, adapter } = target;
    const { linker, added } = walk;
    const { isPlain } = step;
    const key = JSON.stringify([name, home, adapter, linker !== undefined, isPlain]);
    const earlier = this.nodes.get(key) ?? added.get(key);
    const found = earlier === undefined ? this.locate(target) : undefined;
    if (found === undefined) return earlier;
    // A worker is named by a URL, and not by an import.
    const isCompiled = linker !== undefined && (step.isScript || /\b(?:client|worker)\.ts$/.test(name));
    if (PRIVATE.test(isCompiled ? name.replace(TYPESCRIPT, '.js') : name) || this.source.classFiles.has(found))
      throw errors.MULLION_PRIVATE_ASSET(this.source.show(found), step.importedAt?.());
    // A package's file that is replaced under `public/` has a URL of its own too, and must be the same at both.
    const isInPackage = (): boolean => home?.prefix.startsWith('npm/') === true && this.publicName(found) === undefined;
    const file = linker?.open(found, target, isPlain, isInPackage) ?? this.source.open(found);
    const node: AssetNode = { name, home, file, targets: new Map(), isPlain, mistakes: new Map() };
    added.set(key, node);
    walk.reachedBy.set(node, step.reachedBy);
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

function note(node: AssetNode, reference: Reference, mistake: MullionError, isServed: boolean): void {
  if (!isServed) throw mistake;
  node.mistakes.set(reference.path, mistake);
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
