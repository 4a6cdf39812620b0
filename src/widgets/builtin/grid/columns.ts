import type { UrlValue } from '../../../core/url-values.js';
import type { Choices } from '../../../html/tags/choices.js';
import type { FieldOptions } from '../active-form/options.js';
import { type Field, FIELD_KEYS } from '../fields.js';

/** Attributes that are the same for every row, or a function that gives each row's. */
export type RowAttributes<Row> = Record<string, unknown> | ((row: Row, index: number) => object | undefined);

/** A property of the row, a list of them, or a function that gives a value or an object of values. */
export type RowKey<Row> = string | readonly string[] | ((row: Row, index: number) => unknown);

export interface FilterOptions extends Pick<
  FieldOptions,
  'type' | 'label' | 'hint' | 'choices' | 'prompt' | 'attributes' | 'input'
> {
  /** The filter model's attribute. The default is the column's. */
  attribute?: string;
  /** For the cell round the input. */
  fieldAttributes?: Record<string, unknown>;
}

export interface GridButton<Row> {
  /** An action of the current controller, or any route. It gets the row's key. */
  action?: string;
  /** Text or `Html`, or a function that gives either. The default is the action's name in words. */
  label?: unknown;
  /** In place of the action's URL. */
  url?: UrlValue | ((row: Row, index: number) => UrlValue);
  /** The default is `post` for the action `delete`, and otherwise `get`. */
  method?: 'get' | 'post' | 'put' | 'patch' | 'delete';
  /** A question to ask first, or `false`. By default, only `delete` asks. */
  confirm?: string | false | ((row: Row, index: number) => string | false | undefined);
  attributes?: RowAttributes<Row>;
  /** A condition, or a function of the row and its index. */
  visible?: unknown;
}

export interface GridColumn<Row = unknown> extends Field<Row> {
  /** The row's number, a checkbox, or links to actions. Without a type, the column shows a value. */
  type?: 'serial' | 'checkbox' | 'actions';
  /** The key that the column sorts by, or `false`. The default is its attribute. */
  sort?: string | false;
  /** With a `filterModel`: `false` for no input, the choices of a `<select>`, or the options of a field. */
  filter?: boolean | FilterOptions | Choices;
  /** Whether its cells name their rows, and so are `<th>`. */
  rowHeader?: boolean;
  /** For each of its cells. */
  attributes?: RowAttributes<Row>;
  headerAttributes?: object;
  footer?: unknown;
  /** The name of a `checkbox` column's inputs. The default is `selection[]`. */
  name?: string;
  /** For each input of a `checkbox` column, as to tick or disable it. */
  checkboxAttributes?: RowAttributes<Row>;
  /** The links of an `actions` column. The default is `view`, `update` and `delete`. A function gives its own markup. */
  buttons?: readonly (GridButton<Row> | string | ((row: Row, index: number) => unknown) | false | null | undefined)[];
  /** The controller of an `actions` column's actions, such as `post` or `/admin/post`. The default is the current one. */
  controller?: string;
}

export const COLUMN_KEYS = [
  ...FIELD_KEYS,
  ...(['type', 'sort', 'filter', 'rowHeader', 'attributes', 'headerAttributes', 'footer'] as const),
  ...(['name', 'checkboxAttributes', 'buttons', 'controller'] as const),
];

export function perRow<Row>(
  attributes: RowAttributes<Row> | undefined,
): ((row: Row, index: number) => object | undefined) | undefined {
  return attributes == null || typeof attributes === 'function' ? attributes : () => attributes;
}
