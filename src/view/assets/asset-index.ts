import path from 'node:path';
import { walkFiles } from '../../core/folders.js';
import { CodeFile, servedName } from './asset-file.js';
import { type AssetDisk, type AssetNode, PRIVATE, reachableFrom } from './asset-graph.js';
import { type AssetUrls, isMissingFile, likeness, ORIGINAL, VERSION } from './asset-urls.js';
import type { Bundles } from './bundles.js';
import { ID_LENGTH, idOf } from './entry.js';

export interface ServedAsset {
  /** Its ending gives the type. For a compiled script, no file has this path. */
  path: string;
  /** What to send in place of the file. */
  content?: Buffer;
  /** Whether these are the very bytes that the version stands for. */
  isExact: boolean;
}

/** A published file, under a name that a URL of this release or of another may give it. */
interface Listing {
  name: string;
  node: AssetNode;
  urls: AssetUrls;
}

/**
 * Finds files by the id in their URL, with no need for a page to have used them. It knows the files under `public/`,
 * the declared ones and those that they lead to. A URL only ever selects from these, and never names a file to read.
 */
export class AssetIndex {
  private publicNames: Map<string, string[]> | undefined;
  private readonly declared = new Map<string, Listing[]>();
  private readonly listed = new Set<AssetNode>();
  private entriesListed = 0;
  private readonly beside = new Map<AssetNode, Map<string, Map<string, AssetNode>>>();

  constructor(
    private readonly themes: AssetUrls[],
    private readonly bundles: Bundles,
    private readonly disk: AssetDisk,
  ) {}

  isCurrent(version: string): boolean {
    return unlessGone(() => this.ranked(version).some(({ node, urls }) => urls.version(node) === version)) ?? false;
  }

  find(version: string, urlPath: string): ServedAsset | undefined {
    const isOriginal = urlPath.startsWith(ORIGINAL);
    const name = isOriginal ? urlPath.slice(ORIGINAL.length) : urlPath;
    return unlessGone(() => {
      for (const listing of this.ranked(version)) {
        const node = name === listing.name ? listing.node : this.filesBeside(listing).get(name);
        if (node === undefined) continue;
        return served(node, listing.urls, listing.urls.version(listing.node) === version, isOriginal);
      }
      return undefined;
    });
  }

  /** Every URL that a page of this release can be given, with what it serves. A URL may come more than once. */
  *all(withOriginals: boolean): Generator<[url: string, asset: ServedAsset]> {
    const ids = [...this.namesInPublic().keys()];
    for (const { name, node, urls } of [...ids.flatMap((id) => this.inPublic(id)), ...this.allDeclared()]) {
      if (name !== urls.name(node)) continue;
      yield [urls.url(node), served(node, urls, true, false)];
      for (const { role, path: relative } of node.file.references) {
        const map = role === 'map' ? node.targets.get(relative) : undefined;
        const mapName = path.posix.join(path.posix.dirname(name), relative);
        if (map && !mapName.startsWith('../')) yield [urls.url(node, '', mapName), served(map, urls, true, false)];
      }
      if (!withOriginals || !hasOriginal(node)) continue;
      for (const [beside, each] of this.filesBeside({ name, node, urls }))
        if (!beside.startsWith('../')) yield [urls.url(node, ORIGINAL, beside), served(each, urls, true, true)];
    }
  }

  /** Whether a declared script is compiled from this file. */
  compiles(file: string): boolean {
    // One with a mistake is not among the listings.
    const namesakes = this.bundles.entriesNamed(path.basename(file));
    if (namesakes.some((entry) => this.themes.some(({ graph }) => graph.locate(entry) === file))) return true;
    return this.allDeclared().some(({ node }) => node.file.path === file && node.file.compiled !== undefined);
  }

