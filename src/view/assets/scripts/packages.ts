import { existsSync, readFileSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { unlessUnreadable } from '../../../core/code-file.js';
import { pathBelow } from '../../files/view-space.js';
import type { AssetEntry, AssetHome } from '../entry.js';

const IN_NODE_MODULES = /^.*[\\/]node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)(?=[\\/])/;

interface Package {
  home: AssetHome;
  /** Whether its `browser` field puts some files in the place of others. */
  remapsFiles: boolean;
  /** Whether it says that a file of its own which is not used need not run. */
  isPure: boolean;
}

/** Tells which package a file belongs to. The site counts as one. */
export class Packages {
  private readonly byFolder = new Map<string, Package>();
  private realBase: string | undefined;

  constructor(private readonly basePath: string) {}

  /** The entry for a file that an import has led to. */
  entryOf(found: string): AssetEntry {
    const file = this.asSiteSpellsIt(found);
    const { home } = this.of(file);
    return { name: `${home.prefix}/${pathBelow(home.folder, file)}`, home };
  }

  of(file: string): Package {
    const [installed, name] = IN_NODE_MODULES.exec(file) ?? [];
    const folder = installed ?? this.ownerOf(file);
    let found = this.byFolder.get(folder);
    if (found === undefined) {
      const manifest = unlessUnreadable(() => readFileSync(path.join(folder, 'package.json'), 'utf8')) ?? '';
      const home: AssetHome =
        folder === this.basePath
          ? // No `public/` has that name, so none can replace the site's own files.
            { prefix: '~', folder, lastOverrider: '' }
          : { prefix: `npm/${name?.replace(path.sep, '/') ?? path.basename(folder)}`, folder, isImported: true };
      const remapsFiles = /"browser"\s*:\s*\{/.test(manifest);
      this.byFolder.set(folder, (found = { home, remapsFiles, isPure: /"sideEffects"\s*:\s*false/.test(manifest) }));
    }
    return found;
  }

  /** A real path as it is reached through the site's folder, which may be a link. A file's URL follows from its path. */
  asSiteSpellsIt(file: string): string {
    const inside = pathBelow((this.realBase ??= realpathSync(this.basePath)), file);
    return inside === undefined ? file : path.join(this.basePath, inside);
  }

  /** A workspace's package is linked into `node_modules`, and lies elsewhere. */
  private ownerOf(file: string): string {
    for (let folder = path.dirname(file); folder !== path.dirname(folder); folder = path.dirname(folder)) {
      if (folder === this.basePath || existsSync(path.join(folder, 'package.json'))) return folder;
    }
    return path.dirname(file);
  }
}
