import { suggest } from '../../core/suggest.js';
import type { AssetBundle } from '../../view/assets/types.js';
import type { WidgetResult } from '../widget.js';
import { type ItemList, readItems } from './check-props.js';
import { ElementWidget } from './element-widget.js';
import { errors } from './errors.js';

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

/** Panels of which one shows at a time. Without JavaScript they all show, under a list of links to them. */
export class Tabs extends ElementWidget {
  static override assets: AssetBundle = { css: ['tabs.css'], js: ['tabs.js'], depends: ['mullion'] };

  /** A string is both a label and a slot's name. The default is every slot. */
  items: ItemList<TabItem> | undefined = undefined;
  /** What a screen reader calls the list of tabs. */
  label: string | undefined = undefined;

  override run(): WidgetResult | Promise<WidgetResult> {
    const given = this.items ?? Object.keys(this.slots);
    const items = readItems('items', given, KEYS, (slot): TabItem => ({ label: slot, slot }));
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

  #slot(name: string): unknown {
    if (name in this.slots) return this.slots[name];
    const hint = suggest(name, Object.keys(this.slots));
    throw errors.MULLION_BAD_PROP('items', `names the slot "${name}", which the body does not fill.${hint}`);
  }
}
