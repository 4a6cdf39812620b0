import type { Expression, OperationNode, SelectQueryNode } from 'kysely';
import type { AnyQuery } from './count-rows.js';
import { loadKysely, type Database } from './database.js';

export interface Order {
  /** A column's name, or an expression. */
  by: string | Expression<unknown>;
  direction: 'asc' | 'desc';
}

export interface SortedQuery {
  query: AnyQuery;
  /** The columns that were added only to sort by. */
  added: string[];
}

/** Sorts a query by a visitor's orders, and then by its own. */
export async function sortRows(db: Database, query: AnyQuery, orders: Order[]): Promise<SortedQuery> {
  if (orders.length === 0) return { query, added: [] };
  const node = query.toOperationNode();
  const hasExpression = orders.some(({ by }) => typeof by !== 'string');
  // PostgreSQL wants DISTINCT ON to lead the order, and sorts distinct rows only by what they hold.
  const isDistinct = node.frontModifiers?.some(({ modifier }) => modifier === 'Distinct');
  const isPostgres = (): boolean => db.introspection.constructor.name === 'PostgresIntrospector';
  if (node.setOperations === undefined && (node.distinctOn || (isDistinct && hasExpression && isPostgres()))) {
    return sortOutside(db, query, orders);
  }
  let sorted = query.clearOrderBy();
  // A union is sorted only by its columns, unless it is a subquery.
  if (node.setOperations && hasExpression) sorted = db.selectFrom(sorted.as('united')).selectAll() as AnyQuery;
  for (const { by, direction } of orders) sorted = sorted.orderBy(expressionFor(db, by), direction);
  for (const item of node.orderBy?.items ?? []) sorted = sorted.orderBy(asExpression(item));
  return { query: sorted, added: [] };
}

/** The query keeps its own order, which chooses its rows. They are numbered in that order, and then sorted again. */
async function sortOutside(db: Database, query: AnyQuery, orders: Order[]): Promise<SortedQuery> {
  const { sql } = await loadKysely();
  const aliases = aliasesIn(query.toOperationNode());
  // A plugin may rename a column, and has done so to the aliases.
  const isAlias = (name: string): boolean =>
    aliases.includes(aliasesIn(db.selectNoFrom(sql`1`.as(name)).toOperationNode())[0]);
  const added = ['mullionposition'];
  let inner = query;
  const outerOrders = orders.map(({ by, direction }, at) => {
    if (typeof by === 'string' && isAlias(by)) return { by, direction };
    const name = `mullionorder${at}`;
    added.push(name);
    inner = inner.select(sql`${expressionFor(db, by)}`.as(name));
    return { by: name, direction };
  });
  const numbered = db
    .selectFrom(inner.as('chosen'))
    .selectAll()
    .select(sql`row_number() over ()`.as(added[0]!));
  let outer = db.selectFrom(numbered.as('numbered')).selectAll() as AnyQuery;
  for (const { by, direction } of outerOrders) outer = outer.orderBy(expressionFor(db, by), direction);
  return { query: outer.orderBy(added[0]!), added };
}

function aliasesIn({ selections = [] }: SelectQueryNode): unknown[] {
  return selections.map(
    ({ selection }) => selection.kind === 'AliasNode' && (selection.alias as { name?: string }).name,
  );
}

export function expressionFor(db: Database, by: Order['by']): Expression<unknown> {
  return typeof by === 'string' ? asExpression(db.dynamic.ref(by).toOperationNode()) : by;
}

export function asExpression(node: OperationNode): Expression<unknown> {
  return { expressionType: undefined, toOperationNode: () => node };
}
