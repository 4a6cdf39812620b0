import { fromBytes, type Hole, type Html, PlainText, promisedHtml } from '../../html/html.js';
import { StringOutput, toHtml } from '../../html/output.js';
import { type Default, EarlierHole, type Fill, ParentHole, type Print } from './fills.js';

/*
 * What a block shows. The fill inside the fewest layouts wins, and between equals the last. A fill that prints its own
 * block wraps the winner so far, and takes its rank. `parentBlock` prints the fill that ranks just below. Both only ever
 * lead to a lower rank, so no fill can come to hold itself.
 */

interface Ranked {
  readonly fill: Fill;
  readonly level: number;
  readonly earlier: Ranked | undefined;
  parent: Ranked | undefined;
}

interface Holes {
  earlier: boolean;
  parent: boolean;
}

const NO_HOLES: Holes = { earlier: false, parent: false };
const holesByFill = new WeakMap<Fill, Holes>();

function holesOf(fill: Fill): Holes {
  const { markup } = fill;
  let holes = markup.parts === null ? NO_HOLES : holesByFill.get(fill);
  if (holes !== undefined) return holes;
  holes = { earlier: false, parent: false };
  for (const piece of markup.pieces()) {
    holes.earlier ||= piece instanceof EarlierHole;
    holes.parent ||= piece instanceof ParentHole;
  }
  if (markup.waiting === null) holesByFill.set(fill, holes);
  return holes;
}

/** Whether it is certain that nothing which it outranks shows through it. */
export function standsAlone(fill: Fill): boolean {
  const { earlier, parent } = holesOf(fill);
  return fill.markup.waiting === null && !earlier && !parent;
}

/** Takes the fills by level and then in document order, and returns them with the winner last. */
function rank(fills: readonly Fill[]): Ranked[] {
  let winner: Ranked | undefined;
  const ranked = fills.map((fill): Ranked => {
    const wraps = winner !== undefined && winner.level < fill.level && (fill.holdsEarlier || holesOf(fill).earlier);
    const each = { fill, level: wraps ? winner!.level : fill.level, earlier: winner, parent: undefined };
    if (winner === undefined || each.level <= winner.level) winner = each;
    return each;
  });
  ranked.sort((a, b) => b.level - a.level).forEach((each, index) => (each.parent = ranked[index - 1]));
  return ranked;
}

/** The winner and the fills that show through it. Undefined stands for the default. */
function shownOf(ranked: Ranked[], waitsForHoles: boolean): Set<Ranked | undefined> {
  const shown = new Set([ranked.at(-1)]);
  for (const each of shown) {
    if (each === undefined) continue;
    const { earlier, parent } = holesOf(each.fill);
    const mayGainMore = waitsForHoles && each.fill.markup.waiting !== null;
    if ((earlier || mayGainMore) && each.earlier !== undefined) shown.add(each.earlier);
    if (parent || mayGainMore) shown.add(each.parent);
  }
  return shown;
}

export function showsDefault(fills: readonly Fill[]): boolean {
  return shownOf(rank(fills), false).has(undefined);
}

/** `additions` are in document order. */
export function compose(
  fills: readonly Fill[],
  additions: readonly Fill[],
  fallback: Default,
  { isText, isRaw }: Pick<Print, 'isText' | 'isRaw'>,
): Html | '' {
  const fit = (markup: Html): Html => (isText ? markup : toHtml(markup));
  const ranked = rank(fills);
  const shown = shownOf(ranked, true);
  const built = new Map<Ranked | undefined, Html>();
  for (const each of ranked.filter((one) => shown.has(one))) {
    const replace = (hole: Hole): Html | '' | undefined => {
      if (hole instanceof ParentHole) return built.get(each.parent) ?? fallback.get();
      return hole instanceof EarlierHole ? (built.get(each.earlier) ?? hole.fallback.get()) : undefined;
    };
    built.set(each, standsAlone(each.fill) ? fit(each.fill.markup) : replaceHoles(each.fill.markup, replace, fit));
  }
  const middle = built.get(ranked.at(-1)) ?? fallback.get();
  if (additions.length === 0) return middle;

  const keys = new Set<string>();
  const kept = additions.filter(({ key, line }) => !line && (key === undefined || (!keys.has(key) && keys.add(key))));
  const fitLine = ({ line, markup }: Fill): Html => fit(line === 'text' && !isRaw ? new PlainText(markup) : markup);
  const output = new StringOutput();
  for (const { how, markup } of kept) if (how === 'prepend') output.append(fit(markup));
  withLines(middle, additions, fitLine).forEach((line, index) => {
    if (index > 0) output.write('\n');
    output.append(line);
  });
  for (const { how, markup } of kept) if (how === 'append') output.append(fit(markup));
  return isText ? new PlainText(output.close()) : output.close();
}

/** ejs-mate's additions act in the order that they run in: a view's, and then its layout's. */
function withLines(middle: Html | '', additions: readonly Fill[], fit: (fill: Fill) => Html): Html[] {
  let before: Html[] = [];
  let after = middle === '' || (middle.parts === null && middle.last.length === 0) ? [] : [middle];
  for (const fill of additions.filter(({ line }) => line).sort((a, b) => a.level - b.level)) {
    if (fill.how === 'replace') [before, after] = [[], []];
    (fill.how === 'prepend' ? before : after).push(fit(fill));
  }
  return [...before.reverse(), ...after];
}

function replaceHoles(markup: Html, replace: (hole: Hole) => Html | '' | undefined, fit: (own: Html) => Html): Html {
  if (markup.waiting !== null) return promisedHtml(markup.waiting.then(() => replaceHoles(markup, replace, fit)));
  const output = new StringOutput();
  const write = (own: Html): void => output.append(markup instanceof PlainText ? fit(new PlainText(own)) : own);
  for (const piece of markup.pieces()) {
    if (typeof piece === 'string' || Buffer.isBuffer(piece)) {
      write(fromBytes(typeof piece === 'string' ? Buffer.from(piece) : piece));
      continue;
    }
    const replacement = replace(piece);
    if (replacement === undefined) output.appendHole(piece);
    else if (replacement !== '') output.append(replacement);
  }
  return output.close();
}
