import { words } from '../../../html/elements.js';

/** Elements that start and end a line, so that white space beside their tags does not show. */
export const BLOCKS = words(`address article aside blockquote body br caption center col colgroup dd details div dl dt
  fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 head header hgroup hr html legend li main menu nav ol
  optgroup option p pre search section table tbody td tfoot th thead tr ul`);

/** Elements that take no room, so that the text before one meets the text after it. */
export const UNSEEN = words('base link meta script style title');

/** Elements that show their white space. An empty name is computed, and may be any of them. */
export const PREFORMATTED = new Set([...words('pre listing textarea'), '']);

const ENDS_PARAGRAPH = words(`address article aside blockquote center dd details dialog div dl dt fieldset figcaption
  figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr li main menu nav ol p pre search section summary table td th
  tr ul`);
const ROW_GROUPS = 'tbody tfoot thead';

/** For each element whose end tag may be left out, the start tags that end it. */
export const ENDED_BY = new Map([
  ['p', ENDS_PARAGRAPH],
  ['li', words('li')],
  ['dt', words('dd dt')],
  ['dd', words('dd dt')],
  ['rp', words('rp rt')],
  ['rt', words('rp rt')],
  ['option', words('hr optgroup option')],
  ['optgroup', words('hr optgroup')],
  ['td', words(`td th tr ${ROW_GROUPS}`)],
  ['th', words(`td th tr ${ROW_GROUPS}`)],
  ['tr', words(`tr ${ROW_GROUPS}`)],
  ['thead', words(ROW_GROUPS)],
  ['tbody', words(ROW_GROUPS)],
  ['tfoot', words(ROW_GROUPS)],
  ['caption', words(`col colgroup tr ${ROW_GROUPS}`)],
  ['colgroup', words(`colgroup tr ${ROW_GROUPS}`)],
  ['head', words('body')],
]);
