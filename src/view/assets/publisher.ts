import { createHash, type Hash } from 'node:crypto';
import { closeSync, openSync, readFileSync, readSync } from 'node:fs';
import path from 'node:path';
import { confine } from '../../core/aliases.js';
import { walkFiles } from '../../core/folders.js';
import { suggest } from '../../core/suggest.js';
import type { Catalog } from '../files/catalog.js';
import type { Theme } from '../files/themes.js';
import { errors } from './errors.js';
import { findReferences } from './references.js';

/** Where a declared file ships, and the path under `public/` at which a site or theme can replace it. */
export interface AssetHome {
  prefix: string;
  folder: string;
}

/** A file that a page can link to, by its path under `public/`. */
export interface AssetEntry {
  name: string;
  home?: AssetHome;
  /** Who declared it, in words for an error. */
  declaredBy?: string;
}

/** An entry with everything that it refers to, under one hash. */
export interface Publication {
  /** The entry's id, then the hash. */
  version: string;
  /** From path to file; the entry is first. */
  files: Map<string, string>;
  isModule: boolean;
}

export const ASSET_PATH = '/_assets/';

const ID_LENGTH = 6;
const HAS_REFERENCES = /\.(?:css|m?js)$/;
const PRIVATE = /(?:^|\/)\.(?!\.\/)|\.(?:eta|[cm]?tsx?)$/;

/**
 * Gives files URLs of the form `/_assets/<id><hash>/<path>`, and finds them again from such a URL alone, so that any
 * instance can serve what another rendered. The id tells the entry; relative references keep it, and so the hash.
 */
export class Publisher {
  private readonly published = new Map<Theme | undefined, Map<AssetEntry | string, Publication>>();
  private publicNames: Map<string, string[]> | undefined;

  constructor(private readonly catalog: Catalog) {}

  /** `entry` is a declared one, or a path under `public/`. */
  publish(entry: AssetEntry | string, theme: Theme | undefined): Publication {
    const known = this.published.get(theme) ?? new Map<AssetEntry | string, Publication>();
    this.published.set(theme, known);
    let publication = known.get(entry);
    if (publication === undefined) {
      const name = typeof entry === 'string' ? confine(entry) : entry.name;
      // Kept under its plain spelling alone, since a name may come from a visitor.
      if (typeof entry === 'string' && name !== entry) return this.publish(name, theme);
      known.set(entry, (publication = this.collect(typeof entry === 'string' ? { name } : entry, theme)));
    }
    return publication;
  }

  url(entry: AssetEntry | string, theme: Theme | undefined): string {
    const { version, files } = this.publish(entry, theme);
    const [name = ''] = files.keys();
    return `${this.catalog.site.baseUrl}${ASSET_PATH}${version}/${name.split('/').map(encodeURIComponent).join('/')}`;
  }

  /** What is published under the version in an asset's URL, if that is a current one. */
  find(version: string): Publication | undefined {
    const { themes, site } = this.catalog;
    const id = version.slice(0, ID_LENGTH);
    const allThemes = [undefined, ...themes.names().map((theme) => themes.get(theme))];
    this.publicNames ??= this.indexPublic(allThemes);
    for (const entry of [...(this.publicNames.get(id) ?? []), ...site.bundles.entriesWithId(id)]) {
      for (const theme of allThemes) {
        const source = typeof entry === 'string' ? { name: entry } : entry;
        if (this.locate(source.name, source.home, theme) === undefined) continue;
        const publication = this.publish(entry, theme);
        if (publication.version === version) return publication;
      }
    }
    return undefined;
  }

  private indexPublic(themes: (Theme | undefined)[]): Map<string, string[]> {
    const folders = new Set(themes.flatMap((theme) => this.publicFolders(theme)));
    const names = new Set([...folders].flatMap((folder) => [...walkFiles(folder, this.catalog.disk.list)]));
    const index = new Map<string, string[]>();
    for (const name of names) if (!PRIVATE.test(name)) index.set(idOf(name), [...(index.get(idOf(name)) ?? []), name]);
    return index;
  }

