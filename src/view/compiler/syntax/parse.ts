import { Eta } from 'eta/core';
import { DEFAULT_MARKS, findTags, type Tag } from './tags.js';

type Trim = 'nl' | 'slurp' | false;

export interface ParseOptions {
  /** The marks that open and close a tag. The default is `['<%', '%>']`. */
  tags?: readonly [open: string, close: string];
  /** What to trim before and after every tag. The default, `[false, 'nl']`, drops one line break after it. */
  autoTrim?: Trim | readonly [before: Trim, after: Trim];
}

export interface Token {
  kind: 'text' | 'code' | 'escaped' | 'raw';
  text: string;
  /** Where `text` starts in the source. */
  at: number;
  /** Code that the compiler wrote, all of which stands for the place `at`. */
  isGenerated?: boolean;
  /** Its tag opens with `<%-`, which trims a line break here, and prints in EJS. */
  isDashed?: boolean;
}

/** Where white space that held a line break was trimmed. */
export interface TrimmedBreak {
  kind: 'break';
  text: '\n';
  at: number;
  /** By a `-` or `_` in a tag, and not by `autoTrim`. */
  isAskedFor: boolean;
}

/** A stretch of the source, such as `<widget:Card>`, that stands for code. Text round it is trimmed as round any tag. */
export interface WrittenTag {
  start: number;
  end: number;
  tokens: Token[];
}

const KINDS: Record<string, Token['kind']> = { e: 'code', i: 'escaped', r: 'raw' };

const STAND_IN = '\n 0 \n';

/** Splits a template, whose lines end in `\n`, into text and tags, and the line breaks that are trimmed round them. */
export function parse(
  source: string,
  { tags = DEFAULT_MARKS, autoTrim = [false, 'nl'] }: ParseOptions,
  found: readonly (Tag | WrittenTag)[] = findTags(source, tags),
): (Token | TrimmedBreak)[] {
  // Eta decides each tag's kind and the trimming round it. It gives no offsets, and copies text many times over, so it
  // reads only the tags' marks, with a stand-in for each text and for each tag's code.
  const marks = found.map((tag) =>
    'tokens' in tag
      ? tags.join(' 0 ')
      : `${source.slice(tag.start, tag.codeStart)}0${source.slice(tag.noteEnd ?? tag.codeEnd, tag.end)}`,
  );
  const eta = new Eta({ tags: [...tags], autoTrim: typeof autoTrim === 'object' ? [...autoTrim] : autoTrim });

  const openingMark = (tag?: Tag | WrittenTag): string =>
    tag === undefined || 'tokens' in tag ? '' : source.charAt(tag.start + tags[0].length);
  const hasClosingMark = (tag?: Tag | WrittenTag): boolean =>
    tag !== undefined && !('tokens' in tag) && tag.end - (tag.noteEnd ?? tag.codeEnd) > tags[1].length;

  let next = 0;
  return eta
    .parse(STAND_IN + marks.map((mark) => mark + STAND_IN).join(''))
    .flatMap((piece): (Token | TrimmedBreak)[] => {
      if (typeof piece === 'string') {
        const [before, after] = [found[next - 1], found[next]];
        const [start, end] = [before?.end ?? 0, after?.start ?? source.length];
        const [askedBefore, askedAfter] = [hasClosingMark(before), /[-_]/.test(openingMark(after))];
        const text = trimmedLike(piece, source, start, end);
        if (text === undefined) return breakIn(source, start, end, askedBefore || askedAfter);
        return [
          ...breakIn(source, start, text.at, askedBefore),
          text,
          ...breakIn(source, text.at + text.text.length, end, askedAfter),
        ];
      }
      const tag = found[next++]!;
      if ('tokens' in tag) return tag.tokens;
      const { codeStart, codeEnd } = tag;
      const isDashed = openingMark(tag) === '-';
      return [{ kind: KINDS[piece.t]!, text: source.slice(codeStart, codeEnd), at: codeStart, isDashed }];
    });
}

/** A text of the source, trimmed as its stand-in was: of nothing, of one line break, or of all white space. */
function trimmedLike(standIn: string, source: string, start: number, end: number): Token | undefined {
  let text = source.slice(start, end);
  if (standIn.startsWith('0')) text = text.trimStart();
  else if (standIn.startsWith(' ') && text.startsWith('\n')) text = text.slice(1);
  const at = end - text.length;
  if (standIn.endsWith('0')) text = text.trimEnd();
  else if (standIn.endsWith(' ') && text.endsWith('\n')) text = text.slice(0, -1);
  return text === '' ? undefined : { kind: 'text', text, at };
}

function breakIn(source: string, start: number, end: number, isAskedFor: boolean): TrimmedBreak[] {
  const index = source.slice(start, end).indexOf('\n');
  return index === -1 ? [] : [{ kind: 'break', text: '\n', at: start + index, isAskedFor }];
}
