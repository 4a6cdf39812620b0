import { andThen } from '../../core/maybe-promise.js';
import { merge } from '../../core/plain-data.js';
import type { SlotOptions, WidgetResult } from '../widget.js';
import { type ItemList, readItems, refuse } from './check-props.js';
import { DataWidget } from './data-widget.js';
import { errors } from './errors.js';
import { labelOf } from './fields.js';
import { fillsOf } from './slot-items.js';

interface Sorter {
  attribute: string;
  label?: unknown;
  visible?: unknown;
}

/** Rows that visitors can page through, each printed by a slot or a view. */
export class ListView<Row = unknown> extends DataWidget<Row> {
  static override slots: Record<string, SlotOptions> = {
    /** One row, in place of `itemView`. It gets `row`, `index`, and what is in `itemData`. */
    item: {},
    /** Any other slot is for an overridden view. */
    '*': {},
  };

  /** A view, named as from the calling template, that gets `row` and `index`; or a function of those two. */
  itemView: string | ((row: Row, index: number) => unknown) | undefined = undefined;
  /** More data for the item's view or slot. */
  itemData: object = {};
  /** For each `<li>`. */
  itemAttributes: object = {};
  /** The keys that visitors may sort by. */
  sorters: ItemList<Sorter> = [];

  override run(): WidgetResult | Promise<WidgetResult> {
    const print = this.#printer();
    const sorters = readItems('sorters', this.sorters, ['attribute', 'label'], (attribute): Sorter => ({ attribute }));
    const keys = sorters.map(({ attribute }) => attribute);
    if (keys.some((key) => typeof key !== 'string'))
      throw errors.MULLION_BAD_PROP('sorters', 'has an item with no "attribute".');
    return andThen(this.loadPage(keys), (page) => {
      const sortLinks = sorters.flatMap((sorter) => {
        const link = this.sortLink(sorter.attribute, page);
        return link === undefined ? [] : { ...link, label: labelOf(sorter, page.rows[0]) };
      });
      return this.render('list-view', { ...page, sortLinks, print });
    });
  }

  #printer(): (row: Row, index: number) => unknown {
    const { itemView, itemData } = this;
    const [slot] = fillsOf(this, 'item');
    if (slot !== undefined) return (row, index) => slot.render(merge(itemData, { row, index }));
    if (typeof itemView === 'function') return itemView;
    if (typeof itemView !== 'string')
      throw refuse('itemView', "a view's name or a function, unless there is an item slot", itemView);
    return (row, index) => this.renderInCaller(itemView, merge(itemData, { row, index }));
  }
}
