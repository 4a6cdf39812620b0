import { IndexSet } from './index-set.js';
import type { Place } from '../rendering/place.js';

export interface Entry<T> {
  value: T;
  place: Place;
  /** How many children its place had made. */
  after: number;
  path: number[];
  /** Whether it was set before its place had waited. */
  isOnTime: boolean;
  /** The one that was set just before it, with no child between them. */
  previous: Entry<T> | undefined;
}

/**
 * What was set in one place and below it. Its slots follow the place's code: an even one is a value that was set between
 * two children, and an odd one is a child.
 */
class Branch<T> {
  readonly slots: (Entry<T> | Branch<T> | undefined)[] = [undefined];
  readonly filled = new IndexSet();
  /** The slots that the place's later code sees, however long anything waits. */
  readonly certain = new IndexSet();
  last: Entry<T> | undefined;
  /** The last that was set before anything between here and there had waited. */
  lastOnTime: Entry<T> | undefined;

  constructor(readonly place: Place) {}

  /** The last entry up to a slot that is certain to have arrived. */
  seenUpTo(limit: number): Entry<T> | undefined {
    const slot = this.lastSeenSlot(limit);
    const found = slot === -1 ? undefined : this.slots[slot];
    if (!(found instanceof Branch)) return found;
    return this.hasWaitedFor(found) ? found.last : found.lastOnTime;
  }

  /** As `seenUpTo`, and then each one before it. */
  *allSeenUpTo(limit: number): Generator<Entry<T>> {
    for (let slot = this.lastSeenSlot(limit); slot !== -1; slot = this.lastSeenSlot(slot - 1)) {
      const found = this.slots[slot];
      if (found instanceof Branch) yield* found.backwards(this.hasWaitedFor(found));
      else for (let entry = found; entry !== undefined; entry = entry.previous) yield entry;
    }
  }

  private *backwards(withLate: boolean): Generator<Entry<T>> {
    const lastUpTo = (limit: number): number => Math.max(this.certain.lastUpTo(limit), this.filled.lastUpTo(limit));
    for (let slot = lastUpTo(this.slots.length); slot !== -1; slot = lastUpTo(slot - 1)) {
      const found = this.slots[slot];
      if (found instanceof Branch) yield* withLate || !found.place.startedAfterWait ? found.backwards(withLate) : [];
      else for (let entry = found; entry; entry = entry.previous) if (withLate || entry.isOnTime) yield entry;
    }
  }

  private lastSeenSlot(limit: number): number {
    return Math.max(this.certain.lastUpTo(limit), this.filled.lastUpTo(Math.min(limit, 2 * this.place.joined - 1)));
  }

  private hasWaitedFor({ place }: Branch<T>): boolean {
    return place.index < this.place.joined || place.more.awaited;
  }
}

/** Values that were set all over a page, in document order, whenever each arrived. */
export class OrderedValues<T> {
  private readonly arrived: Entry<T>[] = [];
  private readonly branches = new Map<Place, Branch<T>>();
  /** The last in the document. */
  last: Entry<T> | undefined;

  get entries(): Entry<T>[] {
    return this.arrived.toSorted((a, b) => comparePaths(a.path, b.path));
  }

  add(place: Place, value: T): void {
    const after = place.children;
    let branch = this.branchAt(place);
    const previous = branch.slots[2 * after] as Entry<T> | undefined;
    const entry = { value, place, after, path: pathOf(place), isOnTime: !place.hasWaited, previous };
    this.arrived.push(entry);
    this.last = laterOf(this.last, entry);
    branch.slots[2 * after] = entry;
    branch.certain.add(2 * after);

    for (let { isOnTime } = entry; branch.place.parent !== undefined;) {
      const { parent, index, startedAfterWait } = branch.place;
      const outer = this.branchAt(parent);
      if (branch.last === undefined) adopt(outer, branch);
      branch.last = laterOf(branch.last, entry);
      if (isOnTime) {
        branch.lastOnTime = laterOf(branch.lastOnTime, entry);
        outer.certain.add(2 * index + 1);
      }
      isOnTime &&= !startedAfterWait;
      branch = outer;
    }
  }

  /** The last entry before a reader that is certain to have arrived, however the waiting on the page turns out. */
  seenFrom(reader: Place): Entry<T> | undefined {
    let limit = 2 * reader.children;
    for (let place: Place | undefined = reader; place !== undefined; place = place.parent) {
      const entry = this.branches.get(place)?.seenUpTo(limit);
      if (entry !== undefined) return entry;
      limit = 2 * place.index;
    }
    return undefined;
  }

  /** As `seenFrom`, and then each one before it. */
  *allSeenFrom(reader: Place): Generator<Entry<T>> {
    let limit = 2 * reader.children;
    for (const place of reader.lineage()) {
      yield* this.branches.get(place)?.allSeenUpTo(limit) ?? [];
      limit = 2 * place.index;
    }
  }

  private branchAt(place: Place): Branch<T> {
    let branch = this.branches.get(place);
    if (branch === undefined) this.branches.set(place, (branch = new Branch(place)));
    return branch;
  }
}

function adopt<T>(outer: Branch<T>, child: Branch<T>): void {
  const { index, label } = child.place;
  const slot = 2 * index + 1;
  outer.slots[slot] = child;
  outer.filled.add(slot);
  // Code can await a view or a body, but never a widget.
  if (label?.kind === 'widget') return;
  const { more } = child.place;
  if (more.awaited) outer.certain.add(slot);
  else (more.onAwaited ??= []).push(() => outer.certain.add(slot));
}

function laterOf<T>(earlier: Entry<T> | undefined, added: Entry<T>): Entry<T> {
  return earlier === undefined || comparePaths(earlier.path, added.path) <= 0 ? added : earlier;
}

/** The indexes down to a place, then the gap between its last child and its next. */
function pathOf(place: Place): number[] {
  const path = [place.children - 0.5];
  for (let step = place; step.parent !== undefined; step = step.parent) path.push(step.index);
  return path.reverse();
}

export function comparePaths(a: number[], b: number[]): number {
  let shared = 0;
  while (shared < a.length && a[shared] === b[shared]) shared++;
  return Math.sign((a[shared] ?? 0) - (b[shared] ?? 0));
}
