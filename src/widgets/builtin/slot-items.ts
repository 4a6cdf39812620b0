import { type Slot, Widget } from '../widget.js';
import { readItems } from './check-props.js';

/** A class that extends a built-in may have a member of its own named `slotList`. */
export function fillsOf(widget: Widget, name: string): Slot[] {
  return Widget.prototype.slotList.call(widget, name) as Slot[];
}

/** The visible fills of a repeated slot, each read as an item of a list prop is. */
export function slotItems<Item extends { visible?: unknown }>(
  widget: Widget,
  name: string,
  keys: readonly (keyof Item & string)[],
): { item: Item; slot: Slot }[] {
  const slots = fillsOf(widget, name);
  if (slots.length === 0) return [];
  const byProps = new Map(slots.map((slot) => [{ ...slot.props } as Item, slot]));
  const items = readItems<Item>(`slot:${name}`, [...byProps.keys()], keys, undefined as never);
  return items.map((item) => ({ item, slot: byProps.get(item)! }));
}
