import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { Catalog } from '../../view/files/catalog.js';
import type { Theme } from '../../view/files/themes.js';
import { pathBelow } from '../../view/files/view-space.js';
import { RECORDS } from './record.js';

/** A folder that is committed and published as a whole, and so keeps the records of its own overrides. */
export interface Home {
  folder: string;
  /** What records call it on any machine: `site`, `theme night`, or the name of a package. */
  label: string;
  theme?: Theme;
}

/** Tells which site, theme or package each view belongs to. */
export class Homes {
  private readonly byFolder = new Map<string, Home | undefined>();

  constructor({ site, themes }: Catalog) {
    this.byFolder.set(site.basePath, { folder: site.basePath, label: 'site' });
    for (const theme of themes.inUse()) {
      const folder = path.resolve(theme.folder);
      // Each site may give a packaged theme another name.
      this.byFolder.set(folder, { folder, label: packageName(folder) ?? `theme ${theme.name}`, theme });
    }
  }

  /** Those of the site and its themes, and of every file that was asked about. */
  all(): Home[] {
    return [...new Set(this.byFolder.values())].filter((home) => home !== undefined);
  }

  of(file: string): Home {
    const folder = path.dirname(file);
    return this.around(folder) ?? { folder, label: 'elsewhere' };
  }

  /** A file's name in the records of one home, such as `mullion:views/system/error.eta`. */
  nameOf(file: string, from: Home): string {
    const { folder, label } = this.of(file);
    return `${folder === from.folder ? '' : `${label}:`}${pathBelow(folder, file)}`;
  }

  /** Whether the site, theme or package that such a name belongs to is part of this site. */
  knows(name: string, from: Home): boolean {
    const owner = ownerOf(name);
    return owner === undefined || this.all().some((home) => home !== from && home.label === owner);
  }

  private around(folder: string): Home | undefined {
    if (!this.byFolder.has(folder)) {
      const label = packageName(folder) ?? (existsSync(path.join(folder, RECORDS)) ? 'extension' : undefined);
      const parent = path.dirname(folder);
      this.byFolder.set(folder, label ? { folder, label } : parent === folder ? undefined : this.around(parent));
    }
    return this.byFolder.get(folder);
  }
}

/** The label in a file's name. It is undefined for a file of the record's own home. */
export function ownerOf(name: string): string | undefined {
  return /^([^:]+):/.exec(name)?.[1];
}

/** What a folder's `package.json` holds. It is empty if there is none that can be read. */
export function manifestIn(folder: string): { name?: unknown; files?: unknown } {
  try {
    return { ...(JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8').trim()) as object) };
  } catch {
    return {};
  }
}

export function packageName(folder: string): string | undefined {
  const { name } = manifestIn(folder);
  return typeof name === 'string' ? name : undefined;
}
