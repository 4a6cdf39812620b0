import { andThen, type MaybePromise } from '../../core/maybe-promise.js';
import type { Format, Formatter } from '../../i18n/formatter.js';
import { labelFromName } from '../../model/attributes.js';
import { pathReader } from '../data/read-path.js';
import type { Widget } from '../widget.js';
import { errors } from './errors.js';

/** One labelled value of a row: a column of a `GridView`, or a line of a `DetailView`. */
export interface Field<Row> {
  /** A property of the row, or a path such as `author.name`. */
  attribute?: string;
  /** The default is the row's `getAttributeLabel`, else the attribute's name in words. */
  label?: unknown;
  /** As `$format` takes it. */
  format?: Format;
  /** Gives the value, in place of the attribute's: text, `Html`, or a promise. `index` counts across pages, from 0. */
  value?: (row: Row, index: number) => unknown;
  /** A view that prints the value. It gets `row`, `index` and `value`, and is named as from the calling template. */
  view?: string;
  visible?: unknown;
}

export const FIELD_KEYS = ['attribute', 'label', 'format', 'value', 'view'] as const;

/** `attribute:format:label`, of which the last two are optional. */
export function expandField<Row>(short: string): Field<Row> {
  const [attribute, format, ...label] = short.split(':');
  return { attribute, format: (format || undefined) as Format | undefined, label: label.join(':') || undefined };
}

/** The fields of a row for which none were listed. */
export function fieldsOf<Row>(row: Row | undefined): Field<Row>[] {
  const isShown = ([, value]: [string, unknown]): boolean => typeof value !== 'function';
  const entries = typeof row === 'object' && row !== null ? Object.entries(row) : [];
  return entries.filter(isShown).map(([attribute]) => ({ attribute }));
}

export function labelOf({ label, attribute }: Pick<Field<never>, 'label' | 'attribute'>, row: unknown): unknown {
  if (label != null || attribute === undefined) return label;
  const model = row as { getAttributeLabel?: (name: string) => string } | undefined;
  return typeof model?.getAttributeLabel === 'function' ? model.getAttributeLabel(attribute) : labelFromName(attribute);
}

/** A function that gives what is printed for a field of a row. */
export function fieldPrinter<Row>(
  field: Field<Row>,
  prop: string,
  widget: Widget,
): (row: Row, index: number) => MaybePromise<unknown> {
  const { attribute, value, view, format } = field;
  if (value == null ? attribute == null && view == null : typeof value !== 'function') {
    throw errors.MULLION_BAD_PROP(prop, 'has an item that needs an "attribute", a "view", or a function as "value".');
  }
  const read = value ?? (attribute == null ? () => undefined : pathReader(attribute));
  const formatter = widget.context.format;
  const show = (known: unknown): unknown => (format == null ? byType(known, formatter) : formatter(known, format));
  if (view == null) return (row, index) => andThen(read(row, index), show);
  return (row, index) =>
    andThen(read(row, index), (known) =>
      widget.renderInCaller(view, { row, index, value: format == null ? known : show(known) }),
    );
}

/** Numbers are left alone, since an id or a year must not get separators. */
function byType(value: unknown, format: Formatter): unknown {
  if (typeof value === 'boolean') return format.boolean(value);
  if (value instanceof Date) return format.dateTime(value);
  return Array.isArray(value) && value.every((item) => typeof item !== 'object') ? value.join(', ') : value;
}
