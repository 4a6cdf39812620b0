import type { Html } from '../../html/html.js';
import { LazyHtml } from '../../html/lazy-html.js';
import { joinAll } from '../../html/output.js';
import { expectData } from '../../view/errors.js';
import type { Frame } from '../../view/rendering/frame.js';
import type { Slot } from '../widget.js';

/** `widget.slots`. */
export type SlotContents = Record<string, Html | undefined>;

// Slots inherit nothing, so that any name is free. An object made straight from null would be a slow dictionary.
class NoSlots {}
Object.setPrototypeOf(NoSlots.prototype, null);
Reflect.deleteProperty(NoSlots.prototype, 'constructor');

export function noSlots(): SlotContents {
  return new NoSlots() as SlotContents;
}

/** A body that declares a parameter, and the template that it is written in. */
export interface ScopedBody {
  readonly frame: Frame;
  readonly body: unknown;
  readonly at: number;
}

/** Markup that is made only if it is printed, so that `if (this.slots.cell)` runs nothing. */
export class SlotContent extends LazyHtml {
  constructor(
    make: () => Html,
    /** For a widget that hands the slot on to another. */
    readonly scoped?: ScopedBody,
  ) {
    super(make);
  }

  override get isEmpty(): boolean {
    return this.scoped === undefined && super.isEmpty;
  }
}

export function plainSlot(props: Slot['props'], content: Html): Slot {
  return { props, content, render: () => content };
}

export function scopedSlot(props: Slot['props'], scoped: ScopedBody, run: (args: unknown[]) => Html): Slot {
  const render = (args?: object): Html => {
    expectData("A slot's arguments", args);
    return run([args ?? {}]);
  };
  return { props, content: new SlotContent(() => run([]), scoped), render };
}

/** Every fill of one widget's slots, in the order written. It is made only when `widget.slots` cannot hold that. */
export class SlotLists {
  readonly byName = new Map<string, Slot[]>();

  constructor(private readonly contents: SlotContents) {
    for (const [name, content] of Object.entries(contents))
      this.byName.set(name, content ? [plainSlot({}, content)] : []);
  }

  add(name: string, slot: Slot | undefined): void {
    const list = this.byName.get(name) ?? [];
    this.byName.set(name, list);
    if (slot !== undefined) list.push(slot);
    this.contents[name] =
      list.length > 1 ? new SlotContent(() => joinAll(list.map(({ content }) => content))) : list[0]?.content;
  }
}
