import type { Expression, SelectQueryBuilder } from 'kysely';
import { checkKeys } from '../../core/configure.js';
import type { DataProvider, DataQuery } from '../../widgets/data/data-provider.js';
import { errors } from '../errors.js';
import type { Database } from './database.js';

/** What `db.selectFrom(...)` gives. It is described by its shape, so that these types need no Kysely. */
interface SelectQuery<Row> {
  readonly isSelectQueryBuilder: true;
  execute(): Promise<Row[]>;
}

export interface SqlDataOptions {
  /** The column, such as `post.id`, or the Kysely expression for a key. Any other key is a column's name. */
  sortBy?: Record<string, string | { toOperationNode(): unknown }>;
}

// eslint-disable-next-line @typescript-eslint/no-explicit-any
type AnyQuery = SelectQueryBuilder<any, string, unknown>;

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

  async count(): Promise<number> {
    // As a subquery, so that groups and distinct rows count as the rows that they become.
    const { total } = await this.#db
      .selectFrom(this.#query.clearOrderBy().as('counted'))
      .select(({ fn }) => fn.countAll().as('total'))
      .executeTakeFirstOrThrow();
    return Number(total);
  }

  async rows({ offset, limit, sort }: DataQuery): Promise<Row[]> {
    let query = this.#query.clearOrderBy();
    for (const { key, direction } of sort) {
      query = query.orderBy(this.#sortBy.get(key) ?? this.#db.dynamic.ref(key), direction);
    }
    for (const item of this.#query.toOperationNode().orderBy?.items ?? []) {
      query = query.orderBy({ expressionType: undefined, toOperationNode: () => item });
    }
    // SQLite and MySQL take no offset without a limit.
    if (limit !== undefined || offset > 0) query = query.limit(limit ?? Number.MAX_SAFE_INTEGER).offset(offset);
    return (await query.execute()) as Row[];
  }

  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- a subclass can be choosier
  canSort(key: string): boolean {
    return true;
  }
}
