import { andThen } from '../../../core/maybe-promise.js';
import { isPlainObject } from '../../../core/plain-data.js';
import { suggest } from '../../../core/suggest.js';
import { html } from '../../../html/template.js';
import type { Widget } from '../../widget.js';
import { errors } from '../errors.js';
import { readButtons } from './buttons.js';
import { type GridColumn, perRow, type RowKey } from './columns.js';
import { addOutsideForm } from './outside-form.js';
import { keyReader } from './row-key.js';

interface Grid<Row> extends Widget {
  rowKey: RowKey<Row> | undefined;
}

/** A column's heading and cells. An overridden view prints them as it does any other's. */
interface Printed<Row> {
  label: unknown;
  print: (row: Row, index: number) => unknown;
}

/** The options that only some columns have, by type. A column without a type is under `''`. */
const OWN_KEYS: Record<string, (keyof GridColumn)[]> = {
  '': ['attribute', 'value', 'format', 'view'],
  serial: [],
  checkbox: ['attribute', 'value', 'name', 'checkboxAttributes'],
  actions: ['buttons', 'controller'],
};

const TYPED_KEYS = Object.values(OWN_KEYS).flat();

/** Refuses an unknown type, and an option that the column's type would ignore. */
export function checkColumn(column: GridColumn<never>, hasBody: boolean): void {
  const type = column.type ?? '';
  if (typeof type !== 'string' || !Object.hasOwn(OWN_KEYS, type)) {
    const hint = suggest(String(type), Object.keys(OWN_KEYS).slice(1));
    throw errors.MULLION_BAD_PROP('columns', `has the unknown type "${type}".${hint}`);
  }
  const isStray = (key: keyof GridColumn): boolean => column[key] != null && !OWN_KEYS[type]!.includes(key);
  const key = TYPED_KEYS.find(isStray) ?? (type && column.filter ? 'filter' : undefined);
  if (key === undefined && !(type && hasBody)) return;
  const which = type ? `a column of the type "${type}"` : 'a column without a type';
  throw errors.MULLION_BAD_PROP('columns', `has ${key ? `the key "${key}"` : 'a body'}, which ${which} does not take.`);
}

export function typedColumn<Row>(grid: Grid<Row>, column: GridColumn<Row>): Printed<Row> {
  if (column.type === 'serial') return { label: column.label ?? '#', print: (_, index) => index + 1 };
  return column.type === 'checkbox' ? checkboxColumn(grid, column) : actionsColumn(grid, column);
}

function checkboxColumn<Row>(grid: Grid<Row>, column: GridColumn<Row>): Printed<Row> {
  const name = `${String(column.name ?? 'selection').replace(/\[\]$/, '')}[]`;
  const keyOf = keyReader(column.value ?? column.attribute ?? grid.rowKey ?? 'id');
  const attributesOf = perRow(column.checkboxAttributes);
  const print = (row: Row, index: number): unknown =>
    andThen(keyOf(row, index), (key) => {
      const value = isPlainObject(key) ? JSON.stringify(key, withoutBigint) : key;
      return grid.render('_checkbox', { box: { name, value, number: index + 1, given: attributesOf?.(row, index) } });
    });
  if (column.label != null || !grid.context.hasServer) return { label: column.label, print };
  grid.page.registerBundle('mullion-grid');
  return { label: html`${grid.render('_select-all', { selectionName: name })}`, print };
}

function actionsColumn<Row>(grid: Grid<Row>, column: GridColumn<Row>): Printed<Row> {
  const { page, context } = grid;
  const buttons = readButtons(grid, column, keyReader(grid.rowKey ?? 'id'));
  const sendForm = `${grid.id}-send`;
  const label = column.label ?? context.t('mullion', 'Actions');
  const print = (row: Row, index: number): unknown =>
    grid.render('_actions', { buttons: buttons.flatMap((button) => button.show(row, index) ?? []), sendForm });
  if (!context.hasServer) return { label, print };
  // Even with no rows, since some may arrive in place.
  page.registerBundle('mullion-grid');
  if (!buttons.some(({ sends }) => sends)) return { label, print };
  page.registerCsrfMeta();
  const hiddenFields: [string, unknown][] = page.csrfToken === undefined ? [] : [['_csrf', page.csrfToken]];
  const added = addOutsideForm(grid, { id: sendForm, method: 'post', hiddenFields });
  return { label: andThen(added, () => label), print };
}

function withoutBigint(_: string, value: unknown): unknown {
  return typeof value === 'bigint' ? String(value) : value;
}
