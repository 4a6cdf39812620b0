import { diff3Merge, type MergeRegion } from 'node-diff3';
import { sharedLines } from './line-diff.js';

/** diff3 costs up to the cube of the lines that it is given, so a long file is merged in pieces of about this many. */
const PIECE = 200;

const MARK = /^(?:<{7}|\|{7}|={7}|>{7})(?: .*)?$/;

export interface Merged {
  /** With git's marks around each conflict. */
  text: string;
  conflicts: number;
}

/** Applies to `mine` what changed from `base` to `theirs`. All three have LF line endings. */
export function mergeTexts(mine: string, base: string, theirs: string): Merged {
  const lines: string[][] = [];
  let conflicts = 0;
  for (const { ok = [], conflict } of regionsOf(linesOf(mine), linesOf(base), linesOf(theirs))) {
    lines.push(ok);
    if (conflict === undefined) continue;
    conflicts++;
    lines.push(['<<<<<<< your override'], conflict.a, ['||||||| the original, as you copied it'], conflict.o);
    lines.push(['======='], conflict.b, ['>>>>>>> the original, now']);
  }
  // Merged apart from the last line, since editors add and remove it unasked.
  const endsLine = (mine.endsWith('\n') === base.endsWith('\n') ? theirs : mine).endsWith('\n');
  const all = lines.flat();
  return { text: all.join('\n') + (endsLine && all.length > 0 ? '\n' : ''), conflicts };
}

/** The number of the first line that marks a conflict, unless one of the `sources` has that line as its own text. */
export function firstMark(text: string, ...sources: string[]): number | undefined {
  const own = new Set(sources.flatMap(linesOf));
  const index = linesOf(text).findIndex((line) => MARK.test(line) && !own.has(line));
  return index === -1 ? undefined : index + 1;
}

function linesOf(text: string): string[] {
  return text === '' ? [] : text.replace(/\n$/, '').split('\n');
}

function* regionsOf(mine: string[], base: string[], theirs: string[]): Generator<MergeRegion<string>> {
  const [inMine, inTheirs] = [sharedLines(base, mine), sharedLines(base, theirs)];
  let [a, o, b] = [0, 0, 0];
  for (const [line, myLine] of inMine) {
    const theirLine = inTheirs.get(line);
    if (theirLine === undefined || line - o < PIECE) continue;
    yield* mergePiece(mine.slice(a, myLine), base.slice(o, line), theirs.slice(b, theirLine));
    yield { ok: [base[line]!] };
    [a, o, b] = [myLine + 1, line + 1, theirLine + 1];
  }
  const rest = [mine.slice(a), base.slice(o), theirs.slice(b)] as const;
  const wasCompared = inMine.size > 0 && inTheirs.size > 0;
  yield* mergePiece(...rest, wasCompared);
}

function mergePiece(a: string[], o: string[], b: string[], wasCompared = true): MergeRegion<string>[] {
  const isSame = (x: string[], y: string[]): boolean => x.length === y.length && x.every((line, at) => line === y[at]);
  if (isSame(a, o)) return [{ ok: b }];
  if (isSame(b, o) || isSame(a, b)) return [{ ok: a }];
  return wasCompared ? diff3Merge(a, o, b) : [{ conflict: { a, o, b, aIndex: 0, oIndex: 0, bIndex: 0 } }];
}
