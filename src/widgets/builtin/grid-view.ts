import { andThen } from '../../core/maybe-promise.js';
import type { MergeProp, SlotOptions, WidgetResult } from '../widget.js';
import type { ItemList } from './check-props.js';
import { DataWidget } from './data-widget.js';
import { type Field, FIELD_KEYS, fieldPrinter, fieldsOf, labelOf, listedFields } from './fields.js';
import { mergePerRow } from './merge-options.js';

/** Attributes that are the same for every row, or a function that gives each row's. */
type RowAttributes<Row> = Record<string, unknown> | ((row: Row, index: number) => object | undefined);

export interface GridColumn<Row = unknown> extends Field<Row> {
  /** The key that the column sorts by, or `false`. The default is its attribute. */
  sort?: string | false;
  /** Whether its cells name their rows, and so are `<th>`. */
  rowHeader?: boolean;
  /** For each of its cells. */
  attributes?: RowAttributes<Row>;
  headerAttributes?: object;
  footer?: unknown;
}

const KEYS = [...FIELD_KEYS, 'sort', 'rowHeader', 'attributes', 'headerAttributes', 'footer'] as const;

/** A table of rows that visitors can sort and page through. */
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

  override run(): WidgetResult | Promise<WidgetResult> {
    const declared = listedFields<GridColumn<Row>>(this, ['columns', this.columns], 'column', KEYS);
    const sortKeys = declared?.flatMap(({ field }) => sortKeyOf(field) ?? []) ?? [];
    const name = typeof this.caption === 'string' ? this.caption : undefined;
    return andThen(this.loadPage(sortKeys, name), (page) => {
      const [first] = page.rows;
      const columns = (declared ?? fieldsOf(first)).map((listed) => {
        const column: GridColumn<Row> = listed.field;
        const key = declared && sortKeyOf(column);
        return {
          ...column,
          label: labelOf(column, first),
          sortLink: key === undefined ? undefined : this.sortLink(key, page),
          print: fieldPrinter(listed, listed.slot ? 'slot:column' : 'columns', this),
          attributesOf: perRow(column.attributes),
        };
      });
      return this.render('grid-view', { ...page, columns, rowAttributesOf: perRow(this.rowAttributes) });
    });
  }
}

function sortKeyOf({ sort, attribute }: Pick<GridColumn, 'sort' | 'attribute'>): string | undefined {
  return sort === false ? undefined : typeof sort === 'string' ? sort : attribute;
}

function perRow<Row>(attributes: RowAttributes<Row> | undefined): RowAttributes<Row> | undefined {
  return attributes == null || typeof attributes === 'function' ? attributes : () => attributes;
}
