import { andThen, awaitedLater, isThenable, type MaybePromise } from '../../core/maybe-promise.js';
import { describeType, errors } from '../../view/errors.js';
import type { DataFilter, DataProvider, DataQuery } from './data-provider.js';
import { filterRows } from './filter-rows.js';
import { pathReader } from './read-path.js';
import { sortRows } from './sort-rows.js';

export interface ArrayDataOptions<Row> {
  /** What to compare for a key. Any other key is read from the row, as a property or a path such as `author.name`. */
  sortBy?: Record<string, (row: Row) => unknown>;
  /** What a filter's value is matched against. Any other attribute is read from the row, or else by `sortBy`. */
  filterBy?: Record<string, (row: Row) => unknown>;
}

/** Filters, sorts and pages rows that are in memory. It never changes the array. */
export class ArrayDataProvider<Row = unknown> implements DataProvider<Row> {
  readonly #rows: MaybePromise<readonly Row[]>;
  readonly #sortBy: Map<string, (row: Row) => unknown>;
  readonly #filterBy: Map<string, (row: Row) => unknown>;

  constructor(rows: readonly Row[] | PromiseLike<readonly Row[]>, options: ArrayDataOptions<Row> = {}) {
    this.#rows = isThenable(rows) ? awaitedLater(Promise.resolve(rows).then(expectArray)) : expectArray(rows);
    this.#sortBy = new Map(Object.entries(options.sortBy ?? {}));
    this.#filterBy = new Map(Object.entries(options.filterBy ?? {}));
  }

  count(query?: DataFilter): MaybePromise<number> {
    return andThen(this.#matching(query ?? {}), (rows) => rows.length);
  }

  rows({ offset, limit = Infinity, sort, language, filter, exact }: DataQuery): MaybePromise<readonly Row[]> {
    const criteria = sort.map(({ key, direction }) => ({
      read: this.#sortBy.get(key) ?? pathReader(key),
      descending: direction === 'desc',
    }));
    return andThen(this.#matching({ filter, exact }), (rows) =>
      criteria.length === 0
        ? rows.slice(offset, offset + limit)
        : sortRows(rows, criteria, language, offset, offset + limit),
    );
  }

  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- a subclass can be choosier
  canSort(key: string): boolean {
    return true;
  }

  #matching(query: DataFilter): MaybePromise<readonly Row[]> {
    const readerOf = (key: string): ((row: Row) => unknown) => {
      const [read, compute] = [pathReader(key), this.#sortBy.get(key)];
      const readOrCompute = (row: Row): unknown => {
        const value = read(row);
        return value === undefined ? compute?.(row) : value;
      };
      return this.#filterBy.get(key) ?? readOrCompute;
    };
    return andThen(this.#rows, (rows) => filterRows(rows, query, readerOf));
  }
}

function expectArray<Row>(rows: readonly Row[]): readonly Row[] {
  if (Array.isArray(rows)) return rows as readonly Row[];
  throw errors.MULLION_BAD_ARGUMENT("An ArrayDataProvider's rows", 'an array, or a promise of one', describeType(rows));
}
