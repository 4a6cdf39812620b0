import { orNothing } from '../../../core/attempt.js';
import type { View } from '../../../view/files/view.js';

const originals = new WeakMap<View, View[]>();

/** The views that one overrides, nearest first. */
export function overridden(view: View): View[] {
  if (!originals.has(view)) {
    const parent = orNothing(() => view.parent);
    originals.set(view, parent === undefined ? [] : [parent, ...overridden(parent)]);
  }
  return originals.get(view)!;
}
