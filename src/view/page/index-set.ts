/** A set of whole numbers that finds the largest below a limit in a few steps, in whatever order they were added. */
export class IndexSet {
  /** A bit for each number below 16. Most sets hold no other. */
  private low = 0;
  /** The bits for each later 16, and which of those words have any set. */
  private high: { words: number[]; used: IndexSet } | undefined;

  add(index: number): void {
    const [word, bit] = [index >> 4, 1 << (index & 15)];
    if (word === 0) return void (this.low |= bit);
    const { words, used } = (this.high ??= { words: [], used: new IndexSet() });
    while (words.length <= word) words.push(0);
    words[word]! |= bit;
    used.add(word);
  }

  /** The largest that is not above `limit`, or -1. */
  lastUpTo(limit: number): number {
    if (limit < 0) return -1;
    const word = limit >> 4;
    const bits = (word === 0 ? this.low : (this.high?.words[word] ?? 0)) & ((2 << (limit & 15)) - 1);
    if (bits !== 0) return word * 16 + 31 - Math.clz32(bits);
    return word === 0 ? -1 : this.lastUpTo(Math.max(0, this.high?.used.lastUpTo(word - 1) ?? 0) * 16 + 15);
  }
}
