import { MullionError } from '../../core/errors.js';
import { BuiltString, type Piece } from '../built-string.js';
import { SPECIAL } from '../elements.js';
import { listsAttributes, readAttributes } from '../escapers/built-attributes.js';
import { escapeInTag, escapeNamePart, type Stem, trustInTag } from '../escapers/names.js';
import type { Escaper } from '../output.js';
import { type Form, has, hasOwnText, outlineOf } from './forms.js';
import type { OutputSite } from './output-site.js';
import { type State, UNKNOWN } from './state.js';

export function chooseTagEscaper(site: OutputSite): Escaper {
  const escape = escaperFor(site);
  if (site.output.raw) return escape;
  const takesAttributes = !site.facts.has('glued') || site.states.every(({ attribute }) => attribute === UNKNOWN);
  const readsPieces = takesAttributes && site.forms().some((form) => listsAttributes(outlineOf(form)));
  const chosen = readsPieces ? withOwnAttributes(escape, site) : escape;
  for (const form of site.forms()) if (hasOwnText(form) && !has(form, 'more')) tryOut(chosen, form, site);
  return chosen;
}

/** Also takes whole attributes that the author wrote in string literals, as in `on ? 'aria-current=page' : ''`. */
function withOwnAttributes(escape: Escaper, { states, rules, before }: OutputSite): Escaper {
  const standsFree = states.map(stemOf).every(({ of, text }) => of === 'attribute' && text === '');
  const followsSpace = before().every((text) => /\s$/.test(text));
  const escapeBuilt: Escaper = (value, report) => {
    if (!(value instanceof BuiltString)) return escape(value, report);
    const { outline, text } = value;
    const isApart = /^\s/.test(outline);
    if (!listsAttributes(outline) || !(standsFree || isApart)) return escape(text, report);
    const markup = escape(readAttributes(value, states[0]!.element, rules, report), report);
    const end = /\s$/.test(outline) && !markup.endsWith(' ') ? ' ' : '';
    return (followsSpace && !isApart ? markup.trimStart() : markup) + end;
  };
  return Object.assign(escapeBuilt, { readsPieces: true });
}

/** Notes now what would fail only when its branch is taken. */
function tryOut(escape: Escaper, form: Form, { note }: OutputSite): void {
  const pieces = form.map((part): Piece =>
    typeof part === 'string' ? { kind: 'own', value: part } : { kind: 'value', value: 'x' },
  );
  const text = pieces.map(({ value }) => value).join('');
  try {
    escape(escape.readsPieces ? new BuiltString(text, pieces) : text, () => {});
  } catch (error) {
    if (!(error instanceof MullionError)) throw error;
    note(error);
  }
}

function escaperFor({ output, states, facts, rules }: OutputSite): Escaper {
  const element = states.find((state) => SPECIAL.has(state.element))?.element ?? '';
  const host = { element, hasType: facts.has('typeFollows') };
  if (output.raw && output.call !== '$attrs') return trustInTag(host);
  const escape = output.raw ? trustInTag(host) : escapeInTag(states.map(stemOf), host, rules);
  if (!facts.has('glued')) return escape;
  // Whole attributes are kept apart from a name that follows them, as after a line break that was trimmed.
  if (states.every(({ attribute }) => attribute === UNKNOWN)) return (value, report) => `${escape(value, report)} `;
  return escapeNamePart(facts.has('tagName') ? 'tag' : 'attribute');
}

function stemOf({ mode, element, attribute, dynamic }: State): Stem {
  if (attribute === UNKNOWN) return { of: dynamic ? 'closed' : 'attribute', text: '', element };
  if (mode === 'tagName') return { of: dynamic ? 'closed' : 'tag', text: element, element };
  return { of: 'attribute', text: attribute, element };
}
