/** The share of their words that two texts must have in common to pass for versions of one view. */
const ALIKE = 0.8;

/** The candidate whose text is most like one, if any is enough like it. */
export function mostAlike<T>(text: string, candidates: T[], textOf: (candidate: T) => string): T | undefined {
  const words = wordsOf(text);
  let best: T | undefined;
  let highest = 0;
  for (const candidate of candidates) {
    const other = textOf(candidate);
    const score = other === text ? 2 : likeness(words, wordsOf(other));
    if (score >= ALIKE && score > highest) [best, highest] = [candidate, score];
  }
  return best;
}

function wordsOf(text: string): Set<string> {
  return new Set(text.match(/[\p{L}\d]+/gu));
}

function likeness(a: Set<string>, b: Set<string>): number {
  return (2 * [...a].filter((word) => b.has(word)).length) / (a.size + b.size);
}
