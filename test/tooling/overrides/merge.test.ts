import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decodeText } from '../../../src/core/text-file.js';
import { firstMark, mergeTexts } from '../../../src/tooling/overrides/merge.js';
import { savedLike } from '../../../src/tooling/overrides/saved-like.js';

const SEEDED = { seed: 18, numRuns: 300 };
const text = (lines: string[]) => lines.map((line) => `${line}\n`).join('');

describe('mergeTexts', () => {
  it('keeps every line that either side added, with or without a conflict', () => {
    const base = fc.array(fc.constantFrom('<div>', '</div>', '', 'x'), { maxLength: 450, size: 'max' });
    const edits = fc.array(fc.tuple(fc.nat(450), fc.nat(2)), { maxLength: 6 });
    const apply = (lines: string[], changes: [number, number][], name: string) =>
      changes.reduce((all, [at, removed], index) => all.toSpliced(at, removed, `${name} ${index}`), lines);
    fc.assert(
      fc.property(base, edits, edits, (lines, myEdits, theirEdits) => {
        const [mine, theirs] = [apply(lines, myEdits, 'mine'), apply(lines, theirEdits, 'theirs')];
        const merged = mergeTexts(text(mine), text(lines), text(theirs));
        for (const [side, name] of [
          [mine, 'mine'],
          [theirs, 'theirs'],
        ] as const) {
          const own = (line: string) => line.startsWith(name);
          expect(merged.text.split('\n').filter(own)).toEqual(side.filter(own));
        }
        expect(firstMark(merged.text) !== undefined).toBe(merged.conflicts > 0);
        if (theirEdits.length === 0) expect(merged.text).toBe(text(mine));
        if (myEdits.length === 0) expect(merged.text).toBe(text(theirs));
      }),
      { ...SEEDED, numRuns: 100 },
    );
  });

  it("takes an editor's final newline for no change to the last line", () => {
    expect(mergeTexts('mine\n-\nb\n', 'a\n-\nb', 'a\n-\nnew')).toEqual({ text: 'mine\n-\nnew\n', conflicts: 0 });
    expect(mergeTexts('mine\n-\nb', 'a\n-\nb\n', 'a\n-\nnew\n')).toEqual({ text: 'mine\n-\nnew', conflicts: 0 });
  });

  it('merges a very long file of repeated lines', () => {
    const base = Array.from({ length: 150_000 }, (_, index) => (index % 2 ? '</div>' : `<div>${index % 50}`));
    const [mine, theirs] = [base.with(10, 'mine'), base.with(149_000, 'theirs')];
    const merged = mergeTexts(text(mine), text(base), text(theirs));
    expect(merged.text === text(mine.with(149_000, 'theirs'))).toBe(true);
  });

  it('makes one conflict of a file that has changed past the limit', () => {
    const numbered = (word: string) => Array.from({ length: 2_100 }, (_, index) => `${word} ${index}`);
    const merged = mergeTexts(
      text(['a', '-', ...numbered('mine')]),
      text(['a', '-', ...numbered('old')]),
      text(['b', '-', ...numbered('old')]),
    );
    expect(merged.conflicts).toBe(1);
    expect(merged.text).toContain('mine 2099\n');
  });

  it("does not take a text view's own rule for the mark of a conflict", () => {
    expect(firstMark('Heading\n=======\n', 'Title\n=======\n')).toBeUndefined();
    expect(firstMark('Heading\n=======\n', 'Title\n')).toBe(2);
  });
});

describe('savedLike', () => {
  it('keeps the ending of each line in a mixed file', () => {
    expect(savedLike(Buffer.from('a\r\nb\nc\r\n'), 'new\na\nb\nc\n').toString()).toBe('new\r\na\r\nb\nc\r\n');
  });

  it('writes what reads back as the same text, and an unchanged text as the same bytes', () => {
    const piece = fc.constantFrom('a', 'é', '😀', '\n', '\r\n', '\r');
    const saved = fc.tuple(fc.array(piece), fc.constantFrom('utf8', 'bom', 'le', 'be')).map(([pieces, form]) => {
      const bytes = Buffer.from(
        (form === 'utf8' ? '' : '\uFEFF') + pieces.join(''),
        form.length === 2 ? 'utf16le' : 'utf8',
      );
      return form === 'be' ? bytes.swap16() : bytes;
    });
    fc.assert(
      fc.property(saved, saved, (model, other) => {
        expect(savedLike(model, decodeText(model, '')).equals(model)).toBe(true);
        expect(decodeText(savedLike(model, decodeText(other, '')), '')).toBe(decodeText(other, ''));
      }),
      SEEDED,
    );
  });
});
