import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LinearMatcher } from '../../../../src/server/routing/regex/linear-matcher.js';
import { parseRegex } from '../../../../src/server/routing/regex/syntax.js';

const piece = fc.constantFrom(
  ...['a', '-', '/', '[^/]+', '.+', '.*?', 'a*', '\\d{1,2}', '\\w{2}', '(?:a|ab|b)', '(?:-[ab]+)*', '\\p{L}+?'],
  ...['(?!ab)\\w+', '(?<=-)a', '\\b', 'a{2,}', '😀?', '[ab]{0,2}?'],
);
const part = fc
  .tuple(piece, piece, fc.constantFrom('X', '(X)', '(XY)', '(X|Y)', '(?:/(X))?', '(?:(X)|(Y))'))
  .map(([x, y, form]) => form.replace(/[XY]/g, (letter) => (letter === 'X' ? x : y)));
const text = fc.string({ unit: fc.constantFrom('a', 'a', 'b', 'A', '-', '/', '1', 'é', '😀'), maxLength: 6 });

test('captures what a RegExp does', () => {
  let matches = 0;
  fc.assert(
    fc.property(
      fc.array(part, { maxLength: 3 }),
      fc.array(text, { minLength: 20, maxLength: 20 }),
      fc.constantFrom('u', 'iu'),
      (parts, texts, flags) => {
        const source = parts.join('');
        const [linear, native] = [new LinearMatcher(parseRegex(source), flags), new RegExp(`^(?:${source})$`, flags)];
        for (const subject of texts) {
          const expected = native.exec(subject);
          if (expected) matches++;
          expect(linear.exec(subject)).toEqual(expected && [...expected]);
        }
      },
    ),
    { seed: 1, numRuns: 1000 },
  );
  expect(matches).toBeGreaterThan(1000);
});
