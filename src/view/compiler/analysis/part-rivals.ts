import { errors } from '../../parts/errors.js';
import type { Token, TrimmedBreak } from '../syntax/parse.js';
import type { Names } from './scope.js';
import type { Script } from '../syntax/script.js';

/** In a template's outline, each of these stands for one tag of code. */
const [PART, ATTRS, VALUE, STATEMENT] = ['\u{e000}', '\u{e001}', '\u{e002}', '\u{e003}'];

// A statement may choose between two ways to write the attributes, so a tag that has one is passed over.
const START_TAG = new RegExp(`<[a-z][^<>${STATEMENT}]*>`, 'gi');
const QUOTED = /"[^"]*"|'[^']*'/g;
const MERGED = /\s(class|style)\s*=/i;

/**
 * Notes each element that gets its classes both from `$part` and from something beside it. A browser keeps the first of
 * two attributes of one name, so either the theme's classes or the others would be lost.
 */
export function checkPartRivals(script: Script, names: Names): void {
  if (![...names.free.keys()].some((node) => names.isPart(node))) return;
  const outline = script.tokens.map(outlineOf).join('');
  const parts = script.tokens.filter((token) => outlineOf(token) === PART);
  let [read, partsBefore] = [0, 0];
  for (const { 0: tag, index } of outline.matchAll(START_TAG)) {
    const bare = tag.replace(QUOTED, '');
    if (!bare.includes(PART)) continue;
    partsBefore += outline.slice(read, index).split(PART).length - 1;
    read = index;
    const rival = bare.includes(ATTRS) ? '$attrs' : MERGED.exec(bare)?.[1];
    const part = parts[partsBefore];
    if (rival !== undefined && part !== undefined) script.note(errors.MULLION_BESIDE_PART(rival), part.at);
  }
}

function outlineOf({ kind, text }: Token | TrimmedBreak): string {
  if (kind === 'text' || kind === 'break') return text;
  if (kind === 'code') return STATEMENT;
  if (/^\s*\$part\(/.test(text)) return PART;
  return /^\s*\$attrs\(/.test(text) && /\b(?:attributes|class|style)\b/.test(text) ? ATTRS : VALUE;
}
