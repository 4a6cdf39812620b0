import { isPlainObject } from '../../../core/plain-data.js';
import type { UrlValue } from '../../../core/url-values.js';
import { labelFromName } from '../../../model/attributes.js';
import type { Widget } from '../../widget.js';
import { readItems, refuse } from '../check-props.js';
import { errors } from '../errors.js';
import { type GridButton, type GridColumn, perRow } from './columns.js';

/** What the view `_actions` gets for one button of one row: a link, or the site's own `content`. */
interface ShownButton {
  content?: unknown;
  action?: string;
  label?: unknown;
  url?: string;
  /** Undefined for GET. */
  method?: string;
  confirm?: string;
  /** Whether the grid's form may send it. Another site must not be given the visitor's token. */
  isLocal?: boolean;
  attributes?: object;
}

export interface Button<Row> {
  /** Whether it sends anything but GET. */
  sends: boolean;
  show(row: Row, index: number): ShownButton | undefined;
}

const KEYS = ['action', 'label', 'url', 'method', 'confirm', 'attributes'] as const;
const METHODS = ['get', 'post', 'put', 'patch', 'delete'];

export function readButtons<Row>(
  grid: Widget,
  { buttons = ['view', 'update', 'delete'], controller }: GridColumn<Row>,
  keyOf: (row: Row, index: number) => unknown,
): Button<Row>[] {
  if (!Array.isArray(buttons)) throw refuse('buttons', 'a list', buttons);
  return (buttons as NonNullable<GridColumn<Row>['buttons']>).flatMap((item): Button<Row>[] => {
    if (typeof item === 'function') return [{ sends: false, show: (row, index) => ({ content: item(row, index) }) }];
    const read = readItems<GridButton<Row>>('buttons', [item], KEYS, (action) => ({ action }));
    return read.map((button) => linkButton(grid, button, controller, keyOf));
  });
}

function linkButton<Row>(
  { context, page }: Widget,
  button: GridButton<Row>,
  controller: string | undefined,
  keyOf: (row: Row, index: number) => unknown,
): Button<Row> {
  const { action: route, url: given, visible } = button;
  if (route == null ? given == null || button.label == null : typeof route !== 'string')
    throw errors.MULLION_BAD_PROP('buttons', 'has an item that needs an "action", or a "url" and a "label".');
  const action = route?.split('/').at(-1);
  const method = String(button.method ?? (action === 'delete' ? 'post' : 'get')).toLowerCase();
  if (!METHODS.includes(method)) throw refuse('buttons.method', `one of ${METHODS.join(', ')}`, button.method);
  const label = button.label ?? labelOf(context, action!);
  const confirm = button.confirm ?? (action === 'delete' && context.t('mullion', 'Delete this item?'));
  const attributesOf = perRow(button.attributes);

  const urlOf = (row: Row, index: number): string => {
    if (given != null) return page.resolveUrl(forRow(given, row, index) as UrlValue);
    const key = keyOf(row, index);
    const full = controller == null || route!.includes('/') ? route! : `${controller}/${route}`;
    return context.url(full, isPlainObject(key) ? key : { id: key });
  };
  const show = (row: Row, index: number): ShownButton | undefined => {
    if (typeof visible === 'function' && !forRow(visible, row, index)) return undefined;
    const url = urlOf(row, index);
    return {
      action,
      label: forRow(label, row, index),
      url,
      method: method === 'get' ? undefined : method,
      confirm: (forRow(confirm, row, index) as string | false) || undefined,
      isLocal: /^\/(?![/\\\s])/.test(url),
      attributes: attributesOf?.(row, index),
    };
  };
  return { sends: method !== 'get', show };
}

function forRow(option: unknown, ...row: [row: unknown, index: number]): unknown {
  return typeof option === 'function' ? (option as (...row: unknown[]) => unknown)(...row) : option;
}

function labelOf(context: Widget['context'], action: string): string {
  if (action === 'view') return context.t('mullion', 'View');
  if (action === 'update') return context.t('mullion', 'Update');
  return action === 'delete' ? context.t('mullion', 'Delete') : context.t(labelFromName(action));
}
