import { createHash } from 'node:crypto';

/** Where a declared file ships, and the path under `public/` at which a site or theme can replace it. */
export interface AssetHome {
  prefix: string;
  folder: string;
  /** The last `public/` that may replace it. A theme's widget that hides another takes none of that one's overrides. */
  lastOverrider?: string;
  /** It is a package that a script imports by name, so its files are read as a bundler would read them. */
  isImported?: boolean;
  /** Its files were found by their names beside a widget, and no list has them. */
  isUnlisted?: boolean;
}

/** A file that a page can link to, by its path under `public/`. */
export interface AssetEntry {
  name: string;
  home?: AssetHome;
  /** Who declared it, in words for an error. */
  declaredBy?: string;
  /** It was declared after start-up, so other instances may not know it. */
  isLate?: boolean;
}

export const ID_LENGTH = 6;

export function hashOf(content: string | Buffer): string {
  return createHash('sha256').update(content).digest('hex');
}

/** The start of the version in a URL, from which any instance can tell the name that the version is of. */
export function idOf(name: string): string {
  return hashOf(name).slice(0, ID_LENGTH);
}
