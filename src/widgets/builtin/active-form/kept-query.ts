import type * as HtmlParser from 'htmlparser2';
import { onFirstUse } from '../../../core/on-first-use.js';

const htmlParser = onFirstUse<typeof HtmlParser>('htmlparser2');

const CONTROLS = ['input', 'select', 'textarea'];
/** A button is sent only when it is the one pressed. */
const BUTTONS = ['submit', 'button', 'reset', 'image'];

/**
 * The parameters of a GET form's action that none of its inputs sends. A browser replaces the action's query with the
 * form's fields, and the route may be in that query.
 */
export function keptQuery(action: string, sentNames: () => string[]): [name: string, value: string][] {
  const query = [...new URLSearchParams(/\?([^#]*)/.exec(action)?.[1])];
  if (query.length === 0) return [];
  const sent = new Set(sentNames().map((name) => name.replace(/\[\]$/, '')));
  return query.filter(([name]) => !sent.has(name) && !sent.has(name.replace(/\[\d*\]$/, '')));
}

/** The names of the inputs in a form's body that the form with this id sends. */
export function inputNames(markup: string, formId: string): string[] {
  const names: string[] = [];
  /** For each open element, whether nothing in it is sent. */
  const open: boolean[] = [];
  const { Parser } = htmlParser();
  const parser = new Parser({
    onopentag(element, { name, type = '', form = formId, disabled }) {
      const isDisabled = disabled !== undefined && (element === 'fieldset' || CONTROLS.includes(element));
      const isOff = open.at(-1) === true || isDisabled || element === 'template';
      open.push(isOff);
      if (!isOff && name && form === formId && CONTROLS.includes(element) && !BUTTONS.includes(type.toLowerCase()))
        names.push(name);
    },
    onclosetag: () => void open.pop(),
  });
  parser.end(markup);
  return names;
}
