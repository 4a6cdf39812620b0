import type { MullionError } from '../../core/errors.js';
import { accepts, type Kind } from '../../core/kinds/kind.js';
import { findMismatches, type Mismatch, tolerate } from '../../core/kinds/mismatch.js';
import { ITEM_SLOTS, PROP_KINDS } from './built-in-kinds.js';
import { errors } from '../builtin/errors.js';
import { BUILT_IN_WIDGETS } from '../builtin/index.js';
import { Widget, type WidgetClass, type WidgetResult } from '../widget.js';

export function badProp({ path, problem }: Mismatch): MullionError {
  return errors.MULLION_BAD_PROP(path, problem);
}

/** Compares the props of a built-in widget, or of a class that extends one, with their kinds. */
export class PropChecker {
  private constructor(
    readonly kinds: ReadonlyMap<string, Kind>,
    /** A class that extends a built-in may give a prop another meaning, so there only a failure proves a mistake. */
    readonly isBuiltIn: boolean,
  ) {}

  static of(Class: WidgetClass | undefined): PropChecker | undefined {
    const all = Object.entries(BUILT_IN_WIDGETS);
    const [name, Base] =
      all.find(([, each]) => each === Class) ?? all.find(([, each]) => Class?.prototype instanceof each) ?? [];
    const kinds = name === undefined ? undefined : PROP_KINDS[name];
    return kinds && new PropChecker(new Map(Object.entries(kinds)), Base === Class);
  }

  fits(name: string, value: unknown): boolean {
    return accepts(this.kinds.get(name)!, value);
  }

  /** Calls `init` of a widget that has a wrong prop, and arranges for its `run` to warn of that or to fail with it. */
  initAnyway(widget: Widget): unknown {
    const mismatches = [...this.kinds].flatMap(([name, kind]) => findMismatches(kind, Reflect.get(widget, name), name));
    const warn = (mistake: MullionError): void => (this.isBuiltIn ? widget.page.place.warn(mistake) : undefined);
    const run = widget.run.bind(widget);
    Reflect.defineProperty(widget, 'run', {
      value: () => tolerate(mismatches, badProp, run, warn),
      configurable: true,
    });
    return tolerate(
      mismatches,
      badProp,
      () => widget.init(),
      () => undefined,
    );
  }
}

// Slots are filled after the props have been checked, so theirs are checked when the widget runs.
for (const [name, [slot, prop]] of Object.entries(ITEM_SLOTS)) {
  const prototype = BUILT_IN_WIDGETS[name]!.prototype;
  const kind = PROP_KINDS[name]![prop]!;
  const run = Reflect.get(prototype, 'run') as (this: Widget) => WidgetResult;
  prototype.run = function (this: Widget) {
    const items = this.slots[slot] && Widget.prototype.slotList.call(this, slot).map(({ props }) => props);
    if (accepts(kind, items)) return run.call(this);
    const warn = (mistake: MullionError): void => this.page.place.warn(mistake);
    return tolerate(findMismatches(kind, items, `slot:${slot}`), badProp, run.bind(this), warn);
  };
}
