import { andThen } from '../../core/maybe-promise.js';
import type { MergeProp, WidgetResult } from '../widget.js';
import { type ItemList, readItems } from './check-props.js';
import { DataWidget } from './data-widget.js';
import { expandField, type Field, FIELD_KEYS, fieldPrinter, fieldsOf, labelOf } from './fields.js';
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

  /** The default is every property of the first row, with no sorting. */
  columns: ItemList<GridColumn<Row>> | undefined = undefined;
  caption: unknown = undefined;
  tableAttributes: object = {};
  rowAttributes: RowAttributes<Row> | undefined = undefined;

  override run(): WidgetResult | Promise<WidgetResult> {
    const declared = this.columns && readItems<GridColumn<Row>>('columns', this.columns, KEYS, expandField);
    const sortKeys = declared?.flatMap((column) => sortKeyOf(column) ?? []) ?? [];
    const name = typeof this.caption === 'string' ? this.caption : undefined;
    return andThen(this.loadPage(sortKeys, name), (page) => {
      const [first] = page.rows;
      const columns = (declared ?? fieldsOf(first)).map((column: GridColumn<Row>) => {
        const key = declared && sortKeyOf(column);
        return {
          ...column,
          label: labelOf(column, first),
          sortLink: key === undefined ? undefined : this.sortLink(key, page),
          print: fieldPrinter(column, 'columns', this),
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
