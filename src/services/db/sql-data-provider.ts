import type { Expression } from 'kysely';
import { checkKeys } from '../../core/configure.js';
import { isMisfit } from '../../model/validators/find-row.js';
import type { DataFilter, DataProvider, DataQuery } from '../../widgets/data/data-provider.js';
import { errors } from '../errors.js';
import { countRows, type AnyQuery } from './count-rows.js';
import type { Database } from './database.js';
import { type FilteredQuery, filterRows, type Match } from './filter-rows.js';
import { sortRows } from './sort-rows.js';

/** What `db.selectFrom(...)` gives. It is described by its shape, so that these types need no Kysely. */
interface SelectQuery<Row> {
  readonly isSelectQueryBuilder: true;
  execute(): Promise<Row[]>;
}

export interface SqlDataOptions {
  /** The column, such as `post.id`, or the Kysely expression for a key. Any other key is a column's name. */
  sortBy?: Record<string, string | { toOperationNode(): unknown }>;
  /** The same for a filter's attribute. Any other is what the query selects under that name, or else as `sortBy` has it. */
  filterBy?: Record<string, string | { toOperationNode(): unknown }>;
}

/** Filters, sorts and pages a query in the database. The query's own order applies where a visitor's leaves a tie. */
export class SqlDataProvider<Row = unknown> implements DataProvider<Row> {
  readonly #db: Database;
  readonly #query: AnyQuery;
  readonly #sortBy: Map<string, string | Expression<unknown>>;
  readonly #filterBy: Map<string, string | Expression<unknown>>;

  constructor(db: Database, query: SelectQuery<Row>, options: SqlDataOptions = {}) {
    checkKeys(options, ['sortBy', 'filterBy']);
    const refuse = (given: string): Error =>
      errors.MULLION_BAD_SERVICE_ARGUMENT("A SqlDataProvider's query", 'a select with no limit or offset', given);
    if (query?.isSelectQueryBuilder !== true) throw refuse('not one. Pass the database, and then a query, unexecuted');
    this.#db = db;
    this.#query = query as unknown as AnyQuery;
    this.#sortBy = new Map(Object.entries((options.sortBy ?? {}) as Record<string, Expression<unknown>>));
    this.#filterBy = new Map(Object.entries((options.filterBy ?? {}) as Record<string, Expression<unknown>>));
    const { limit, offset } = this.#query.toOperationNode();
    if (limit !== undefined || offset !== undefined) throw refuse('limited already');
  }

  count(query?: DataFilter): Promise<number> {
    return this.#matching(query ?? {}, 0, ({ query, finish }) => countRows(this.#db, finish(query)));
  }

  rows({ offset, limit, sort, filter, exact }: DataQuery): Promise<Row[]> {
    const orders = sort.map(({ key, direction }) => ({ by: this.#sortBy.get(key) ?? key, direction }));
    return this.#matching({ filter, exact }, [], async (filtered) => {
      const sorted = await sortRows(this.#db, filtered.query, orders);
      const query = filtered.finish(sorted.query);
      // SQLite and MySQL take no offset without a limit.
      const page =
        limit !== undefined || offset > 0 ? query.limit(limit ?? Number.MAX_SAFE_INTEGER).offset(offset) : query;
      const rows = (await page.execute()) as Record<string, unknown>[];
      for (const column of [...filtered.added, ...sorted.added]) for (const row of rows) delete row[column];
      return rows as Row[];
    });
  }

  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- a subclass can be choosier
  canSort(key: string): boolean {
    return true;
  }

  /** Runs the filtered query. A value that its column could never hold matches no row, which gives `nothing`. */
  async #matching<T>(
    { filter = {}, exact = [] }: DataFilter,
    nothing: NoInfer<T>,
    run: (filtered: FilteredQuery) => Promise<T>,
  ): Promise<T> {
    const matches = Object.entries(filter).flatMap(([key, value]): Match[] => {
      if (value == null || value === '') return [];
      const isPart = typeof value === 'string' && !exact.includes(key);
      // Some drivers end the text at a zero byte, and would find "a" for "a\0b".
      const texts = [value]
        .flat()
        .map(textOf)
        .filter((text) => !text.includes('\0'));
      const wanted = isPart ? (texts[0] ?? []) : texts;
      return [{ key, filterBy: this.#filterBy.get(key), sortBy: this.#sortBy.get(key), wanted }];
    });
    if (matches.some(({ wanted }) => wanted.length === 0)) return nothing;
    try {
      return await run(await filterRows(this.#db, this.#query, matches));
    } catch (error) {
      if (matches.length > 0 && isMisfit(error)) return nothing;
      throw error;
    }
  }
}

/** Each database converts text to the column's type, and takes 1 and 0 for a boolean. */
function textOf(value: unknown): string {
  return value instanceof Date ? value.toISOString() : String(typeof value === 'boolean' ? Number(value) : value);
}
