/** As much of Kysely as a look-up needs, since a site may not have it. */
export interface Query {
  where(...condition: unknown[]): Query;
  select(column: string): Query;
  limit(count: number): Query;
  withPlugin(plugin: object): Query;
  compile(): { sql: string };
  executeTakeFirst(): Promise<unknown>;
}

/** A node of Kysely's syntax tree. */
interface QueryNode {
  kind?: string;
  operator?: { operator?: string };
  rightOperand?: { kind: string; value?: unknown };
}

/** What a database throws at a value that the column could never hold, such as "abc" for a number. */
const MISFITS = new Set<unknown>([
  // PostgreSQL: too long, out of range, no date, no such day, no such time zone, a zero byte, bad syntax, outside the encoding.
  ...['22001', '22003', '22007', '22008', '22009', '22021', '22P02', '22P05'],
  // MySQL and MariaDB: outside the column's character set, in three forms, and no date.
  ...[1267, 1300, 3988, 1525],
]);

export function isMisfit(error: unknown): boolean {
  const { code, errno } = error as { code?: unknown; errno?: unknown };
  return MISFITS.has(code) || MISFITS.has(errno);
}

const NUMBER = /^\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?\s*$/i;

/**
 * Whether a row has a value in a column, by the same rules on every database. `narrow` adds the site's own conditions.
 * Undefined if the column cannot hold such a value.
 */
export async function hasRow(
  table: Query,
  column: string,
  value: string | number | bigint,
  narrow: (query: Query) => Query,
): Promise<boolean | undefined> {
  const text = String(value);
  // Some drivers end the text there, and would find "a" for "a\0b".
  if (text.includes('\0')) return undefined;
  const selected = table.select(column);
  // Given a number, MySQL turns the column into numbers too, and most text into 0. SQLite may need either form.
  const isMysql = selected.compile().sql.startsWith('select `');
  const query =
    value === text || isMysql ? selected.where(column, '=', text) : selected.where(column, 'in', [value, text]);
  let row;
  try {
    row = (await narrow(query.limit(1)).withPlugin(UNEQUAL_TO_NULL).executeTakeFirst()) as object | undefined;
  } catch (error) {
    if (isMisfit(error)) return undefined;
    throw error;
  }
  if (row === undefined) return false;
  return isMysql && isCutShort(text, Object.values(row)[0]) ? undefined : true;
}

/** MySQL reads as much of a text as fits a number or a date, so that "7 dwarfs" finds 7. */
function isCutShort(text: string, found: unknown): boolean {
  if (found instanceof Date) return /[^\d\s:./TZ+-]/.test(text);
  // A decimal arrives as text.
  return NUMBER.test(String(found)) && !NUMBER.test(text);
}

/** In SQL, `id != NULL` holds for no row. A record that has no id yet differs from every row, which is what is meant. */
const UNEQUAL_TO_NULL = {
  transformQuery: ({ node }: { node: { where?: QueryNode } }) => ({ ...node, where: withIsNotNull(node.where) }),
  transformResult: ({ result }: { result: unknown }) => Promise.resolve(result),
};

function withIsNotNull(node: QueryNode | undefined): QueryNode | undefined {
  if (node?.kind === 'BinaryOperationNode') {
    const { operator, rightOperand } = node;
    const isUnequal = operator?.operator === '!=' || operator?.operator === '<>';
    if (!isUnequal || rightOperand?.kind !== 'ValueNode' || rightOperand.value != null) return node;
    const nothing = { kind: 'ValueNode', value: null, immediate: true };
    return { ...node, operator: { ...operator, operator: 'is not' }, rightOperand: nothing };
  }
  if (node === undefined || !['WhereNode', 'AndNode', 'OrNode', 'ParensNode'].includes(node.kind!)) return node;
  const parts = Object.entries(node).map(([key, part]): [string, unknown] => [
    key,
    key === 'kind' ? (part as string) : withIsNotNull(part as QueryNode),
  ]);
  return Object.fromEntries(parts);
}
