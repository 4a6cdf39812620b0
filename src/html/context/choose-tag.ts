import { SPECIAL } from '../elements.js';
import { escapeInTag, escapeNamePart, type Stem, trustInTag } from '../escapers/names.js';
import type { Escaper } from '../output.js';
import type { OutputSite } from './output-site.js';
import { type State, UNKNOWN } from './state.js';

export function chooseTagEscaper({ output, states, facts, rules }: OutputSite): Escaper {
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
