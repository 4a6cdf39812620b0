import type { Place } from './place.js';

export interface Entry<T> {
  value: T;
  place: Place;
  path: number[];
  /** Whether it was added after its place had detached. */
  late: boolean;
}

/** Values that were set all over a page, in document order, whenever each arrived. */
export class Timeline<T> {
  readonly entries: Entry<T>[] = [];

  add(place: Place, value: T): void {
    const path = pathOf(place);
    this.entries.splice(this.countUpTo(path), 0, { value, place, path, late: place.detached });
  }

  /** The last in the document. */
  get last(): Entry<T> | undefined {
    return this.entries.at(-1);
  }

  /** The last entry before a reader that is certain to have arrived, however the waiting on the page turns out. */
  seenFrom(reader: Place): Entry<T> | undefined {
    const path = pathOf(reader);
    for (let index = this.countUpTo(path) - 1; index >= 0; index--) {
      if (isCertain(this.entries[index]!, path)) return this.entries[index];
    }
    return undefined;
  }

  private countUpTo(path: number[]): number {
    let [low, high] = [0, this.entries.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (comparePaths(this.entries[middle]!.path, path) <= 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

/** The indexes down to a place, then the gap between its last child and its next. */
function pathOf(place: Place): number[] {
  const path = [place.children - 0.5];
  for (let step = place; step.parent !== undefined; step = step.parent) path.push(step.index);
  return path.reverse();
}

export function comparePaths(a: number[], b: number[]): number {
  const shared = sharedLength(a, b);
  return Math.sign((a[shared] ?? 0) - (b[shared] ?? 0));
}

function sharedLength(a: number[], b: number[]): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

function isCertain<T>(entry: Entry<T>, reader: number[]): boolean {
  const shared = sharedLength(entry.path, reader);
  let level = entry.path.length - 1;
  if (level <= shared) return true;
  // Climb to the branch of the common ancestor that holds the entry, noting whether anything on the way had waited.
  let { place, late } = entry;
  for (; level > shared + 1; level--) {
    late ||= place.late;
    place = place.parent!;
  }
  return !late || place.awaited || place.index < place.parent!.joined;
}
