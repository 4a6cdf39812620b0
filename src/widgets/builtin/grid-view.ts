import { andThen } from '../../core/maybe-promise.js';
import { Model } from '../../model/model.js';
import type { MergeProp, SlotOptions, WidgetResult } from '../widget.js';
import { addProps } from './added-props.js';
import { type ItemList, refuse } from './check-props.js';
import { DataWidget } from './data-widget.js';
import { fieldPrinter, fieldsOf, labelOf, listedFields } from './fields.js';
import { COLUMN_KEYS, type GridColumn, perRow, type RowAttributes, type RowKey } from './grid/columns.js';
import { loadFilters } from './grid/filter-row.js';
import { checkColumn, typedColumn } from './grid/typed-columns.js';
import { mergePerRow } from './merge-options.js';

export type { GridColumn };

/** A table of rows that visitors can filter, sort and page through. */
export class GridView<Row = unknown> extends DataWidget<Row> {
  static override mergeProps: Record<string, MergeProp> = { rowAttributes: mergePerRow };

  static override slots: Record<string, SlotOptions> = {
    /** A column, with a column's options as its props. Its body is the cell, and gets `row`, `index` and `value`. */
    column: { many: true },
    /** Any other slot is for an overridden view. */
    '*': {},
  };

  /** The columns before those of the `column` slots. With neither, every property of the first row shows, unsorted. */
  columns: ItemList<GridColumn<Row>> | undefined = undefined;
  /** The table's caption, as text or `Html`. */
  caption: unknown = undefined;
  /** For the `<table>`. */
  tableAttributes: object = {};
  /** For each `<tr>`: an object, or a function of the row and its index. */
  rowAttributes: RowAttributes<Row> | undefined = undefined;
  /** A model whose attributes visitors filter by. The grid loads it from the URL, and validates it. */
  declare filterModel: Model | undefined;
  /** The `PostSearch` in the URL's `PostSearch[title]`. The default is the filter model's `formName()`. */
  declare filterParam: string | undefined;
  /** What tells the rows apart, for checkboxes and actions: a property, a list of them, or a function. The default is `id`. */
  declare rowKey: RowKey<Row> | undefined;

  override run(): WidgetResult | Promise<WidgetResult> {
    const declared = listedFields<GridColumn<Row>>(this, ['columns', this.columns], 'column', COLUMN_KEYS);
    for (const { field, slot } of declared ?? []) checkColumn(field, slot?.content.isEmpty === false);
    const fields = declared?.map(({ field }) => field) ?? [];
    const sortKeys = fields.flatMap((field) => sortKeyOf(field) ?? []);
    const name = typeof this.caption === 'string' ? this.caption : undefined;
    const model = this.#model();

    return andThen(model && loadFilters(this, model, fields), (filters) =>
      andThen(this.loadPage(sortKeys, name, filters?.query), (page) => {
        const [first] = page.rows;
        const columns = (declared ?? fieldsOf(first)).map((listed) => {
          const column: GridColumn<Row> = listed.field;
          const key = declared && sortKeyOf(column);
          const { label, print } = column.type
            ? typedColumn(this, column)
            : {
                label: this.#labelOf(column, first, model),
                print: fieldPrinter(listed, listed.slot ? 'slot:column' : 'columns', this),
              };
          const sortLink = key === undefined ? undefined : this.sortLink(key, page);
          return { ...column, label, sortLink, print, attributesOf: perRow(column.attributes) };
        });
        const rowAttributesOf = perRow(this.rowAttributes);
        // A class that extends this one may have a row of filters of its own.
        const filterRow = filters === undefined && 'filterRow' in this ? this.filterRow : filters?.row;
        return this.render('grid-view', { ...page, columns, rowAttributesOf, filterRow });
      }),
    );
  }

  #model(): Model | undefined {
    const { filterModel } = addedProps(this as GridView);
    if (filterModel instanceof Model) return filterModel;
    // A class that extends this one may store something else under the name, without declaring it.
    if (!filterModel || this.constructor !== GridView) return undefined;
    throw refuse('filterModel', 'an instance of a class that extends Model', filterModel);
  }

  /** Where the rows have no labels of their own, the filter model's name the columns. */
  #labelOf(column: GridColumn<Row>, row: Row | undefined, model: Model | undefined): unknown {
    const { label, attribute } = column;
    const isNamed = label != null || attribute === undefined || 'getAttributeLabel' in Object(row);
    return isNamed || !model ? labelOf(column, row) : this.context.t(model.getAttributeLabel(attribute));
  }
}

const addedProps = addProps(GridView as { prototype: GridView }, ['filterModel', 'filterParam', 'rowKey']);

function sortKeyOf({ type, sort, attribute }: Pick<GridColumn, 'type' | 'sort' | 'attribute'>): string | undefined {
  return typeof sort === 'string' ? sort : sort === false || type ? undefined : attribute;
}
