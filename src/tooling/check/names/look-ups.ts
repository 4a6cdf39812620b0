import { MullionError } from '../../../core/errors.js';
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
