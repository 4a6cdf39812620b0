import type { ColumnMetadata, Kysely, TableMetadata } from 'kysely';
import { suggest } from '../../core/suggest.js';
import { anyParent, type Catalog, type Dialect, dialectOf, readCatalog, usualSchema } from './catalogs.js';
import { errors } from './errors.js';
import type { Column, Table, ValueType } from './plan.js';
import { isPlainName, lettersOf } from './sql-names.js';

/** The first that matches a column's declared type says what it holds. */
const TYPES: [RegExp, ValueType | 'binary'][] = [
  [/\[\]$/, 'other'],
  [/^(?:bool|tinyint\(1\))/, 'boolean'],
  [/^(?:bigint|int8|bigserial|unsigned big int)/, 'bigint'],
  [/^(?:tiny|small|medium)?(?:int|integer|serial)\d?\b/, 'integer'],
  [/^(?:decimal|numeric)/, 'decimal'],
  [/^(?:real|float|double)/, 'float'],
  [/^(?:datetime|timestamp)/, 'dateTime'],
  [/^date$/, 'date'],
  [/^time(?:\(\d\))?(?: without time zone)?$/, 'time'],
  [/^enum\(|^$|char|text|clob|string/, 'text'],
  [/blob|binary|bytea|^bit\b|^(?:geometry|point|polygon|linestring)/, 'binary'],
];

/** Text in SQL. MySQL may put a backslash before a quote. */
const QUOTED = String.raw`'(?:[^'\\]|''|\\.)*'`;

/** The tables of a site's database. */
export class Tables {
  private constructor(
    private readonly db: Kysely<unknown>,
    private readonly dialect: Dialect,
    /** By the name that a query gives each. */
    private readonly all: Map<string, TableMetadata>,
  ) {}

  static async of(withPlugins: Kysely<unknown>): Promise<Tables> {
    const db = withPlugins.withoutPlugins();
    const dialect = dialectOf(db);
    if (dialect === undefined)
      throw errors.MULLION_BAD_CRUD_SOURCE('the database', 'is not SQLite, PostgreSQL, MySQL or MariaDB.');
    const usual = await usualSchema(db, dialect);
    const tables = (await db.introspection.getTables()).sort(
      (a, b) => Number(b.schema === usual) - Number(a.schema === usual),
    );
    const nameOf = ({ schema, name }: TableMetadata): string => (schema === usual ? name : `${schema}.${name}`);
    return new Tables(db, dialect, new Map(tables.map((table) => [nameOf(table), table])));
  }

  get names(): string[] {
    return [...this.all.keys()];
  }

  /** `BlogPost` finds `blog_post`, `blogposts` or `Blog Posts`. */
  nameFor(given: string): string | undefined {
    const word = lettersOf(given);
    const spellings = [word, `${word}s`, `${word}es`, word.replace(/y$/, 'ies'), word.replace(/person$/, 'people')];
    if (this.all.has(given)) return given;
    const found = spellings.flatMap((spelling) => [...this.all].filter(([, { name }]) => lettersOf(name) === spelling));
    return found[0]?.[0];
  }

  async read(name: string): Promise<Table> {
    const { db, dialect } = this;
    const metadata = this.all.get(name);
    if (metadata === undefined)
      throw errors.MULLION_NO_CRUD_SOURCE(`the database has no table "${name}".${suggest(name, this.names)}`);
    const refuse = (problem: string): Error => errors.MULLION_BAD_CRUD_SOURCE(`the table "${name}"`, problem);
    if (metadata.isView) throw refuse('is a view. Name a table that can be written to, with --table.');
    if (!isPlainName(metadata.name)) throw refuse('has a name that Kysely would read as two. Rename it.');

    const catalog = await readCatalog(db, dialect, metadata);
    const columns = metadata.columns.map((column) => columnOf(column, catalog, dialect));
    const keys = catalog.indexes.filter(({ isPrimary }) => Number(isPrimary)).map((index) => index.name);
    const key =
      (keys.length === 1 ? columns.find((column) => column.name === keys[0]) : undefined) ??
      columns.find(({ isUnique, isNullable }) => isUnique && !isNullable);
    if (key === undefined || key.type === 'binary') {
      const has =
        keys.length > 1 ? `a key of several columns (${keys.join(', ')})` : key ? 'a binary key' : 'no primary key';
      throw refuse(`has ${has}. The pages need one column of text or numbers that tells the rows apart. Add one.`);
    }
    // SQLite says that any key may be null.
    key.isNullable = false;
    // MySQL tells a query only the numbers that it has given out.
    key.isAutomatic ||= key.default === 'computed' && dialect !== 'mysql';
    for (const column of columns) {
      const taken = column.isUnique ? { table: name, column: column.name } : undefined;
      if (column.parent) column.parent.sample = await anyParent(db, column.parent, taken);
    }
    return { name, dialect, columns, key };
  }
}

function columnOf(metadata: ColumnMetadata, catalog: Catalog, dialect: Dialect): Column {
  const { name, isNullable } = metadata;
  const details = catalog.columns.find((column) => column.name === name)!;
  const declared = details.type.toLowerCase();
  const type = TYPES.find(([pattern]) => pattern.test(declared))?.[1] ?? 'other';
  const { indexes, references } = catalog;
  const isAlone = <Row>(rows: Row[], row: Row, group: keyof Row): boolean =>
    rows.filter((other) => other[group] === row[group]).length === 1;
  const reference = references.find((row) => row.name === name && isAlone(references, row, 'id'));
  return {
    name,
    type,
    declared,
    isNullable,
    isAutomatic: metadata.isAutoIncrementing || Boolean(Number(details.computed)),
    isUnique: indexes.some((row) => row.name === name && isAlone(indexes, row, 'index')),
    default: defaultOf(details.initial),
    length: Number(/char[^(]*\((\d+)\)$/.exec(declared)?.[1]) || undefined,
    choices: declared.startsWith('enum(')
      ? textsIn(details.type)
      : type === 'text'
        ? allowedBy(catalog, name)
        : undefined,
    parent: reference?.target ? { table: reference.parent, column: reference.target } : undefined,
    // MariaDB's JSON is a long text with a check.
    isJson: declared.startsWith('json') || (dialect === 'mysql' && mentions(catalog, `json_valid(\`${name}\`)`)),
  };
}

function defaultOf(initial: string | null): Column['default'] {
  if (initial === null || /^null\b/i.test(initial)) return undefined;
  const [, text, word] =
    /^\(?(?:'((?:[^'\\]|'')*)'|(-?\d+(?:\.\d+)?|true|false))\)?(?:::[\w ."]+)?$/i.exec(initial) ?? [];
  const value = text?.replaceAll("''", "'") ?? word?.toLowerCase();
  return value === undefined ? 'computed' : { value };
}

function textsIn(list: string): string[] {
  return [...list.matchAll(new RegExp(QUOTED, 'g'))].map(([text]) => text.slice(1, -1).replace(/''|\\'/g, "'"));
}

function mentions({ checks }: Catalog, text: string): boolean {
  return checks.some((check) => check.text.includes(text));
}

/** The texts of a check that is only `name in ('a', 'b')`, as any of the databases writes that. */
function allowedBy({ checks }: Catalog, name: string): string[] | undefined {
  const text = String.raw`(?:_\w+)?${QUOTED}(?:::[a-z ]+)?`;
  const check = new RegExp(
    String.raw`check\s*[(\s]+["\x60]?(\w+)["\x60]?\)?(?:::text)?\s+(?:in\s*\(|= any \(+array\[)\s*(${text}(?:\s*,\s*${text})*)\s*(?:\)|\]\)?(?:::text\[\])?\)\))\s*\)`,
    'gi',
  );
  const found = checks.flatMap((each) => [...each.text.matchAll(check)]).find(([, column]) => column === name);
  return found && textsIn(found[2]!);
}
