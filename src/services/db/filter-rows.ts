import type { AliasNode, Expression, OperationNode, ReferenceNode, SelectQueryNode, Sql } from 'kysely';
import type { AnyQuery } from './count-rows.js';
import { loadKysely, type Database } from './database.js';
import { comparisonsOf, type Condition } from './filter-conditions.js';
import { asExpression, expressionFor, type Order } from './sort-rows.js';

/** One value of a filter. */
export interface Match {
  key: string;
  /** What `filterBy` and `sortBy` give for the key. */
  filterBy: Order['by'] | undefined;
  sortBy: Order['by'] | undefined;
  /** Text to look for, or the texts of which the whole value must be one. */
  wanted: string | string[];
}

export interface FilteredQuery {
  /** The query, with the conditions that fit into its `where`. */
  query: AnyQuery;
  /** Applies the other conditions to the rows of `query`, once that is sorted. */
  finish: (sorted: AnyQuery) => AnyQuery;
  /** The columns that were added only to filter by. */
  added: string[];
}

/** Filters the rows that a query gives, without changing what its groups, windows or `distinctOn` make of the tables. */
export async function filterRows(db: Database, original: AnyQuery, matches: Match[]): Promise<FilteredQuery> {
  if (matches.length === 0) return { query: original, finish: (sorted) => sorted, added: [] };
  const { sql } = await loadKysely();
  const node = original.toOperationNode();
  const choosesRows = Boolean(node.setOperations ?? node.distinctOn) || /\)\s*over\b/i.test(original.compile().sql);
  const isGrouped = Boolean(node.groupBy ?? node.having);
  const [inside, outside, added]: [Condition[], Condition[], string[]] = [[], [], []];
  let query = original;

  for (const { key, filterBy, sortBy, wanted } of matches) {
    const selected = filterBy === undefined ? selectedAs(db, sql, node, key) : undefined;
    const value = selected ?? expressionFor(db, filterBy ?? sortBy ?? qualified(node, key));
    const isColumn = value.toOperationNode().kind === 'ReferenceNode';
    if (!choosesRows && (isColumn || !isGrouped)) inside.push(conditionOn(db, sql, value, wanted));
    else if (selected || (node.setOperations && isColumn))
      outside.push(conditionOn(db, sql, sql.id(typeof filterBy === 'string' ? filterBy : key), wanted));
    else if (node.setOperations) outside.push(conditionOn(db, sql, value, wanted));
    else {
      const name = `mullionfilter${added.length}`;
      added.push(name);
      query = query.select(sql`${value}`.as(name));
      outside.push(conditionOn(db, sql, sql.id(name), wanted));
    }
  }

  const all = (conditions: Condition[]): Condition => sql`${sql.join(conditions, sql` and `)}`;
  // In brackets, since a raw condition may hold an `or`.
  if (inside.length > 0 && node.where) inside.unshift(sql`(${asExpression(node.where.where)})`);
  if (inside.length > 0) query = query.clearWhere().where(all(inside));
  const finish = (sorted: AnyQuery): AnyQuery => {
    if (outside.length === 0) return sorted;
    // Without a limit, a database may drop a subquery's order.
    const rows = sorted.limit(Number.MAX_SAFE_INTEGER).as('filtered');
    return (db.selectFrom(rows).selectAll() as AnyQuery).where(all(outside));
  };
  return { query, finish, added };
}

function conditionOn(db: Database, sql: Sql, value: Expression<unknown>, wanted: Match['wanted']): Condition {
  const comparisons = comparisonsOf(db);
  const whole = sql`(${value})`;
  if (typeof wanted === 'string') return comparisons.contains(sql, whole, wanted);
  return comparisons.isAmong(sql, whole, wanted);
}

/** The column or expression that the query selects under a name. */
function selectedAs(db: Database, sql: Sql, node: SelectQueryNode, key: string): Expression<unknown> | undefined {
  // A plugin may rename a column, and has done so in the query.
  const name = nameOf(db.selectNoFrom(sql`1`.as(key)).toOperationNode().selections![0]!.selection);
  const found = node.selections?.find(({ selection }) => nameOf(selection) === name)?.selection;
  return found && asExpression(found.kind === 'AliasNode' ? found.node : found);
}

function nameOf(selection: OperationNode): string | undefined {
  if (selection.kind === 'AliasNode') return ((selection as AliasNode).alias as { name?: string }).name;
  const { column } = selection as Partial<ReferenceNode>;
  return column?.kind === 'ColumnNode' ? column.column.name : undefined;
}

/** In a join, a name that is not selected by itself comes from `selectAll('post')`. */
function qualified({ selections = [], joins, setOperations }: SelectQueryNode, key: string): string {
  const tables = selections.flatMap(({ selection }) =>
    selection.kind === 'ReferenceNode' && selection.column.kind === 'SelectAllNode' ? (selection.table ?? []) : [],
  );
  const isPlain = joins === undefined || setOperations !== undefined || tables.length !== 1 || key.includes('.');
  return isPlain ? key : `${tables[0]!.table.identifier.name}.${key}`;
}
