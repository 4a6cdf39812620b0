import { toText } from '../escape-text.js';
import type { Escaper } from '../output.js';

// Without "<", ">" and "&" a value reads the same in an HTML script and in an SVG one, which decodes entities.
const IN_JSON = /[<>&\u2028\u2029]/g;
// A last "-" or "]" could join static text in making "-->" or "]]>".
const IN_STRING = /[\\"'`<>&\p{Cc}\p{Cs}\u2028\u2029]|[-\]]$/gu;
const IN_TEMPLATE = new RegExp(`[$\\{]|${IN_STRING.source}`, 'gu');

/** What htmx cuts a list of triggers at, even inside a string. */
export const TRIGGER_SIGNS = /[[\];]/g;

const SHORT: Record<string, string> = { '\\': '\\\\', '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** Only escapes that JSON has too. */
function escapeCharacter(character: string): string {
  return SHORT[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

export function toJson(value: unknown): string {
  return typeof value === 'bigint' ? String(value) : (JSON.stringify(value) ?? 'null');
}

export interface ValuePlace {
  /** The reader is a JSON parser. */
  json?: boolean;
  /** The value is the result of `JSON.stringify`. */
  stringified?: boolean;
  /** The static text ends in a sign that the value could join, as `-` would join `-1`. */
  afterSign?: boolean;
}

/** For a place where an expression may stand. */
export function escapeScriptValue({ json, stringified, afterSign }: ValuePlace): Escaper {
  return (value) => {
    let code = stringified && typeof value === 'string' && value !== '' ? value : toJson(value);
    code = code.replace(IN_JSON, escapeCharacter);
    // In an object literal, unlike in JSON, this key would set the prototype.
    if (!json && code.includes('"__proto__"')) code = code.replace(/([{,]\s*)"__proto__":/g, '$1["__proto__"]:');
    return afterSign && /^[-a-z]/.test(code) ? ` ${code}` : code;
  };
}

/** Also escapes, inside strings, the characters that something looks for before the code is run. */
export function hideInStrings(escape: Escaper, characters: RegExp, inString: boolean): Escaper {
  const hide = (text: string): string => text.replace(characters, escapeCharacter);
  if (inString) return (value, report) => hide(escape(value, report));
  return (value, report) => escape(value, report).replace(/"[^"\\]*(?:\\.[^"\\]*)*"/g, hide);
}

/** For all of `hx-vals` and its like, where a string may already be the JSON of an object. */
export const escapeJsonObject: Escaper = (value, report) =>
  (typeof value === 'string' && isJsonObject(value) ? readyJson : anyJson)(value, report);

const readyJson = escapeScriptValue({ json: true, stringified: true });
const anyJson = escapeScriptValue({ json: true });

function isJsonObject(text: string): boolean {
  try {
    return text.startsWith('{') && Boolean(JSON.parse(text));
  } catch {
    return false;
  }
}

/** For the rest of a name, as in `form.` or `chart_`. What cannot be one is left to `otherwise`. */
export function escapeScriptName(otherwise: Escaper): Escaper {
  return (value, report) => (typeof value === 'string' && /^\w*$/.test(value) ? value : otherwise(value, report));
}

/** For a string or a template literal. `keepApart` keeps the value from continuing static text such as `<` or `&`. */
export function escapeScriptString(template: boolean, keepApart: boolean): Escaper {
  const special = template ? IN_TEMPLATE : IN_STRING;
  return (value) => {
    const text = toText(value).replace(special, escapeCharacter);
    return keepApart ? text.replace(/^[\w#;/! -]/, escapeCharacter) : text;
  };
}
