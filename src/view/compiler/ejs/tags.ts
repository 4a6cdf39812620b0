import { errors as htmlErrors } from '../../../html/errors.js';
import { at, errors } from '../errors.js';
import { MAX_TAGS } from '../limits.js';
import type { CodeTag } from '../widget-tags/read-tag.js';

/** Every mark that means something to EJS. Where two start at one place, the first wins. */
export const MARKS = /<%%|%%>|<%[=_#-]?|[-_]?%>/g;

/** EJS's signs, as Eta spells them. */
const SIGNS: Record<string, string> = { '<%=': '=', '<%-': '~', '<%_': '_' };

/** Finds the tags of a `.ejs` view. As in EJS, a tag ends at the next mark, even inside a string. */
export function findEjsTags(source: string): CodeTag[] {
  const tags: CodeTag[] = [];
  const marks = source.matchAll(MARKS);
  for (const { 0: opener, index: start } of marks) {
    if (opener === '<%%' || !opener.startsWith('<')) continue;
    if (tags.length === MAX_TAGS) throw at(htmlErrors.MULLION_TEMPLATE_TOO_LARGE('too many tags', MAX_TAGS), start);
    const closer = marks.next().value;
    if (closer === undefined || closer[0].includes('%%') || closer[0].startsWith('<'))
      throw at(errors.MULLION_UNCLOSED('tag', '%>'), start);
    const codeStart = closer.index - source.slice(start + opener.length, closer.index).trimStart().length;
    const tag = { start, codeStart, end: closer.index + closer[0].length, signs: SIGNS[opener] ?? '' };
    tags.push(
      opener === '<%#' ? { ...tag, codeEnd: codeStart, noteEnd: closer.index } : { ...tag, codeEnd: closer.index },
    );
  }
  return tags;
}
