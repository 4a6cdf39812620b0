import { MullionError } from '../../../core/errors.js';
import type { ViewModule } from '../../../view/files/view-module.js';
import type { Folder } from '../../../view/files/view-space.js';
import type { View } from '../../../view/files/view.js';

/** What a look-up finds, or undefined if it refuses the name. */
export function orNothing<T>(find: () => T): T | undefined {
  try {
    return find();
  } catch (error) {
    if (error instanceof MullionError) return undefined;
    throw error;
  }
}

const originals = new WeakMap<View, View[]>();

/** The views that one overrides, nearest first. */
export function overridden(view: View): View[] {
  if (!originals.has(view)) {
    const parent = orNothing(() => view.parent);
    originals.set(view, parent === undefined ? [] : [parent, ...overridden(parent)]);
  }
  return originals.get(view)!;
}

/** Where a layout's name is looked for, in order. */
export function layoutFolders(name: string, module: ViewModule, beside: Folder): Folder[] {
  return /^(?:\.{0,2}\/|@)/.test(name) ? [beside] : [...new Set([module.layouts, beside])];
}
