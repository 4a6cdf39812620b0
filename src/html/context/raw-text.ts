import { decodeHTML } from 'entities/decode';
import { readContent } from './content.js';
import { partialEntity, partialMark } from './partial-marks.js';
import type { State } from './state.js';

const NAME_END = '(?=[\\t\\n\\f\\r />])';
const endTags = new Map<string, RegExp>();
const SCRIPT_MARKS = new RegExp(`<!(?=--)|-->|</?script${NAME_END}`, 'gi');

export function endTagOf(element: string): RegExp {
  let pattern = endTags.get(element);
  if (pattern === undefined) endTags.set(element, (pattern = new RegExp(`</${element}${NAME_END}`, 'gi')));
  return pattern;
}

/**
 * Reads the content of a raw-text element from `from`, changing `state`. Gives the index after the name in its end
 * tag, or -1 if the text ends first.
 */
export function readRawText(state: State, text: string, from: number): number {
  const { element, tail } = state;
  if (element === 'plaintext') return -1;
  // There is a tail only at the start of a piece of text, so nothing is copied twice.
  const all = tail + text;
  const pattern = element === 'script' ? SCRIPT_MARKS : endTagOf(element);
  pattern.lastIndex = from;
  for (let mark = pattern.exec(all)?.[0]; mark !== undefined; mark = pattern.exec(all)?.[0]) {
    if (mark === '-->') state.hidden = 0;
    else if (mark === '<!') state.hidden ||= 1;
    else if (!mark.startsWith('</')) state.hidden &&= 2;
    else if (state.hidden === 2) state.hidden = 1;
    else return pattern.lastIndex - tail.length;
  }

  const rest = all.slice(from);
  const marks = element !== 'script' ? [] : state.hidden === 0 ? ['<!--'] : ['-->', '<script>'];
  const code = state.content.kind === 'script' || state.content.kind === 'style';
  // An SVG script decodes entities, and any view may be included inside an <svg>.
  state.tail = partialMark(rest, `</${element}>`, ...marks) || (code ? partialEntity(rest) : '');
  const more = text.slice(from);
  state.content = readContent(state.content, state.embedded ? readEmbedded(state, more) : more, () => undefined);
  return -1;
}

/** The code that a piece of an SVG script or style stands for. */
function readEmbedded(state: State, text: string): string {
  let code = '';
  for (const piece of text.split(/(<!\[CDATA\[|\]\]>)/)) {
    if (state.embedded === 'cdata') {
      if (piece === ']]>') state.embedded = 'text';
      else code += piece;
    } else if (state.embedded === 'text' && piece === '<![CDATA[') state.embedded = 'cdata';
    else if (/<[a-z/!?]/i.test(piece)) state.embedded = 'markup';
    else code += decodeHTML(piece);
  }
  return code;
}
