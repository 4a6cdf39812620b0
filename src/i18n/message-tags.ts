import type { Html } from '../html/html.js';
import { toText } from '../html/escape-text.js';
import { isMarkup, joinWords } from '../html/phrase.js';
import { errors } from './errors.js';

const TAG = /(<\/?[\w-]+>|<[\w-]+ ?\/>)/;
/** A translator may leave out the slash of these. */
const NEVER_CLOSED = /^(?:br|hr|wbr)$/;

/** Something like `<a>`, `</a>` or `<br/>` in a message's own text. It is a tag only if the call gives a function for it. */
export class MessageTag {
  readonly name: string;

  constructor(readonly text: string) {
    this.name = text.replace(/[</ >]/g, '');
  }
}

export function hasTags(text: string): boolean {
  return TAG.test(text);
}

export function splitAtTags(text: string): (string | MessageTag)[] {
  return text.split(TAG).map((piece, index) => (index % 2 === 0 ? piece : new MessageTag(piece)));
}

/** Joins a message's text, values and tags. `origin` names the message in errors. */
export function applyTags(items: unknown[], params: Readonly<Record<string, unknown>>, origin: string): string | Html {
  const open: { name: string; outer: unknown[] }[] = [];
  let words: unknown[] = [];
  let isTagged = false;
  for (const item of items) {
    const render = item instanceof MessageTag && Object.hasOwn(params, item.name) && params[item.name];
    if (!(item instanceof MessageTag) || typeof render !== 'function') {
      words.push(item instanceof MessageTag ? item.text : item);
      continue;
    }
    const { name, text } = item;
    isTagged = true;
    let content: string | Html = '';
    if (text.startsWith('</')) {
      const start = open.pop();
      if (start?.name !== name) throw errors.MULLION_BAD_MESSAGE(origin, unpaired(start?.name, name));
      content = joinWords(words, true);
      words = start.outer;
    } else if (!text.endsWith('/>') && !NEVER_CLOSED.test(name)) {
      open.push({ name, outer: words });
      words = [];
      continue;
    }
    const result = (render as (content: string | Html) => unknown)(content);
    words.push(isMarkup(result) ? result : toText(result));
  }
  if (open.length > 0) throw errors.MULLION_BAD_MESSAGE(origin, unpaired(open.at(-1)!.name, ''));
  return joinWords(words, isTagged);
}

function unpaired(start: string | undefined, end: string): string {
  if (start !== undefined) return `its <${start}> has no </${start}> in the right place`;
  return `its </${end}> has no <${end}> before it. A tag in a message takes no attributes`;
}
