import { readScript, type ScriptState } from './script-lexer.js';
import { inValue, type State, UNKNOWN } from './state.js';
import type { StyleState } from './style-lexer.js';

const USE_A_VALUE = 'Print it as a value, such as const note = <%= note %>;';

/** The places where no value can be printed, each with what to do instead. */
export const REFUSED = {
  "a script's comment": `${USE_A_VALUE} or, to leave the output out, make it a template comment: <% /* note */ %>.`,
  'a regular expression':
    'Build the expression from a string: new RegExp(<%= pattern %>) in place of /<%= pattern %>/.',
  'an unfinished escape': 'A backslash or a "%" stands just before it. For a backslash itself, write two.',
  'code that is nested too deeply': `${USE_A_VALUE} at the start of the script.`,
  'a script or style inside SVG that holds a tag': 'Wrap its code in <![CDATA[ and ]]>, or write "<" as &lt;.',
  'an attribute whose name is not known': 'Write the name in the template, or use $attrs({ [name]: value }).',
  'the start of a declaration': 'Write "<!--" or "<!DOCTYPE " in full before it.',
  'the markup of a srcdoc': 'Print the inner document as one value: srcdoc="<%= include(\'frame\') %>".',
  'markup that can be read in too many ways':
    'Before this point, either a </noscript> or the like stands inside a tag or a comment, or many branches build ' +
    'one name. Close the tag first, or put spaces between the names.',
};

export type EscapeContext =
  | keyof typeof REFUSED
  | 'text'
  | "an element's plain text"
  | 'a template script'
  | 'a comment'
  | 'a declaration'
  | 'a CDATA section'
  | 'a tag'
  | 'a value'
  | 'a URL'
  | 'a trigger'
  | 'a srcdoc'
  | 'code'
  | 'a string'
  | 'CSS'
  | 'a CSS string'
  | 'a CSS comment'
  | 'a CSS URL';

export function isRefused(place: EscapeContext): place is keyof typeof REFUSED {
  return place in REFUSED;
}

/** The kind of place that a value would land in. */
export function contextOf(state: State): EscapeContext {
  switch (state.mode) {
    case 'text':
    case 'tagOpen':
    case 'endTagOpen':
      if (state.inside === 'title') return "an element's plain text";
      return state.mode === 'text' ? 'text' : 'a tag';
    case 'comment':
      return 'a comment';
    case 'cdata':
      return 'a CDATA section';
    case 'declaration':
      return 'a declaration';
    case 'declarationOpen':
    case 'commentOpen':
      return 'the start of a declaration';
    case 'lost':
      return 'markup that can be read in too many ways';
    default:
      return state.mode === 'rawText' || inValue(state) ? contextInContent(state) : 'a tag';
  }
}

function contextInContent(state: State): EscapeContext {
  const { content } = state;
  if (state.embedded === 'markup') return 'a script or style inside SVG that holds a tag';
  switch (content.kind) {
    case 'script':
      return state.tail.startsWith('%') ? 'an unfinished escape' : contextInScript(content);
    case 'style':
      return contextInStyle(content);
    case 'url':
      return 'a URL';
    case 'trigger':
      return 'a trigger';
    case 'template':
      return 'a template script';
    case 'unknown':
      return 'an attribute whose name is not known';
    case 'srcdoc': {
      const inner = content.state;
      const inert = inner.content.kind === 'plain' || (inner.element === 'img' && inner.attribute === 'src');
      const plain = inert && inner.mode !== 'unquoted' && inValue(inner);
      const harmless = inner.mode === 'text' || (plain && !['meta', 'animate', 'set'].includes(inner.element));
      return harmless ? 'a srcdoc' : 'the markup of a srcdoc';
    }
    default:
      return state.mode === 'rawText' ? "an element's plain text" : 'a value';
  }
}

function contextInScript(script: ScriptState): EscapeContext {
  if (script.pending === '\\') return 'an unfinished escape';
  // A space settles what a last "/" starts.
  switch (readScript(script, ' ').mode) {
    case 'code':
      return 'code';
    case 'regex':
    case 'regexClass':
      return 'a regular expression';
    case 'lineComment':
    case 'blockComment':
      return "a script's comment";
    case 'tooDeep':
      return 'code that is nested too deeply';
    default:
      return 'a string';
  }
}

function contextInStyle({ mode, url, pending }: StyleState): EscapeContext {
  if (pending === '\\') return 'an unfinished escape';
  if (url !== null) return 'a CSS URL';
  return mode === 'code' ? 'CSS' : mode === 'comment' ? 'a CSS comment' : 'a CSS string';
}

/** A state in words, which tell apart any two that are escaped differently. */
export function describe(state: State): string {
  const { mode, element, attribute, content } = state;
  const place = contextOf(state);
  if (place === 'a tag') {
    const part = mode === 'beforeValue' ? ` after ${attribute}=` : /^(tag|end)/.test(mode) ? ' at its name' : '';
    return `the <${state.closing ? '/' : ''}${element}> tag${part}`;
  }
  if (mode !== 'rawText' && !inValue(state)) return state.inside === 'title' ? '<title>' : place;
  const quotes = mode === 'unquoted' ? 'unquoted' : mode === 'singleQuoted' ? 'single-quoted' : 'quoted';
  const holder =
    mode === 'rawText' ? `<${element}>` : `the ${quotes} ${attribute.replace(UNKNOWN, 'unknown')} attribute`;
  if (place === 'a value' || place === "an element's plain text") return holder;
  if (content.kind === 'url') return `${URL_PARTS[content.phase] ?? 'the start'} of a URL in ${holder}`;
  const quote = 'mode' in content && content.mode.length === 1 ? ` (${content.mode})` : '';
  return `${place}${quote} in ${holder}`;
}

const URL_PARTS: Record<string, string> = {
  root: 'the root',
  hollow: 'the root',
  path: 'the path',
  query: 'the query',
};
