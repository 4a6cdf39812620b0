import fc from 'fast-check';
import { expect, test } from 'vitest';
import { IndexSet } from '../../../src/view/page/index-set.js';

test('finds the largest number up to a limit, as a search of them all would', () => {
  const index = fc.oneof(fc.nat(40), fc.nat(600), fc.nat(100_000));
  fc.assert(
    fc.property(fc.array(index), fc.array(index), (added, limits) => {
      const set = new IndexSet();
      for (const each of added) set.add(each);
      for (const limit of [-1, ...limits, ...added, ...added.map((each) => each - 1)]) {
        expect(set.lastUpTo(limit)).toBe(Math.max(-1, ...added.filter((each) => each <= limit)));
      }
    }),
    { seed: 3, numRuns: 300 },
  );
});
