import path from 'node:path';
import { orNothing } from '../../core/attempt.js';
import { isRecord } from '../../html/merge-attributes.js';
import type { Catalog } from '../files/catalog.js';
import type { SearchPath } from '../files/search-path.js';
import type { Theme } from '../files/themes.js';
import type { View } from '../files/view.js';
import { KnownParts } from './known-parts.js';
import { PartSet } from './part-set.js';

const ERROR_PAGES = 'system/error';

/** What a `theme.json` holds at a path, if anything. */
export function valueAt({ settings }: Theme, ...keys: string[]): unknown {
  const step = (holder: unknown, key: string): unknown =>
    isRecord(holder) && Object.hasOwn(holder, key) ? holder[key] : undefined;
  return keys.reduce(step, settings.values);
}

/** The name that a view outside any widget has in a theme's `parts`. All the error pages share one. */
function ownerOf({ name, folder }: View): string {
  if (!name.startsWith('system/')) return path.posix.join(folder.space.prefix ?? '', name);
  return name === 'system/exception' || name === 'system/partial-error' ? name : ERROR_PAGES;
}

// A view belongs to one search path, and so to one theme.
const sets = new WeakMap<View, PartSet>();

export function partsOfView(view: View, theme: Theme | undefined): PartSet {
  if (theme === undefined) return PartSet.EMPTY;
  let parts = sets.get(view);
  if (parts === undefined) {
    const layers = theme.line.toReversed().map((each) => valueAt(each, 'parts', ownerOf(view)));
    sets.set(view, (parts = PartSet.of(layers)));
  }
  return parts;
}

/** One for each of the site's themes, and one for none. */
export function everySearchPath(catalog: Catalog): SearchPath[] {
  const themes = orNothing(() => catalog.themes.inUse()) ?? [];
  return [undefined, ...themes].map((theme) => catalog.searchPath(theme, catalog.site.language));
}

/** The parts of the view, or the error pages, that a theme names. Undefined if there is no such view. */
export function knownPartsOfView(owner: string, catalog: Catalog): KnownParts | undefined {
  const { modules, application } = catalog.roots;
  const module = modules.find(({ id, parent }) => parent && owner.startsWith(`modules/${id}/`)) ?? application;
  const known = new KnownParts(owner);
  let exists = false;
  for (const searchPath of everySearchPath(catalog)) {
    const { root, prefix } = module.views;
    const roots = searchPath.tried('system', root, module).candidates.map((each) => each.root);
    const names =
      owner === ERROR_PAGES
        ? roots.flatMap((each) => catalog.disk.templatesIn(path.join(each, 'system')).map((file) => `system/${file}`))
        : [path.posix.relative(`/${prefix}`, `/${owner}`)];
    for (const view of names.map((name) => orNothing(() => searchPath.lookUp(`./${name}`, root, module)))) {
      if (view === undefined || ownerOf(view) !== owner) continue;
      exists = true;
      known.add(view, searchPath, module);
    }
  }
  return exists ? known : undefined;
}
