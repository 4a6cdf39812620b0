import path from 'node:path';
import { MullionError } from '../../core/errors.js';
import { type CodeFile, servedName } from './asset-file.js';
import type { AssetGraph, AssetNode } from './asset-graph.js';
import { type AssetEntry, hashOf, ID_LENGTH, idOf } from './entry.js';
import { GraphHash } from './graph-hash.js';

export const ASSET_PATH = '/_assets/';
/** After a version, this asks for a file with its references as they were written. Those then lead under it too. */
export const ORIGINAL = '~original/';
/** What the name of an installed package's file starts with. */
export const IN_PACKAGE = '~/npm/';

/**
 * A version is the id of the file's name, three digits each for where the file is and for where those that it leads to
 * are, and ten for the content of them all. The places tell an outdated version of one theme's file from another's.
 */
export const VERSION = /^[\da-f]{22}$/;
const PART_ENDS = [ID_LENGTH + 3, ID_LENGTH + 6, 22];

/** How many parts after the id two versions share. */
export function likeness(a: string, b: string): number {
  return PART_ENDS.filter((end) => a.slice(0, end) === b.slice(0, end)).length;
}

export interface UrlSettings {
  basePath: string;
  baseUrl: string | undefined;
  bundles: { entriesNamed(fileName: string): readonly AssetEntry[] };
}

/**
 * Gives each file one URL under a theme, whichever widget, bundle or import leads to it, since a browser runs a module
 * once for each URL. A URL depends only on the files and on what was declared at start-up, and never on what has been
 * rendered, so fragments and other instances agree on it.
 */
export class AssetUrls {
  private readonly names = new Map<AssetNode, string>();
  private readonly versions = new Map<AssetNode, string>();
  private readonly linked = new Map<AssetNode, Buffer>();
  private readonly places = new GraphHash<AssetNode>(({ file }) => this.placeName(file.path));
  // The names count, because they are in the URLs that are written into the files.
  private readonly contents = new GraphHash<AssetNode>(
    (node) => `${this.name(node)}\0${this.places.of(node)}\0${node.file.digest}`,
  );

  constructor(
    readonly graph: AssetGraph,
    private readonly site: UrlSettings,
  ) {}

  /** A file's URL. With a `name`, it is that of another file beside it. */
  url(node: AssetNode, folder: '' | typeof ORIGINAL = '', name = this.name(node)): string {
    const encoded = name.split('/').map(encodeURIComponent).join('/');
    return `${this.site.baseUrl}${ASSET_PATH}${this.version(node)}/${folder}${encoded}`;
  }

  version(node: AssetNode): string {
    let version = this.versions.get(node);
    if (version === undefined) {
      const places = hashOf(this.placeName(node.file.path)).slice(0, 3) + this.places.of(node).slice(0, 3);
      this.versions.set(node, (version = idOf(this.name(node)) + places + this.contents.of(node).slice(0, 10)));
    }
    return version;
  }

  /** A stylesheet or script as it is served, with the URL of each file that it refers to. */
  content(node: AssetNode, file: CodeFile): Buffer {
    let content = this.linked.get(node);
    if (content === undefined) {
      content = file.linked(
        node.targets,
        (target) => this.url(target),
        (written) => this.pageUrl(node, written),
      );
      this.linked.set(node, content);
    }
    return content;
  }

  /** The path in a file's URL. */
  name(node: AssetNode): string {
    let name = this.names.get(node);
    if (name === undefined) {
      name = this.graph.publicName(node.file.path) ?? this.declaredName(node) ?? this.placeName(node.file.path);
      this.names.set(node, (name = forAnyHost(servedName(node.file, name))));
    }
    return name;
  }

  /** A name from where a file is, which is the same wherever the site is installed. */
  placeName(file: string): string {
    const relative = path.relative(this.site.basePath, file).replaceAll(path.sep, '/');
    const place = relative.replace(/^.*\/(?=node_modules\/)/, '');
    const isOutside = place.startsWith('../') || path.isAbsolute(place);
    return `~/${isOutside ? `${idOf(place)}/${path.basename(file)}` : place}`;
  }

  /** An entry's node, unless the entry is broken. That is reported to the page that uses it, and to no other. */
  tryLoad(entry: AssetEntry): AssetNode | undefined {
    try {
      return this.graph.locate(entry) === undefined ? undefined : this.graph.load(entry);
    } catch (error) {
      if (error instanceof MullionError || isMissingFile(error)) return undefined;
      throw error;
    }
  }

  /** Where a relative link would lead from the file's address under `public/`. */
  private pageUrl({ name }: AssetNode, relative: string): string {
    const encode = (text: string): string => text.split('/').map(encodeURIComponent).join('/');
    return new URL(encode(relative), `http://site${this.site.baseUrl}/${encode(name)}`).pathname;
  }

  /** The first name under which the file is declared and leads to the same files. */
  private declaredName(node: AssetNode): string | undefined {
    const same = this.site.bundles.entriesNamed(path.basename(node.file.path)).filter((entry) => {
      const other = !entry.isLate && this.graph.locate(entry) === node.file.path && this.tryLoad(entry);
      return other && this.places.of(other) === this.places.of(node);
    });
    return same.map(({ name }) => name).sort()[0];
  }
}

/**
 * A name that works when the file is copied to a static host. Upload tools and git skip a folder called `node_modules`,
 * and nginx has no type for `.mjs`, without which a browser refuses the module. A name that a site declared stays as it is.
 */
function forAnyHost(name: string): string {
  return name.startsWith('~/') ? name.replace(/^~\/node_modules\//, IN_PACKAGE).replace(/\.mjs$/, '.mjs.js') : name;
}

/** Folders are listed once, so a file that they hold may be gone when it is read. */
export function isMissingFile(error: unknown): boolean {
  return (error as NodeJS.ErrnoException).code === 'ENOENT';
}
