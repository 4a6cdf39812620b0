import type { MullionError } from '../../core/errors.js';
import { escapeScriptString, toJson } from '../escapers/script.js';
import { type Escaper, warn } from '../output.js';
import type { OutputFlow } from './flow.js';
import { isOnly, ownText } from './forms.js';
import { isJson } from './script-forms.js';
import type { State } from './state.js';

// What scripts in EJS views count on. None of it lets a value run as code.

const NUMBERS_AND_KEYWORDS = /^(?:[\d\s,.[\]e+-]|true|false|null)+$/;

/** Whether an output is EJS's `<%- JSON.stringify(value) %>` in a script, which is escaped as JSON after all. */
export function isRawJsonInScript({ isEjs, raw, forms }: OutputFlow, { mode, content }: State): boolean {
  if (!isEjs || !raw || mode !== 'rawText' || content.kind !== 'script') return false;
  const all = forms?.() ?? [];
  const others = all.filter((form) => !isOnly(form, 'json', 'storedJson'));
  return (
    others.length < all.length &&
    others.every((form) => isOnly(form, 'scalar', 'falsy') || !/[<>&]/.test(ownText(form) ?? '<'))
  );
}

/** For an output in a line that was commented out. */
export function escapeScriptComment(states: State[]): Escaper {
  const escape = escapeScriptString(
    false,
    states.some(({ tail }) => tail !== ''),
  );
  return (value, report) => escape(value, report).replaceAll('*', '\\u002a').replaceAll('/', '\\u002f');
}

/**
 * As in EJS, a string of numbers or keywords gets no quotes, and a list that stands between brackets gets no second
 * pair. `ready` is for JSON, and `mistake` is logged if a string does get quotes.
 */
export function escapeEjsValue(escape: Escaper, ready: Escaper, inList: boolean, mistake?: MullionError): Escaper {
  return (value, report) => {
    const text = inList && Array.isArray(value) ? toJson(value).slice(1, -1) : value;
    if (inList && (text === '' || text == null)) return '';
    if (typeof text !== 'string') return escape(value, report);
    if (text !== value || (NUMBERS_AND_KEYWORDS.test(text) && isJson(inList ? `[${text}]` : text)))
      return ready(text, report);
    if (mistake !== undefined) warn(report, mistake);
    return escape(value, report);
  };
}
