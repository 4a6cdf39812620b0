import { andThen, isThenable, type MaybePromise } from '../../core/maybe-promise.js';
import type { Format, Formatter } from '../../i18n/formatter.js';
import { labelFromName } from '../../model/attributes.js';
import { pathReader } from '../data/read-path.js';
import type { Slot, Widget } from '../widget.js';
import { type ItemList, readItems } from './check-props.js';
import { errors } from './errors.js';
import { slotItems } from './slot-items.js';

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
function expandField<Row>(short: string): Field<Row> {
  const [attribute, format, ...label] = short.split(':');
  return { attribute, format: (format || undefined) as Format | undefined, label: label.join(':') || undefined };
}

/** A field, and the slot that it was written as, if it was. */
export interface ListedField<Item> {
  field: Item;
  slot?: Slot;
}

/** The fields in a list prop, and then those of a repeated slot. Undefined if the widget was given neither. */
export function listedFields<Item extends Field<never>>(
  widget: Widget,
  [prop, list]: [name: string, list: ItemList<Item> | undefined],
  slotName: string,
  keys: readonly (keyof Item & string)[],
): ListedField<Item>[] | undefined {
  if (!list && widget.slots[slotName] === undefined) return undefined;
  return [
    ...readItems(prop, list || [], keys, (short) => expandField(short) as Item).map((field) => ({ field })),
    ...slotItems<Item>(widget, slotName, keys).map(({ item, slot }) => ({ field: item, slot })),
  ];
}

/** The fields of a row for which none were listed. */
export function fieldsOf<Row>(row: Row | undefined): ListedField<Field<Row>>[] {
  const isShown = ([, value]: [string, unknown]): boolean => typeof value !== 'function';
  const entries = typeof row === 'object' && row !== null ? Object.entries(row) : [];
  return entries.filter(isShown).map(([attribute]) => ({ field: { attribute } }));
}

export function labelOf({ label, attribute }: Pick<Field<never>, 'label' | 'attribute'>, row: unknown): unknown {
  if (label != null || attribute === undefined) return label;
  const model = row as { getAttributeLabel?: (name: string) => string } | undefined;
  return typeof model?.getAttributeLabel === 'function' ? model.getAttributeLabel(attribute) : labelFromName(attribute);
}

/** A function that gives what is printed for a field of a row. The body of its `slot`, if any, prints the value. */
export function fieldPrinter<Row>(
  { field, slot }: ListedField<Field<Row>>,
  prop: string,
  widget: Widget,
): (row: Row, index: number) => MaybePromise<unknown> {
  const { attribute, value, view, format } = field;
  const body = slot?.content.isEmpty === false ? slot : undefined;
  if (value == null ? attribute == null && view == null && body === undefined : typeof value !== 'function') {
    const needs = `an "attribute", a "view", ${slot ? 'a body, ' : ''}or a function as "value"`;
    throw errors.MULLION_BAD_PROP(prop, `has an item that needs ${needs}.`);
  }
  if (body !== undefined && view != null)
    throw errors.MULLION_BAD_PROP(prop, 'has an item with both a "view" and a body. Keep one of them.');
  const read = value ?? (attribute == null ? () => undefined : pathReader(attribute));
  const formatter = widget.context.format;
  const show = (known: unknown): unknown => (format == null ? byType(known, formatter) : formatter(known, format));
  if (view == null && body === undefined) return (row, index) => andThen(read(row, index), show);
  return (row, index) =>
    inTurn(widget, read(row, index), (known) => {
      const data = { row, index, value: format == null ? known : show(known) };
      return body === undefined ? widget.renderInCaller(view!, data) : body.render(data);
    });
}

const turns = new WeakMap<Widget, Promise<unknown>>();

/** As `andThen`, but in the order of the calls. Widgets in a cell take their ids in the order that the cells render. */
function inTurn(widget: Widget, value: unknown, render: (known: unknown) => unknown): unknown {
  if (!isThenable(value)) return render(value);
  const own = Promise.resolve(value);
  const turn = Promise.allSettled([turns.get(widget), own]);
  turns.set(
    widget,
    turn.then(() => undefined),
  );
  return turn.then(([, outcome]) => (outcome.status === 'fulfilled' ? render(outcome.value) : own));
}

/** Numbers are left alone, since an id or a year must not get separators. */
function byType(value: unknown, format: Formatter): unknown {
  if (typeof value === 'boolean') return format.boolean(value);
  if (value instanceof Date) return format.dateTime(value);
  return Array.isArray(value) && value.every((item) => typeof item !== 'object') ? value.join(', ') : value;
}
