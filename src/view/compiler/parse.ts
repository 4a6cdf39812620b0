import { Eta } from 'eta/core';
import { findTags } from './tags.js';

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
}

const KINDS: Record<string, Token['kind']> = { e: 'code', i: 'escaped', r: 'raw' };

/** Splits a template into text and tags. */
export function parse(source: string, { tags = ['<%', '%>'], autoTrim = [false, 'nl'] }: ParseOptions): Token[] {
  const found = findTags(source, tags);

  // Eta decides each tag's kind and the trimming round it. It gives no offsets, so each tag's code is masked, and the
  // tags that come back are matched with those that were found.
  let masked = '';
  let from = 0;
  for (const tag of found) {
    masked += `${source.slice(from, tag.codeStart)}0`;
    from = tag.codeEnd;
  }
  const eta = new Eta({ tags: [...tags], autoTrim: typeof autoTrim === 'object' ? [...autoTrim] : autoTrim });

  let next = 0;
  return eta.parse(masked + source.slice(from)).map((piece): Token => {
    if (typeof piece === 'string') {
      const text = piece.replace(/\\(.)/g, (_, char: string) => (char === 'n' ? '\n' : char));
      return { kind: 'text', text, at: source.indexOf(text, found[next - 1]?.end ?? 0) };
    }
    const { codeStart, codeEnd } = found[next++]!;
    return { kind: KINDS[piece.t]!, text: source.slice(codeStart, codeEnd), at: codeStart };
  });
}
