import fc from 'fast-check';
import { expect, it } from 'vitest';
import { encode } from '../../src/html/encode.js';

it('gives the bytes that Buffer.from does, at any length, lone surrogates included', () => {
  const piece = fc.constantFrom(
    'a',
    'é',
    '€',
    '🎉',
    '\ud83c',
    '\udf89',
    '\0',
    '\ufeff',
    '\ufffe',
    'x'.repeat(1_000),
    'ü'.repeat(20_000),
  );
  const property = fc.property(fc.array(piece, { maxLength: 20 }), (pieces) => {
    const text = pieces.join('');
    expect(encode(text).equals(Buffer.from(text))).toBe(true);
  });
  fc.assert(property, { seed: 5, numRuns: 1_000 });
});
