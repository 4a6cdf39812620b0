import { suggest } from '../../core/suggest.js';
import type { AssetBundle } from '../../view/assets/types.js';
import { type SlotOptions, Widget, type WidgetResult } from '../widget.js';
import { type ItemList, readItems } from './check-props.js';
import { ElementWidget } from './element-widget.js';
import { errors } from './errors.js';
import { fillsOf, slotItems } from './slot-items.js';

export interface TabItem {
  label: unknown;
  /** The panel, as text or `Html`. */
  content?: unknown;
  /** In place of `content`: the slot that holds the panel. */
  slot?: string;
  /** The panel's id, which a URL's `#` can name. */
  id?: string;
  /** Whether it is the one shown at first. */
  active?: boolean;
  visible?: unknown;
  /** For the panel. */
  attributes?: object;
}

const KEYS = ['label', 'content', 'slot', 'id', 'active', 'attributes'] as const;
const SLOT_KEYS = ['label', 'id', 'active', 'attributes'] as const;

/** Panels of which one shows at a time. Without JavaScript they all show, under a list of links to them. */
export class Tabs extends ElementWidget {
  static override assets: AssetBundle = { css: ['tabs.css'], js: ['tabs.js'], depends: ['mullion'] };

  static override slots: Record<string, SlotOptions> = {
    /** A tab, whose body is its panel. Its props are `label`, and if needed `id`, `active`, `visible` and `attributes`. */
    tab: { many: true },
    /** Any other slot is a tab that is labelled by its name. */
    '*': {},
  };

  /** The tabs before those of the `tab` slots. A string is both a label and a slot's name. The default is every slot. */
  items: ItemList<TabItem> | undefined = undefined;
  /** What a screen reader calls the list of tabs. */
  label: string | undefined = undefined;

  override run(): WidgetResult | Promise<WidgetResult> {
    const items = this.#items();
    const first = items.find(({ active }) => active) ?? items[0];
    if (first === undefined) return this.content;
    const tabs = items.map((item, index) => ({
      ...item,
      id: item.id ?? `${this.id}-panel${index + 1}`,
      content: item.slot === undefined ? item.content : this.#slot(item.slot),
      active: item === first,
    }));
    return this.render('tabs', { tabs });
  }

  #items(): TabItem[] {
    const named = (slot: string): TabItem => ({ label: slot, slot });
    const written = this.#tabSlots();
    if (this.items != null) return [...readItems('items', this.items, KEYS, named), ...(written ?? [])];
    return Widget.prototype.slotNames.call(this).flatMap((name) => (name === 'tab' && written) || named(name));
  }

  /** Undefined for one `tab` slot with no props, which is labelled by its name as any other slot is. */
  #tabSlots(): TabItem[] | undefined {
    const fills = fillsOf(this, 'tab');
    if (fills.length === 1 && Object.keys(fills[0]!.props).length === 0) return undefined;
    return slotItems<TabItem>(this, 'tab', SLOT_KEYS).map(({ item, slot }) => {
      if (item.label == null) throw errors.MULLION_BAD_PROP('slot:tab', 'needs a "label".');
      return { ...item, content: slot.render() };
    });
  }

  #slot(name: string): unknown {
    if (name in this.slots) return this.slots[name];
    const hint = suggest(name, Object.keys(this.slots));
    throw errors.MULLION_BAD_PROP('items', `names the slot "${name}", which the body does not fill.${hint}`);
  }
}
