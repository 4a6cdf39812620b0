import { decodeHTMLAttribute } from 'entities/decode';
import { Attributes } from '../attributes.js';
import { BLANK, type BuiltString, type Piece } from '../built-string.js';
import { errors } from '../errors.js';
import { raw } from '../html.js';
import type { Report } from '../output.js';
import { type EscapingRules, urlFormOf } from '../rules.js';
import { encodeAfter } from './built-url.js';
import { attributeText } from './markup.js';
import { checkStyleValue } from './style.js';

const ATTRIBUTE = /\s*([\w:@][\w:.@-]*)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"'<>=`]+|$)))?(?:\s+|$)/gy;

/** Types in which `$attrs` takes a string for data, so that no value can be joined to the author's code. */
const CODE = new Set(['script', 'json', 'handlers', 'srcdoc', 'markup']);
/** Types in which it checks a string, and trusts what is raw. */
const CHECKED = new Set(['style', 'trigger', 'question', 'appendedQuestion', 'config', 'request']);

/** Whether the author's own text holds more than one name. */
export function listsAttributes(outline: string): boolean {
  return /=|\S\s+\S/.test(outline);
}

/** Reads the likes of `' dir=' + direction`. Only the author's own text gives names and quotes. */
export function readAttributes(
  { pieces, outline }: BuiltString,
  element: string,
  rules: EscapingRules,
  report: Report,
): Attributes {
  const values = pieces.filter(({ kind }) => kind !== 'own');
  const refuse = (): Error => errors.MULLION_BAD_ATTRIBUTE(JSON.stringify(outline.replaceAll(BLANK, '…').slice(0, 60)));
  let [next, end] = [0, 0];
  const sources = Array.from(outline.matchAll(ATTRIBUTE), ([all, name = '', ...groups]) => {
    end += all.length;
    const written = groups.find((group) => group !== undefined);
    if (written === undefined) return { [name]: true };
    const [first = '', ...others] = written.split(BLANK).map((text) => decodeHTMLAttribute(text));
    const type = rules.typeOf(element, name.toLowerCase());
    if (others.length === 0) return { [name]: CODE.has(type) || CHECKED.has(type) ? raw(first) : first };
    if (CODE.has(type)) throw refuse();
    let [text, own] = [first, first];
    const fit = (piece: Piece): string => {
      if (own !== '' && urlFormOf(type) === 'url') return encodeAfter(text === own ? own : BLANK + own, piece);
      const value = attributeText(piece.value);
      // The whole style is checked later, when a value's declarations would pass for the author's.
      return type === 'style' && /[^\s;]\s*$/.test(own) && value.includes(';')
        ? checkStyleValue(value, rules, report)
        : value;
    };
    for (const after of others) {
      text += fit(values[next++]!) + after;
      own += after;
    }
    return { [name]: text };
  });
  if (end < outline.length || next !== values.length) throw refuse();
  return new Attributes(sources, rules);
}
