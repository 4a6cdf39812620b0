import { andThen, awaitedLater, isThenable, type MaybePromise } from '../../core/maybe-promise.js';
import { describeType, errors } from '../../view/errors.js';
import type { DataProvider, DataQuery } from './data-provider.js';
import { pathReader } from './read-path.js';
import { sortRows } from './sort-rows.js';

export interface ArrayDataOptions<Row> {
  /** What to compare for a key. Any other key is read from the row, as a property or a path such as `author.name`. */
  sortBy?: Record<string, (row: Row) => unknown>;
}

/** Pages and sorts rows that are in memory. It never changes the array. */
export class ArrayDataProvider<Row = unknown> implements DataProvider<Row> {
  readonly #rows: MaybePromise<readonly Row[]>;
  readonly #sortBy: Map<string, (row: Row) => unknown>;

  constructor(rows: readonly Row[] | PromiseLike<readonly Row[]>, options: ArrayDataOptions<Row> = {}) {
    this.#rows = isThenable(rows) ? awaitedLater(Promise.resolve(rows).then(expectArray)) : expectArray(rows);
    this.#sortBy = new Map(Object.entries(options.sortBy ?? {}));
  }

  count(): MaybePromise<number> {
    return andThen(this.#rows, (rows) => rows.length);
  }

  rows({ offset, limit = Infinity, sort, language }: DataQuery): MaybePromise<readonly Row[]> {
    const criteria = sort.map(({ key, direction }) => ({
      read: this.#sortBy.get(key) ?? pathReader(key),
      descending: direction === 'desc',
    }));
    return andThen(this.#rows, (rows) =>
      (criteria.length === 0 ? rows : sortRows(rows, criteria, language)).slice(offset, offset + limit),
    );
  }

  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- a subclass can be choosier
  canSort(key: string): boolean {
    return true;
  }
}

function expectArray<Row>(rows: readonly Row[]): readonly Row[] {
  if (Array.isArray(rows)) return rows as readonly Row[];
  throw errors.MULLION_BAD_ARGUMENT("An ArrayDataProvider's rows", 'an array, or a promise of one', describeType(rows));
}