  /** The files that a version may be of, with the likeliest first. */
  private ranked(version: string): Listing[] {
    if (!VERSION.test(version)) return [];
    const id = version.slice(0, ID_LENGTH);
    const inPublic = this.inPublic(id);
    const exact = inPublic.filter(({ node, urls }) => urls.version(node) === version);
    if (exact.length > 0) return exact;
    const score = ({ node, urls }: Listing): number => likeness(urls.version(node), version);
    // Where nothing tells them apart, a file that needs no theme comes first.
    const rank = ({ urls }: Listing): number => this.themes.indexOf(urls);
    return [...(this.declaredById().get(id) ?? []), ...inPublic].sort(
      (a, b) => score(b) - score(a) || rank(a) - rank(b),
    );
  }

  private namesInPublic(): Map<string, string[]> {
    if (this.publicNames === undefined) {
      this.publicNames = new Map();
      const folders = new Set(this.themes.flatMap(({ graph }) => graph.publicFolders));
      const names = new Set([...folders].flatMap((folder) => [...walkFiles(folder, this.disk.list)]));
      for (const name of names) if (!PRIVATE.test(name)) addTo(this.publicNames, idOf(name), name);
    }
    return this.publicNames;
  }

  private inPublic(id: string): Listing[] {
    return (this.namesInPublic().get(id) ?? []).flatMap((name) =>
      this.themes.flatMap((urls) => {
        const node = urls.tryLoad({ name });
        return node === undefined ? [] : [{ name, node, urls }];
      }),
    );
  }

  private allDeclared(): Listing[] {
    return [...this.declaredById().values()].flat();
  }

  private declaredById(): Map<string, Listing[]> {
    const { entries } = this.bundles;
    for (; this.entriesListed < entries.length; this.entriesListed++) {
      for (const urls of this.themes) {
        const root = urls.tryLoad(entries[this.entriesListed]!);
        for (const node of root === undefined ? [] : reachableFrom(root, this.listed)) {
          // Another release may declare other files, and so choose another of these names.
          const others = [node.name, urls.placeName(node.file.path)].map((name) => servedName(node.file, name));
          for (const name of new Set([urls.name(node), ...others]))
            addTo(this.declared, idOf(name), { name, node, urls });
        }
      }
    }
    return this.declared;
  }

  /** What a file leads to, by the paths that its relative URLs give. Code may compute those, and old copies hold them. */
  private filesBeside({ name, node }: Listing): Map<string, AssetNode> {
    const byName = this.beside.get(node) ?? new Map<string, Map<string, AssetNode>>();
    this.beside.set(node, byName);
    let files = byName.get(name);
    if (files === undefined) {
      byName.set(name, (files = new Map([[name, node]])));
      const seen = new Set([node]);
      for (const [from, { file, targets }] of files) {
        for (const { path: reference, role } of file.references) {
          const target = targets.get(reference);
          if (target === undefined || role === 'bare' || target.file.compiled?.rename !== undefined) continue;
          if (!seen.has(target)) files.set(path.posix.join(path.posix.dirname(from), reference), target);
          seen.add(target);
        }
      }
    }
    return files;
  }
}

function served(node: AssetNode, urls: AssetUrls, isExact: boolean, isOriginal: boolean): ServedAsset {
  const { file } = node;
  if (!(file instanceof CodeFile)) return { path: file.path, isExact: file.isUnchanged() && isExact };
  const content = isOriginal ? (file.compiled?.original ?? file.bytes) : urls.content(node, file);
  return { path: servedName(file, file.path), content, isExact };
}

/** Whether a file may be served with other bytes than it has on the disk, and has a second URL for those. */
export function hasOriginal({ file, targets }: AssetNode): boolean {
  return file.compiled?.rename === undefined && (targets.size > 0 || file.compiled !== undefined);
}

function addTo<T>(lists: Map<string, T[]>, key: string, item: T): void {
  const list = lists.get(key);
  if (list === undefined) lists.set(key, [item]);
  else list.push(item);
}

function unlessGone<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (isMissingFile(error)) return undefined;
    throw error;
  }
}
