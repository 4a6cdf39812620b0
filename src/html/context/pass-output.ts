import { SPECIAL } from '../elements.js';
import { findSyntax } from '../escapers/built-url.js';
import type { EscapingRules } from '../rules.js';
import type { OutputFlow } from './flow.js';
import { isOnly, outlineOf } from './forms.js';
import { passOutputInCode } from './nonce.js';
import type { Reader } from './reader.js';
import { readScript } from './script-lexer.js';
import { Span } from './span.js';
import { type Content, inValue, type State, TEXT, UNKNOWN } from './state.js';
import { readStyle } from './style-lexer.js';
import { afterUrlValue } from './url-lexer.js';

const SCHEME_UNDECIDED = ['scheme', 'open', 'data'];

/** How an output finds the markup, and each state in which it may leave it. */
export interface Passage {
  state: State;
  after: State[];
}

/** Follows a path through an output. What a raw output prints is taken to leave the markup as a value would. */
export function passOutput(reader: Reader, output: OutputFlow, rules: EscapingRules): Passage {
  const { state, after } = pass(reader, output, rules);
  if (isAssetUrl(state)) reader.trail.undecided ??= new Span();
  const origin = passOutputInCode(state, output, reader.trail);
  return { state, after: origin === null ? after : after.map((next) => ({ ...next, origin })) };
}

/** Whether an output here starts the URL of a file that an `integrity` attribute can vouch for. */
export function isAssetUrl({ element, attribute, content }: State): boolean {
  const isUrl = element === 'script' ? attribute === 'src' : element === 'link' && attribute === 'href';
  return isUrl && content.kind === 'url' && content.phase === 'start';
}

function pass(reader: Reader, output: OutputFlow, rules: EscapingRules): Passage {
  switch (reader.state.mode) {
    case 'tagOpen':
    case 'endTagOpen':
      if (reader.state.inside === 'title') {
        return {
          state: reader.state,
          after: [reader.state, { ...TEXT, foreign: reader.state.foreign, inside: 'title' }],
        };
      }
      reader.enter('tagName');
      return passInTag(reader, output, rules);
    case 'tagName':
    case 'attributeName':
    case 'beforeAttribute':
    case 'afterAttributeName':
    case 'selfClosing':
      return passInTag(reader, output, rules);
    case 'beforeValue':
      reader.enter('unquoted');
      return passInContent(reader, output);
    default:
      return passInContent(reader, output);
  }
}

function passInTag(reader: Reader, output: OutputFlow, rules: EscapingRules): Passage {
  const { state, trail } = reader;
  const { mode, element } = state;
  const inName = mode === 'tagName' || mode === 'attributeName';
  // What is printed here could hold a `type` or an `http-equiv`. `$attrs` can be told to give way to a later `type`.
  if (element === 'script' && (!output.raw || output.call === '$attrs')) trail.undecided ??= new Span();
  else if (element === 'script' || element === 'meta') state.setting ??= UNKNOWN;

  const named = mode !== 'tagName' || element !== '' || state.dynamic;
  const onlyAttributes =
    output.call === '$attrs' || (mode === 'tagName' && SPECIAL.has(element)) || endsItsAttributes(output, inName);
  if (named && (onlyAttributes || (output.raw && !inName))) {
    reader.enter('afterAttributeName');
    Object.assign(state, { attribute: UNKNOWN, dynamic: 'attributes' });
    trail.span = new Span();
    return { state: { ...state, dynamic: inName && 'attributes' }, after: [state] };
  }
  if (output.raw) return { state, after: [named ? state : { ...state, dynamic: 'name' }] };

  if (state.dynamic === 'attributes') trail.span?.facts.add('glued');
  if (!inName) reader.enter('attributeName');
  trail.span?.noteOutput(output.at);
  trail.span?.facts.add(
    mode === 'tagName' ? 'tagName' : `attributeName ${rules.typeOfPrefix(state.attribute)} ${element}`,
  );
  return { state, after: [{ ...state, dynamic: 'name' }] };
}

/** Whether the author's own text shows that an output is whole attributes, which no text after it continues. */
function endsItsAttributes({ raw, forms }: OutputFlow, inName: boolean): boolean {
  const outlines = (raw ? [] : (forms?.() ?? []))
    .filter((form) => form.length > 0 && !isOnly(form, 'falsy', 'scalar'))
    .map(outlineOf);
  return outlines.length > 0 && outlines.every((text) => /\S\s+$|["']$/.test(text) && (!inName || /^\s/.test(text)));
}

/** Whether the author's own text in an output may end a URL's path. */
function mayStartQuery(content: Content, { raw, forms }: OutputFlow): boolean {
  if (raw || content.kind !== 'url' || !['root', 'hollow', 'path'].includes(content.phase)) return false;
  return forms?.().some((form) => findSyntax(outlineOf(form), 'path') !== -1) ?? false;
}

function passInContent(reader: Reader, output: OutputFlow): Passage {
  const before = { ...reader.state };
  if (inValue(before)) reader.settleTail();
  const { content } = reader.state;
  const { span } = reader.trail;
  if (!output.raw) {
    span?.noteOutput(output.at);
    if (content.kind === 'url') {
      // A value could also complete an entity for the colon.
      const early = [content, before.content].some((url) => url.kind === 'url' && SCHEME_UNDECIDED.includes(url.phase));
      if (early) span?.facts.add(`judge ${content.type}`);
      if (content.phase === 'hollow') span?.facts.add('valuesAtRoot');
    }
    if (content.kind === 'question' && content.seen !== '') span?.facts.add('judge question');
  }
  const after = afterValue(content).map((next): State => ({ ...before, content: next, tail: '' }));
  if (content.kind === 'url' && mayStartQuery(content, output))
    after.push({ ...before, content: { ...content, phase: 'query' }, tail: '' });
  const neverEmpty =
    (content.kind === 'script' && content.mode === 'code') || (before.mode === 'comment' && !output.raw);
  if (before.tail !== '' && !neverEmpty) after.push(before);
  return { state: { ...before, content }, after };
}

function afterValue(content: Content): Content[] {
  switch (content.kind) {
    case 'script':
      return content.mode === 'code' ? [readScript(content, ' 0 ')] : [content, readScript(content, '0')];
    case 'style':
      if (content.url !== null) return afterUrlValue(content.url).map((url) => ({ ...content, url, pending: '' }));
      return [content, readStyle(content, '0')];
    case 'url':
      return afterUrlValue(content);
    case 'question':
      return [{ ...content, seen: null }];
    case 'setting':
      return [{ ...content, text: UNKNOWN }];
    default:
      return [content];
  }
}
