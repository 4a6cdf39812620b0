import { isPlainObject } from '../../core/plain-data.js';
import { holdsAttributes, layerAttributes } from '../../html/layer-attributes.js';

/** Merges two objects of options key by key. Those that hold attributes add up. */
export function mergeOptions(earlier: unknown, later: unknown): unknown {
  if (!isPlainObject(earlier) || !isPlainObject(later)) return later;
  const entries = Object.entries(later).map(([name, value]): [string, unknown] => {
    if (name === 'parts') return [name, mergeParts(earlier[name], value)];
    return [name, holdsAttributes(name) ? layerAttributes(earlier[name], value) : value];
  });
  return { ...earlier, ...Object.fromEntries(entries) };
}

function mergeParts(earlier: unknown, later: unknown): unknown {
  if (!isPlainObject(earlier) || !isPlainObject(later)) return later ?? earlier;
  const expand = (part: unknown): unknown => (typeof part === 'string' || Array.isArray(part) ? { class: part } : part);
  const entries = Object.entries(later).map(([key, part]) => [
    key,
    layerAttributes(expand(earlier[key]), expand(part)),
  ]);
  return { ...earlier, ...Object.fromEntries(entries) };
}

/** Merges attributes of which either may be a function of the row. */
export function mergePerRow(earlier: unknown, later: unknown): unknown {
  if (!earlier || !later || (typeof earlier !== 'function' && typeof later !== 'function'))
    return layerAttributes(earlier, later);
  const read = (given: unknown, row: unknown[]): unknown =>
    typeof given === 'function' ? (given as (...row: unknown[]) => unknown)(...row) || undefined : given;
  return (...row: unknown[]) => layerAttributes(read(earlier, row), read(later, row));
}
