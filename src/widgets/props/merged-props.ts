import { copyData } from '../../core/plain-data.js';
import { holdsAttributes, layerAttributes } from '../../html/layer-attributes.js';
import type { MergeProp, WidgetClass } from '../widget.js';

/** The values that the site and several themes give to one prop. They can only be merged over the field's own. */
class Layers {
  constructor(readonly values: readonly unknown[]) {}
}

const valuesOf = (value: unknown): readonly unknown[] => (value instanceof Layers ? value.values : [value]);

const overLayers =
  (merge: MergeProp): MergeProp =>
  (earlier, later) =>
    later instanceof Layers
      ? later.values.reduce((below, value) => merge(below, copyData(value)), earlier)
      : merge(earlier, later);

const mergeAttributes = overLayers(layerAttributes);

/** Knows which props of a widget add to their earlier values, where others replace them. */
export class MergedProps {
  private readonly declared = new Map<string, MergeProp>();

  constructor(Class: WidgetClass | undefined) {
    for (let each: unknown = Class; typeof each === 'function'; each = Object.getPrototypeOf(each)) {
      for (const [name, merge] of Object.entries((each as WidgetClass).mergeProps ?? {})) {
        if (!this.declared.has(name) && typeof merge === 'function') this.declared.set(name, overLayers(merge));
      }
    }
  }

  of(name: string): MergeProp | undefined {
    return this.declared.get(name) ?? (holdsAttributes(name) ? mergeAttributes : undefined);
  }

  /** One set of default props over another. */
  stack(earlier: Record<string, unknown> = {}, later: Record<string, unknown> = {}): Record<string, unknown> {
    const entries = Object.entries(later).map(([name, value]): [string, unknown] => {
      if (earlier[name] === undefined || this.of(name) === undefined) return [name, value];
      return [name, value === undefined ? earlier[name] : new Layers([...valuesOf(earlier[name]), value])];
    });
    return { ...earlier, ...Object.fromEntries(entries) };
  }
}
