import { type Kysely, type RawBuilder, sql, type TableMetadata } from 'kysely';

export type Dialect = 'sqlite' | 'postgres' | 'mysql';

/** What Kysely's introspection leaves out, as each database's own catalog has it. */
export interface Catalog {
  /** `type` is in full, as `varchar(80)` or `enum('a','b')`. `initial` is the default's SQL. */
  columns: { name: string; type: string; initial: string | null; computed: unknown }[];
  /** One row for each column of each unique index. */
  indexes: { index: string; name: string; isPrimary: unknown }[];
  /** One row for each column of each foreign key. Without a `target`, it is the parent's primary key. */
  references: { id: string; name: string; parent: string; target: string | null }[];
  /** SQL that holds the table's checks. */
  checks: { text: string }[];
}

type Queries = Record<keyof Catalog, RawBuilder<unknown>>;

const QUERIES: Record<Dialect, (table: TableMetadata) => Queries> = {
  sqlite: ({ name }) => ({
    columns: sql`select name, type, dflt_value as initial, hidden as computed from pragma_table_xinfo(${name})`,
    indexes: sql`select '' as "index", name, 1 as "isPrimary" from pragma_table_info(${name}) where pk > 0
      union all select l.name, i.name, 0 from pragma_index_list(${name}) l, pragma_index_info(l.name) i
      where l."unique" and not l.partial and l.origin != 'pk'`,
    references: sql`select id, "from" as name, "table" as parent,
      coalesce("to", (select name from pragma_table_info(f."table") where pk = 1)) as target
      from pragma_foreign_key_list(${name}) f`,
    checks: sql`select sql as text from sqlite_master where type = 'table' and name = ${name}`,
  }),

  postgres({ schema, name }) {
    const table = sql`(quote_ident(${schema}) || '.' || quote_ident(${name}))::regclass`;
    return {
      columns: sql`select attname as name, pg_get_expr(adbin, adrelid) as initial, attgenerated != '' as computed,
        coalesce((select 'enum(' || string_agg('''' || replace(enumlabel, '''', '''''') || '''', ',' order by enumsortorder) || ')'
          from pg_enum where enumtypid = atttypid), format_type(atttypid, atttypmod)) as type
        from pg_attribute left join pg_attrdef on adrelid = attrelid and adnum = attnum
        where attrelid = ${table} and attnum > 0 and not attisdropped`,
      indexes: sql`select indexrelid::text as "index", attname as name, indisprimary as "isPrimary"
        from pg_index cross join unnest(indkey) as number left join pg_attribute on attrelid = indrelid and attnum = number
        where indrelid = ${table} and indisunique and indpred is null`,
      references: sql`select conname as id, own.attname as name, other.attname as target,
        case when pg_table_is_visible(confrelid) then relname::text else nspname || '.' || relname end as parent
        from pg_constraint cross join unnest(conkey, confkey) as pair(own_number, other_number)
        join pg_attribute own on own.attrelid = conrelid and own.attnum = own_number
        join pg_attribute other on other.attrelid = confrelid and other.attnum = other_number
        join pg_class parent on parent.oid = confrelid join pg_namespace space on space.oid = relnamespace
        where conrelid = ${table} and contype = 'f'`,
      checks: sql`select pg_get_constraintdef(oid) as text from pg_constraint where conrelid = ${table} and contype = 'c'`,
    };
  },

  mysql({ name }) {
    const ofTable = sql`table_schema = database() and table_name = ${name}`;
    return {
      // MySQL gives a text default without its quotes, and marks one that is an expression. MariaDB gives SQL.
      columns: sql`select column_name as name, column_type as type, extra regexp '(VIRTUAL|STORED) GENERATED' as computed,
        if(version() like '%MariaDB%' or extra like '%DEFAULT_GENERATED%' or column_default is null,
          column_default, quote(column_default)) as initial
        from information_schema.columns where ${ofTable}`,
      indexes: sql`select index_name as ${sql.id('index')}, column_name as name, index_name = 'PRIMARY' as isPrimary
        from information_schema.statistics where ${ofTable} and non_unique = 0`,
      references: sql`select constraint_name as id, column_name as name, referenced_table_name as parent,
        referenced_column_name as target
        from information_schema.key_column_usage where ${ofTable} and referenced_table_schema = database()`,
      checks: sql`show create table ${sql.id(name)}`,
    };
  },
};

/** Undefined for a database whose catalog is not known here. */
export function dialectOf(db: Kysely<unknown>): Dialect | undefined {
  const names = { SqliteIntrospector: 'sqlite', PostgresIntrospector: 'postgres', MysqlIntrospector: 'mysql' } as const;
  return names[db.introspection.constructor.name as keyof typeof names];
}

export async function readCatalog(db: Kysely<unknown>, dialect: Dialect, table: TableMetadata): Promise<Catalog> {
  const found: Record<string, unknown[]> = {};
  for (const [name, query] of Object.entries(QUERIES[dialect](table))) found[name] = (await query.execute(db)).rows;
  found.checks = (found.checks as Record<string, string>[]).map((row) => ({ text: row.text ?? row['Create Table'] }));
  return found as unknown as Catalog;
}

/** The schema of the tables that a query can name without one. */
export async function usualSchema(db: Kysely<unknown>, dialect: Dialect): Promise<string | undefined> {
  if (dialect === 'sqlite') return undefined;
  const query = sql<{
    name: string;
  }>`select ${sql.raw(dialect === 'mysql' ? 'database()' : 'current_schema()')} as name`;
  return (await query.execute(db)).rows[0]!.name;
}

/** A value of another table's column that a new row could refer to. With `taken`, one that no row refers to yet. */
export async function anyParent(
  db: Kysely<unknown>,
  parent: { table: string; column: string },
  taken?: { table: string; column: string },
): Promise<string | undefined> {
  const value = sql.id('p', parent.column);
  const isFree =
    taken &&
    sql`and not exists (select 1 from ${sql.table(taken.table)} c where ${sql.id('c', taken.column)} = ${value})`;
  const query = sql<{ value: string | number }>`select ${value} as value from ${sql.table(parent.table)} p
    where ${value} is not null ${isFree ?? sql``} order by 1 limit 1`;
  return (await query.execute(db)).rows[0]?.value.toString();
}
