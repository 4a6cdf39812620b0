import type { View } from '../../../view/files/view.js';

const originals = new WeakMap<View, View[]>();

/** The views that one overrides, nearest first. */
export function overridden(view: View): View[] {
  if (!originals.has(view)) originals.set(view, view.withOriginals().slice(1));
  return originals.get(view)!;
}
