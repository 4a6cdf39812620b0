import type { SelectQueryBuilder, SelectQueryNode } from 'kysely';
import { loadKysely, type Database } from './database.js';

// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type AnyQuery = SelectQueryBuilder<any, string, unknown>;

const DUPLICATE_COLUMN = 1060;

/** How many rows a query gives. */
export async function countRows(db: Database, ordered: AnyQuery): Promise<number> {
  const query = ordered.clearOrderBy();
  try {
    // As a subquery, so that groups and distinct rows count as the rows that they become.
    const { total } = await db
      .selectFrom(withoutPlainColumns(query).as('counted'))
      .select(({ fn }) => fn.countAll().as('total'))
      .executeTakeFirstOrThrow();
    return Number(total);
  } catch (error) {
    if ((error as { errno?: number }).errno !== DUPLICATE_COLUMN) throw error;
    return countOnMysql(db, query);
  }
}

/** MySQL refuses a subquery with two columns of one name, as a join often has. Most queries have as many rows without them. */
function withoutPlainColumns(query: AnyQuery): AnyQuery {
  const node = query.toOperationNode();
  if (needsItsColumns(node)) return query;
  // What has an alias stays, since an aggregate changes the count, and a condition may use the name.
  const kept = (node.selections ?? [])
    .filter(({ selection }) => selection.kind === 'AliasNode')
    .map(({ selection }) => ({ expression: undefined, alias: '', toOperationNode: () => selection }));
  return query
    .clearSelect()
    .select(kept as never[])
    .select((builder) => builder.lit(1).as('counted_row'));
}

function needsItsColumns({
  frontModifiers,
  distinctOn,
  groupBy,
  having,
  setOperations,
  selections,
}: SelectQueryNode): boolean {
  const hasRawColumn = selections?.some(({ selection }) => (selection.kind as string) === 'RawNode');
  return Boolean(frontModifiers ?? distinctOn ?? groupBy ?? having ?? setOperations ?? hasRawColumn);
}

/** MySQL's own way to count needs no subquery, but two statements on one connection. */
async function countOnMysql(db: Database, query: AnyQuery): Promise<number> {
  const { sql } = await loadKysely();
  const count = async (connection: Database): Promise<number> => {
    await connection.executeQuery(
      query
        .modifyFront(sql`sql_calc_found_rows`)
        .limit(1)
        .compile(),
    );
    const { rows } = await sql<{ total: unknown }>`select found_rows() as total`.execute(connection);
    return Number(rows[0]!.total);
  };
  return db.isTransaction ? count(db) : db.connection().execute(count);
}
