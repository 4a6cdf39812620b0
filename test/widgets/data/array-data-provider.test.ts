import { describe, expect, it } from 'vitest';
import { ArrayDataProvider } from '../../../src/widgets/data/array-data-provider.js';

const all = { offset: 0, limit: undefined, sort: [], language: 'en' };

function sorted(values: unknown[], direction: 'asc' | 'desc' = 'asc', language = 'en') {
  const provider = new ArrayDataProvider(Object.freeze(values.map((value) => ({ a: { b: value } }))));
  const rows = provider.rows({ ...all, language, sort: [{ key: 'a.b', direction }] }) as any[];
  return rows.map((row) => row.a.b);
}

describe('ArrayDataProvider', () => {
  it.each<[string, unknown[]]>([
    ['numbers', [-1, 2, 10n, 11]],
    ['decimals as text', ['-2.5', '1.25', '1.5', '10']],
    ['text, as people read it', ['apple', 'Banana', 'file2', 'file10']],
    ['dates', [new Date(1), new Date(2e12)]],
    ['booleans', [false, true]],
    ['numbers before text', [3, 'a']],
  ])('sorts %s', (_, values) => {
    expect(sorted(values.toReversed())).toEqual(values);
    expect(sorted(values, 'desc')).toEqual(values.toReversed());
  });

  it('puts blanks last in either direction', () => {
    expect(sorted([null, 1, '', 2, NaN])).toEqual([1, 2, null, '', NaN]);
    expect(sorted([null, 1, '', 2, NaN], 'desc')).toEqual([2, 1, null, '', NaN]);
  });

  it("compares text in the page's language", () => {
    expect(sorted(['z', 'ä'], 'asc', 'de')).toEqual(['ä', 'z']);
    expect(sorted(['ä', 'z'], 'asc', 'sv')).toEqual(['z', 'ä']);
  });

  it('breaks ties by later keys, and takes one page', async () => {
    const sortBy = { size: (word: string) => word.length, word: (word: string) => word };
    const provider = new ArrayDataProvider(Promise.resolve(['bb', 'c', 'aa', 'dd']), { sortBy });
    const sort = [{ key: 'size', direction: 'desc' } as const, { key: 'word', direction: 'asc' } as const];
    expect(await provider.count()).toBe(4);
    expect(await provider.rows({ ...all, sort, offset: 1, limit: 2 })).toEqual(['bb', 'dd']);
  });

  it('refuses what is not an array', () => {
    expect(() => new ArrayDataProvider({} as any)).toThrow(/must be an array/);
  });
});