  private collect(entry: AssetEntry, theme: Theme | undefined): Publication {
    const { templates } = this.catalog;
    const first = this.locate(entry.name, entry.home, theme);
    if (first === undefined) throw this.notFound(entry, theme);
    const files = new Map([[entry.name, first]]);
    const hash = createHash('sha256');
    let isModule = entry.name.endsWith('.mjs');
    // The map grows as it is read.
    for (const [name, file] of files) {
      if (PRIVATE.test(name) || this.catalog.site.bundles.classFiles.has(file)) {
        throw errors.MULLION_PRIVATE_ASSET(templates.show(file));
      }
      hashFile(hash.update(`\0${name}\0`), file);
      if (!HAS_REFERENCES.test(name)) continue;
      const references = findReferences(name, readFileSync(file, 'utf8'));
      isModule ||= file === first && references.isModule;
      for (const reference of references.paths) {
        const target = path.posix.join(path.posix.dirname(name), reference);
        if (target.startsWith('../')) throw errors.MULLION_ASSET_OUT_OF_REACH(templates.show(file), reference);
        const found = files.get(target) ?? this.locate(target, entry.home, theme);
        // A library's stylesheet often names a font or an image that was left out, and works all the same.
        if (found === undefined)
          templates.options.warn(`${templates.show(file)} refers to "${reference}", which does not exist.`);
        else files.set(target, found);
      }
    }
    return { version: idOf(entry.name) + hash.digest('hex').slice(0, 16), files, isModule };
  }

  private locate(name: string, home: AssetHome | undefined, theme: Theme | undefined): string | undefined {
    const found = this.candidates(name, home, theme).find(([root, file]) => this.catalog.disk.has(root, file));
    return found && path.join(...found);
  }

  private candidates(
    name: string,
    home: AssetHome | undefined,
    theme: Theme | undefined,
  ): [root: string, file: string][] {
    const candidates = this.publicFolders(theme).map((folder): [string, string] => [folder, name]);
    if (home === undefined) return candidates;
    const [, up = '', rest = ''] =
      /^((?:\.\.\/)*)(.*)$/s.exec(path.posix.relative(`/${home.prefix}`, `/${name}`)) ?? [];
    return [...candidates, [path.join(home.folder, up), rest]];
  }

  private publicFolders(theme: Theme | undefined): string[] {
    return [...(theme?.folders ?? []).map((folder) => path.join(folder, 'public')), ...this.catalog.site.publicPaths];
  }

  private notFound({ name, home, declaredBy }: AssetEntry, theme: Theme | undefined): Error {
    const { disk, templates } = this.catalog;
    const candidates = this.candidates(name, home, theme);
    const written = home === undefined ? name : path.posix.relative(`/${home.prefix}`, `/${name}`);
    const known = (home ? [home.folder] : this.publicFolders(theme)).flatMap((folder) => [
      ...walkFiles(folder, disk.list),
    ]);
    const tried = candidates.map((candidate) => templates.show(path.join(...candidate)));
    return errors.MULLION_ASSET_NOT_FOUND(
      written,
      declaredBy,
      suggest(
        written,
        known.filter((file) => !PRIVATE.test(file)),
      ),
      tried,
    );
  }
}

export function idOf(name: string): string {
  return createHash('sha256').update(name).digest('hex').slice(0, ID_LENGTH);
}

/** In pieces, since an asset may be a film. */
function hashFile(hash: Hash, file: string): void {
  const piece = Buffer.allocUnsafe(65_536);
  const handle = openSync(file, 'r');
  try {
    for (let size; (size = readSync(handle, piece)) > 0;) hash.update(piece.subarray(0, size));
  } finally {
    closeSync(handle);
  }
}
