import type { Place } from '../rendering/place.js';
import { comparePaths } from './ordered-values.js';

/** A point between two of a place's children. */
export interface Point {
  place: Place;
  /** How many children came before it. */
  after: number;
}

/** Sorts by where things stand in the finished page: a view runs before its layout, but is printed inside it. */
export function inDocumentOrder<T extends Point>(points: T[]): T[] {
  const keyed = points.map((point) => ({ point, path: printedPath(point) }));
  return keyed.sort((a, b) => comparePaths(a.path, b.path)).map(({ point }) => point);
}

function printedPath({ place: start, after }: Point): number[] {
  const path = [after - 0.5];
  let from: Place | undefined;
  for (let place = start; place.parent !== undefined;) {
    if (place.wrapped !== undefined && from !== place.wrapped.by) {
      path.push(Infinity);
      [from, place] = [undefined, place.wrapped.printedAt ?? place.wrapped.by];
    } else {
      path.push(place.index);
      [from, place] = [place, place.parent];
    }
  }
  return path.reverse();
}
