import { Attributes, type HostTag } from '../attributes.js';
import { SPECIAL, words } from '../elements.js';
import { errors } from '../errors.js';
import { toText } from '../escape-text.js';
import { type Escaper, toHtml } from '../output.js';
import type { AttributeType, EscapingRules } from '../rules.js';

/** Attributes that decide how the rest of their element is read. */
const DECISIVE = words('script>type meta>http-equiv meta>content');

/** The static start of the name that an output continues. */
export interface Stem {
  /** `closed` is a name that no value may continue. */
  of: 'tag' | 'attribute' | 'closed';
  text: string;
  element: string;
}

function show(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

export function checkTagName(name: string): string {
  if (/^[a-z][a-z\d-]*$/i.test(name) && !SPECIAL.has(name.toLowerCase())) return name;
  throw errors.MULLION_BAD_TAG_NAME(show(name));
}

/** Lets through a name whose value is of the type that the template was compiled for. */
export function checkAttributeName(name: string, element: string, type: AttributeType, rules: EscapingRules): string {
  const lower = name.toLowerCase();
  const fits = rules.typeOf(element, lower) === type && !DECISIVE.has(`${element}>${lower}`);
  if (fits && /^[\w:@][\w:.-]*$/.test(name)) return name;
  throw errors.MULLION_BAD_ATTRIBUTE(show(name));
}

/** For a piece of a name that is checked once it is whole. */
export function escapeNamePart(of: 'tag' | 'attribute'): Escaper {
  return (value) => {
    if (value instanceof Attributes) throw errors.MULLION_JOINED_ATTRIBUTES();
    const text = toText(value);
    if (/^[\w:.-]*$/.test(text)) return text;
    throw of === 'tag' ? errors.MULLION_BAD_TAG_NAME(show(text)) : errors.MULLION_BAD_ATTRIBUTE(show(text));
  };
}

/** For a place in a tag that no name or `=` follows: it takes `$attrs`, a harmless name, or the rest of a stem. */
export function escapeInTag(stems: Stem[], host: HostTag, rules: EscapingRules): Escaper {
  const needsName = stems.some((stem) => stem.of === 'tag' && stem.text === '');
  const escape: Escaper = (value, report) => {
    if (value instanceof Attributes && !needsName) return value.printOn(host, report);
    // So that `on && 'selected'` works.
    const text = value === false ? '' : toText(value);
    const name = text.trim();
    const apart = name === '' || /^\s/.test(text);
    if (apart && needsName) checkTagName(text);
    if (name === '') return text === '' ? '' : ' ';
    for (const stem of stems) {
      if (apart) checkAttributeName(name, stem.element, 'text', rules);
      else if (stem.of === 'tag') checkTagName(stem.text + name);
      else if (stem.of === 'attribute') checkAttributeName(stem.text + name, stem.element, 'text', rules);
      else throw errors.MULLION_BAD_ATTRIBUTE(`${show(text)}, with no space before it,`);
    }
    return (apart ? ' ' : '') + name + (text.endsWith(name) ? '' : ' ');
  };
  if (!needsName && host.element === '') forOrdinaryTags.add(escape);
  return escape;
}

const forOrdinaryTags = new WeakSet<Escaper>();

/** Whether an escaper prints attributes one after another, each as it would print it alone. */
export function takesAttributes(escape: Escaper): boolean {
  return forOrdinaryTags.has(escape);
}

/** For `<%~ %>` in a tag, where the result of `$attrs` still learns its element and reports what it blocked. */
export function trustInTag(host: HostTag): Escaper {
  return (value, report) =>
    value instanceof Attributes ? value.printOn(host, report) : toHtml(value, undefined, toText).toString();
}
