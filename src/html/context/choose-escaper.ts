import { errors } from '../errors.js';
import { escapeText } from '../escape-text.js';
import { escapeTrigger } from '../escapers/htmx.js';
import * as markup from '../escapers/markup.js';
import { judgeValue } from '../escapers/whole-value.js';
import type { Escaper } from '../output.js';
import { chooseClassEscaper } from './choose-class.js';
import { escapeScriptComment, isRawJsonInScript } from './choose-ejs.js';
import { chooseScriptEscaper } from './choose-script.js';
import { chooseStyleEscaper } from './choose-style.js';
import { chooseTagEscaper } from './choose-tag.js';
import { chooseUrlEscaper } from './choose-url.js';
import type { Visit } from './explore.js';
import type { OutputFlow } from './flow.js';
import { describe, isRefused, type EscapeContext, contextOf, REFUSED } from './escape-context.js';
import type { OutputSite, Surroundings } from './output-site.js';
import { inValue, type State } from './state.js';

/** For a place, the others whose escaping is safe in it too. */
const GIVES_WAY_TO: Partial<Record<EscapeContext, EscapeContext[]>> = {
  text: ["an element's plain text", 'a comment'],
  'a value': ['a URL'],
  'a template script': ['code', 'a string'],
  // The path on which a conditional <svg> is opened and never closed is not a real one.
  'a script or style inside SVG that holds a tag': [
    'code',
    'a string',
    'a template script',
    'CSS',
    'a CSS string',
    'a CSS comment',
    'a CSS URL',
  ],
};

/** The escaper that is safe however an output is reached. */
export function chooseEscaper(output: OutputFlow, visits: Visit[], around: Surroundings): 'text' | 'raw' | Escaper {
  const all = visits.map(({ landing }) => ({ state: landing, place: contextOf(landing) }));
  const facts = new Set(
    visits.flatMap(({ trail }) => [...(trail.span?.facts ?? []), ...(trail.undecided?.facts ?? [])]),
  );
  if (output.raw && !all.every(({ state }) => isRawJsonInScript(output, state))) {
    const inTag = all.every(({ place }) => place === 'a tag');
    return inTag ? chooseTagEscaper({ ...around, output, states: all.map(({ state }) => state), facts }) : 'raw';
  }

  const places = new Set(all.map(({ place }) => place));
  if (output.isEjs && places.size === 1 && places.has("a script's comment") && !all.some(({ state }) => inValue(state)))
    return escapeScriptComment(all.map(({ state }) => state));
  const kept = all.filter(({ place }) => !GIVES_WAY_TO[place]?.some((other) => places.has(other)));
  for (const { place } of kept) if (isRefused(place)) throw errors.MULLION_UNSAFE_PLACE(place, REFUSED[place]);
  const [first] = kept;
  if (first === undefined || (places.size === 1 && first.place === 'text')) return 'text';
  const odd = kept.find(({ state, place }) => place !== first.place || inValue(state) !== inValue(first.state));
  if (odd !== undefined) throw errors.MULLION_AMBIGUOUS_CONTEXT(describe(first.state), describe(odd.state));

  const site = { ...around, output, states: kept.map(({ state }) => state), facts };
  const escape = escaperFor(first.place, site);
  // After a static "&", a value such as "quot;" would make an entity. What a query allows cannot.
  const afterEntity = site.states.some(
    (state) => state.tail.startsWith('&') && !(state.content.kind === 'url' && state.content.phase === 'query'),
  );
  return afterEntity && inValue(first.state) ? markup.keptApart(escape) : escape;
}

function escaperFor(place: EscapeContext, site: OutputSite): Escaper {
  const { states } = site;
  const inAttribute = (escape: Escaper): Escaper => (states.some(inValue) ? withEntities(escape) : escape);
  switch (place) {
    case "an element's plain text": {
      const elements = new Set(states.map((state) => (state.mode === 'rawText' ? state.element : 'title')));
      return keptFromEndTag(markup.escapeInside(`(?:${[...elements].join('|')})`), states);
    }
    case 'a template script':
      return keptFromEndTag(markup.escapeTemplateScript, states);
    case 'a comment':
      // With nothing between them, a static "--" and ">" would end it.
      return states.some(({ tail }) => tail !== '')
        ? (value) => markup.escapeComment(value) || ' '
        : markup.escapeComment;
    case 'a CDATA section':
      return markup.escapeCdata;
    case 'a tag':
      return chooseTagEscaper(site);
    case 'a URL':
      return chooseUrlEscaper(site);
    case 'a trigger':
      return inAttribute(escapeTrigger);
    case 'a srcdoc': {
      const inText = states.every(({ content }) => content.kind === 'srcdoc' && content.state.mode === 'text');
      if (!inText) return inAttribute(markup.escapeAttribute);
      return states.some(({ attribute }) => attribute === 'srcdoc') ? markup.escapeSrcdoc : markup.escapeInnerHtml;
    }
    case 'code':
    case 'a string':
      return inAttribute(chooseScriptEscaper(place, site));
    case 'CSS':
    case 'a CSS string':
    case 'a CSS comment':
    case 'a CSS URL':
      return inAttribute(chooseStyleEscaper(place, site));
    default: {
      if (states.every((state) => inValue(state) && state.attribute === 'class')) return chooseClassEscaper(site);
      const startsQuestion = states.some(({ content }) => content.kind === 'question');
      if (!startsQuestion || site.facts.has('judge question')) return markup.escapeAttribute;
      const judge = judgeValue('question', site.rules);
      return (value, report) => judge(markup.escapeAttribute(value), report);
    }
  }
}

function withEntities(escape: Escaper): Escaper {
  const inAttribute: Escaper = (value, report) => escapeText(escape(value, report));
  return Object.assign(inAttribute, { readsPieces: escape.readsPieces });
}

/** After a static `<` or `</`, a value may be a name, but not one that ends the element. */
function keptFromEndTag(escape: Escaper, states: State[]): Escaper {
  if (states.some(({ mode }) => mode === 'tagOpen' || mode === 'endTagOpen')) return markup.keptApart(escape);
  const rests = states.flatMap(({ tail, element }) =>
    [`</${element}`, '<script', '<!--', '-->'].flatMap((mark) =>
      tail !== '' && mark.startsWith(tail) ? [mark.slice(tail.length)] : [],
    ),
  );
  if (rests.length === 0) return escape;
  const guarded = markup.keptApart(escape, (text) => {
    const start = text.slice(0, 12).toLowerCase();
    return rests.some((rest) => rest.startsWith(start) || start.startsWith(rest));
  });
  return rests.includes('') ? (value, report) => guarded(value, report).replace(/^\s/, '&#32;') : guarded;
}
