import { IndexSet } from './index-set.js';
import type { Place } from '../rendering/place.js';

export interface Entry<T> {
  value: T;
  place: Place;
  path: number[];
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
    const { joined } = this.place;
    const slot = Math.max(this.certain.lastUpTo(limit), this.filled.lastUpTo(Math.min(limit, 2 * joined - 1)));
    const found = slot === -1 ? undefined : this.slots[slot];
    if (!(found instanceof Branch)) return found;
    return found.place.index < joined || found.place.more.awaited ? found.last : found.lastOnTime;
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
    const entry = { value, place, path: pathOf(place) };
    this.arrived.push(entry);
    this.last = laterOf(this.last, entry);
    let branch = this.branchAt(place);
    branch.slots[2 * place.children] = entry;
    branch.certain.add(2 * place.children);

    for (let isOnTime = !place.hasWaited; branch.place.parent !== undefined;) {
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
