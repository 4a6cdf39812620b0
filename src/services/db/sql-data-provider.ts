import type { Expression } from 'kysely';
import { checkKeys } from '../../core/configure.js';
import type { DataProvider, DataQuery } from '../../widgets/data/data-provider.js';
import { errors } from '../errors.js';
import { countRows, type AnyQuery } from './count-rows.js';
import type { Database } from './database.js';
import { sortRows } from './sort-rows.js';

/** What `db.selectFrom(...)` gives. It is described by its shape, so that these types need no Kysely. */
interface SelectQuery<Row> {
  readonly isSelectQueryBuilder: true;
  execute(): Promise<Row[]>;
}

export interface SqlDataOptions {
  /** The column, such as `post.id`, or the Kysely expression for a key. Any other key is a column's name. */
  sortBy?: Record<string, string | { toOperationNode(): unknown }>;
}

/** Pages and sorts a query in the database. The query's own order applies where a visitor's leaves a tie. */
export class SqlDataProvider<Row = unknown> implements DataProvider<Row> {
  readonly #db: Database;
  readonly #query: AnyQuery;
  readonly #sortBy: Map<string, string | Expression<unknown>>;

  constructor(db: Database, query: SelectQuery<Row>, options: SqlDataOptions = {}) {
    checkKeys(options, ['sortBy']);
    const refuse = (given: string): Error =>
      errors.MULLION_BAD_SERVICE_ARGUMENT("A SqlDataProvider's query", 'a select with no limit or offset', given);
    if (query?.isSelectQueryBuilder !== true) throw refuse('not one. Pass the database, and then a query, unexecuted');
    this.#db = db;
    this.#query = query as unknown as AnyQuery;
    this.#sortBy = new Map(Object.entries((options.sortBy ?? {}) as Record<string, Expression<unknown>>));
    const { limit, offset } = this.#query.toOperationNode();
    if (limit !== undefined || offset !== undefined) throw refuse('limited already');
  }

  count(): Promise<number> {
    return countRows(this.#db, this.#query);
  }

  async rows({ offset, limit, sort }: DataQuery): Promise<Row[]> {
    const orders = sort.map(({ key, direction }) => ({ by: this.#sortBy.get(key) ?? key, direction }));
    const { query, added } = await sortRows(this.#db, this.#query, orders);
    // SQLite and MySQL take no offset without a limit.
    const page =
      limit !== undefined || offset > 0 ? query.limit(limit ?? Number.MAX_SAFE_INTEGER).offset(offset) : query;
    const rows = (await page.execute()) as Record<string, unknown>[];
    for (const column of added) for (const row of rows) delete row[column];
    return rows as Row[];
  }

  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- a subclass can be choosier
  canSort(key: string): boolean {
    return true;
  }
}
