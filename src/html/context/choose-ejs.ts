import type { MullionError } from '../../core/errors.js';
import { escapeText, toText } from '../escape-text.js';
import { escapeScriptString, toJson } from '../escapers/script.js';
import { type Escaper, warn } from '../output.js';
import type { OutputFlow } from './flow.js';
import { has, isOnly, ownText } from './forms.js';
import type { OutputSite } from './output-site.js';
import { isJson } from './script-forms.js';
import type { State } from './state.js';

// What scripts in EJS views count on. None of it lets a value run as code.

const NUMBERS_AND_KEYWORDS = /^(?:[\d\s,.[\]e+-]|true|false|null)+$/;

/** Code that opens no string, comment or tag, so that what follows it is read as the template has it. */
const WHOLE_CODE = /^(?:[^'"`/\\<]|'[^'\\<\n]*'|"[^"\\<\n]*")*$/;
const HTML_SINK =
  /\b(?:(?:inner|outer)HTML\b|insertAdjacentHTML\b|document\.write|html\s*:)|\.(?:html|setHTML|setContent|bindPopup|append|prepend|before|after|replaceWith)\(/;
const AFTER_TAG = /<(?!script)[a-z][\w-]*(?:(?:\s[^<>]*)?>[^<'"`]*|\s+[\w-]+=[^<>]*)$/i;
const BEFORE_END_TAG = /^[^<'"`]*<\\?\/(?!script)[a-z]/i;
const IDLE_LINK = /^javascript: ?(?:void ?\(0\))?;?$/;
const CONTROLS: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

/** Whether a view's text has code that gives a string to the browser as markup. */
export function takesMarkup(text: string): boolean {
  return HTML_SINK.test(text);
}

/** As in EJS, an output whose only strings are its author's prints them as code, as `last ? '' : ','` needs. */
export function withOwnCode(escape: Escaper, { forms }: OutputSite): Escaper {
  const texts = forms().flatMap((form) => (isOnly(form, 'scalar', 'falsy') ? [] : [ownText(form)]));
  // A brace that stays open could move the end of a template literal's `${`.
  const isWhole = (text: string | undefined): boolean =>
    text !== undefined && WHOLE_CODE.test(text) && !/[{}]/.test(text.replace(/\{[^{}]*\}/g, ''));
  if (texts.length === 0 || !texts.every(isWhole)) return escape;
  return (value, report) => (typeof value === 'string' && texts.includes(value) ? value : escape(value, report));
}

/** Lets through a link that does nothing, as in `next ? url : 'javascript:void(0)'`, if it is the whole attribute. */
export function withIdleLink(escape: Escaper, { forms, before, after }: OutputSite): Escaper {
  const isMeant = forms().some((form) => IDLE_LINK.test(ownText(form) ?? ''));
  const isInside = (quote: string): boolean =>
    before().every((text) => text.endsWith(`href=${quote}`)) && after().every((text) => text.startsWith(quote));
  if (!isMeant || !['"', "'"].some(isInside)) return escape;
  const orIdle: Escaper = (value, report) =>
    typeof value === 'string' && IDLE_LINK.test(value) ? value : escape(value, report);
  return Object.assign(orIdle, { startsUrl: escape.startsUrl });
}

/**
 * For a value in a script's string. EJS's entities are all that keeps a value from becoming markup when the script
 * assigns it to `innerHTML`, so they stay wherever that may happen. Backslashes that the author adds are not doubled.
 */
export function escapeEjsString(escape: Escaper, site: OutputSite): Escaper {
  const { output, states, forms, before, after, writesMarkup } = site;
  const isCode = states.every(
    ({ mode, content }) => mode === 'rawText' && content.kind === 'script' && content.dialect !== 'json',
  );
  const isInTags = before().some((text) => AFTER_TAG.test(text)) || after().some((text) => BEFORE_END_TAG.test(text));
  const isJsonText =
    output.raw ||
    forms().some((form) => has(form, 'json', 'storedJson')) ||
    before().some((text) => /\bJSON\.parse\(\s*.$/.test(text));
  if (isCode && !isJsonText && (isInTags || writesMarkup())) {
    const inner = escape;
    escape = (value, report) => inner(escapeText(toText(value)).replaceAll('&quot;', '&#34;'), report);
  }
  if (!output.addsBackslashes || output.raw) return escape;
  const plain = (text: string): string => text.replace(/\\([\\'"`$nrt])/g, (_, sign: string) => CONTROLS[sign] ?? sign);
  return (value, report) => escape(plain(toText(value)), report);
}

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
