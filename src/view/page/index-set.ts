/** A set of whole numbers that finds the largest below a limit in a few steps, in whatever order they were added. */
export class IndexSet {
  /** A bit for each number. */
  private readonly words: number[] = [];
  /** Which of the words after the first have any bit set. */
  private summary: IndexSet | undefined;

  add(index: number): void {
    const word = index >>> 5;
    while (this.words.length <= word) this.words.push(0);
    this.words[word]! |= 1 << (index & 31);
    if (word > 0) (this.summary ??= new IndexSet()).add(word);
  }

  /** The largest that is not above `limit`, or -1. */
  lastUpTo(limit: number): number {
    if (limit < 0) return -1;
    const word = limit >>> 5;
    const bits = (this.words[word] ?? 0) & (-1 >>> (31 - (limit & 31)));
    if (bits !== 0) return word * 32 + 31 - Math.clz32(bits);
    return word === 0 ? -1 : this.lastUpTo(Math.max(0, this.summary?.lastUpTo(word - 1) ?? 0) * 32 + 31);
  }
}
