import { type Edit, type ParsedTemplate, type Range, rangeAt, rangeFrom } from '../parsed-template.js';
import { isSameProgram } from '../same-program.js';
import { type EdgesOf, Hiding } from './hiding.js';
import type { Outline } from './outline.js';
import { Paths } from './paths.js';
import type { Gap, Piece } from './pieces.js';

// Lines are never joined or split, so only the white space at their ends changes. One run of white space shows as any
// other does. But trimming may leave nothing of a gap, and indenting that gap makes a space where there was none. Such
// a change is made only if, on every path, what comes before the gap hides it, or what comes after it does.

interface Change extends Edit {
  gap: Gap;
}

/** Code before which the compiler drops white space, since no statement can stand there. */
const CONTINUES = /(?:else|catch|finally|case|default)\b/y;

/** The template with its lines indented, as far as that is sure not to show. */
export function indentMarkup(
  template: ParsedTemplate,
  outline: Outline,
  unit: string,
  edgesOf: EdgesOf,
): ParsedTemplate {
  if (outline.isInDoubt) return template;
  const { pieces, levels } = outline;
  const paths = new Paths(template, pieces);
  const changes = [...levels]
    .filter(([gap]) => rangeAt(pieces, gap.start)?.kind !== 'gap' || paths.placed.has(gap) || isDropped(template, gap))
    .map(([gap, level]) => ({ ...gap, gap, text: tidy(template.text, gap, unit.repeat(level)) }));
  const trial = template.edited(changes);
  if (trial === undefined) return template;

  const printed = template.printedText();
  const flipped = findFlipped(changes, printed, trial.printedText());
  const isPrinted = (space: Piece): boolean => overlaps(printed, space) && !flipped.has(space);
  const showing = flipped.size === 0 ? flipped : new Hiding(paths.steps, outline, isPrinted, edgesOf).findShowing();
  const isSafe = ({ gap }: Change): boolean =>
    !flipped.has(gap) || (paths.placed.has(gap) && (outline.inHead.has(gap) || !showing.has(gap)));

  const result = changes.every(isSafe) ? trial : template.edited(changes.filter(isSafe));
  const withoutSpace = (text: string): string => text.replace(/[ \t\n]+/g, ' ').replace(/^ | $/g, '');
  return result !== undefined && isSameProgram(template, result, withoutSpace) ? result : template;
}

/** A gap keeps one of its empty lines, unless it starts or ends the file. */
function tidy(text: string, { start, end }: Gap, indentation: string): string {
  if (start === 0) return '';
  if (end === text.length) return '\n';
  return (/\n[^]*\n/.test(text.slice(start, end)) ? '\n\n' : '\n') + indentation;
}

function isDropped({ text, tags }: ParsedTemplate, { start, end }: Gap): boolean {
  const [before, after] = [rangeAt(tags, start - 1), rangeAt(tags, end)];
  if (before === undefined || after === undefined || before.prints || after.prints) return false;
  CONTINUES.lastIndex = after.codeStart;
  return CONTINUES.test(text);
}

function overlaps(ranges: readonly Range[], { start, end }: Range): boolean {
  return start < end && (rangeFrom(ranges, start)?.start ?? Infinity) < end;
}

/** The gaps that print something before their change and nothing after it, or the other way round. */
function findFlipped(changes: readonly Change[], before: readonly Range[], after: readonly Range[]): Set<Piece> {
  const flipped = new Set<Piece>();
  let shift = 0;
  for (const { gap, start, end, text } of changes) {
    const changed = { start: start + shift, end: start + shift + text.length };
    if (overlaps(before, gap) !== overlaps(after, changed)) flipped.add(gap);
    shift = changed.end - end;
  }
  return flipped;
}
