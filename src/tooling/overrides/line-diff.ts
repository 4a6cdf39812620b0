import { createTwoFilesPatch, diffArrays, FILE_HEADERS_ONLY } from 'diff';

/** Comparing costs the square of the number of lines that differ. */
const MOST_CHANGED_LINES = 4_000;

/** For each line that two texts share, its index in the second by its index in the first. Empty if too many differ. */
export function sharedLines(first: string[], second: string[]): Map<number, number> {
  const shared = new Map<number, number>();
  let [from, to] = [0, 0];
  for (const { added, removed, count } of diffArrays(first, second, { maxEditLength: MOST_CHANGED_LINES }) ?? []) {
    if (!added && !removed) for (let line = 0; line < count; line++) shared.set(from + line, to + line);
    if (!added) from += count;
    if (!removed) to += count;
  }
  return shared;
}

export type NamedText = readonly [name: string, text: string];

/** The difference between two texts, as `diff -u` prints it. */
export function unifiedDiff([oldName, oldText]: NamedText, [newName, newText]: NamedText): string {
  const options = { context: 3, maxEditLength: MOST_CHANGED_LINES, headerOptions: FILE_HEADERS_ONLY };
  const patch = createTwoFilesPatch(oldName, newName, oldText, newText, undefined, undefined, options);
  return patch?.replace(/\n$/, '') ?? `${oldName} and ${newName} differ in more than ${MOST_CHANGED_LINES} lines.`;
}
