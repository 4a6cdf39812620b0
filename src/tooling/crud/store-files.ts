import { inComment, lines, literal, member, object, property, specifier } from './code.js';
import { isPassword } from './model-files.js';
import type { Column, Field, Plan, Table } from './plan.js';
import { isPlainName } from './sql-names.js';

/** Where the rows of a model without a table are. */
export const stateKeyOf = ({ route }: Plan): string => `${route}/rows`;

export function storeFile(plan: Plan): string {
  return plan.table === undefined ? stateStore(plan) : tableStore(plan, plan.table);
}

function modelMethod(plan: Plan): string {
  const { name, modelClass, scenarios } = plan;
  const stored = plan.fields.filter(({ isAttribute, isStored }) => isAttribute && isStored);
  const changed = stored
    .filter(({ forms }) => forms.update)
    .flatMap((field) => {
      const value = member('row', field.name);
      if (isPassword(field.name)) return `${field.name}: ''`;
      if (plan.table === undefined) return [];
      if (field.type === 'dateTime' && field.column!.type === 'dateTime')
        return `${field.name}: ${value}?.slice(0, 16).replace(' ', 'T')`;
      if (field.type === 'time' && field.column!.type === 'time') return `${field.name}: ${value}?.slice(0, 5)`;
      return [];
    });
  const fixed = stored.filter(({ forms }) => !forms.update).map((field) => [field.name, member('row', field.name)]);
  return `  /** A model for the form that changes a row. */
  modelFor(row: ${name}Row): ${modelClass} {
    const model = new ${modelClass}(${scenarios.update ? literal(scenarios.update) : ''});
    model.attributes = ${
      changed.length === 0
        ? 'row'
        : `{\n${lines(
            6,
            ['...row', ...changed].map((line) => `${line},`),
          )}\n    }`
    };
    return ${fixed.length === 0 ? 'model' : `Object.assign(model, ${object(Object.fromEntries(fixed) as Record<string, string>)})`};
  }`;
}

function stateStore(plan: Plan): string {
  const { name, modelClass, key, files } = plan;
  const fields = plan.fields.filter((field) => field.isStored && field !== key);
  const kept = fields.filter((field) => isPassword(field.name));
  const changes = [
    '...valuesOf(model)',
    ...kept.map((field) => `${field.name}: model.${field.name} || row.${field.name}`),
  ];
  return `import { type Application, ArrayDataProvider, type DataProvider } from 'mullion';
import ${modelClass} from ${specifier(files.store, files.model)};

export type ${name}Row = ReturnType<typeof valuesOf> & { ${key.name}: number };

interface Saved {
  lastId: number;
  rows: ${name}Row[];
}

const KEY = ${literal(stateKeyOf(plan))};

/** Changes take turns, or one would undo another. That holds within one process only. */
let lastChange: Promise<unknown> = Promise.resolve();

/**
 * There is no table for these rows, so they are kept in \`app.state\`: in a file under runtime/, or in Redis if the site has
 * a \`store\`. They outlast a restart. All of them are read for each page, so move to a table before there are thousands.
 */
export default class ${name}Store {
  readonly #app: Application;

  constructor(app: Application) {
    this.#app = app;
  }

  list(): DataProvider<${name}Row> {
    return new ArrayDataProvider(this.#read().then(({ rows }) => rows.toReversed()));
  }

  async find(id: string): Promise<${name}Row | undefined> {
    return (await this.#read()).rows.find((row) => String(row.${key.name}) === id);
  }

${modelMethod(plan)}

  /** Returns the new row's key. */
  async insert(model: ${modelClass}): Promise<number> {
    const { lastId } = await this.#change((saved) => saved.rows.push({ ...valuesOf(model), ${key.name}: ++saved.lastId }));
    return lastId;
  }

  async update(row: ${name}Row, model: ${modelClass}): Promise<void> {
    const changed = { ${changes.join(', ')}, ${key.name}: row.${key.name} };
    await this.#change((saved) => (saved.rows = saved.rows.map((each) => (each.${key.name} === row.${key.name} ? changed : each))));
  }

  async delete(row: ${name}Row): Promise<void> {
    await this.#change((saved) => (saved.rows = saved.rows.filter((each) => each.${key.name} !== row.${key.name})));
  }

  #read(): Promise<Saved> {
    return this.#app.state.get<Saved>(KEY, { lastId: 0, rows: [] });
  }

  #change(edit: (saved: Saved) => unknown): Promise<Saved> {
    const change = lastChange.then(async () => {
      const saved = await this.#read();
      edit(saved);
      await this.#app.state.set(KEY, saved);
      return saved;
    });
    lastChange = change.catch(() => undefined);
    return change;
  }
}

function valuesOf(model: ${modelClass}) {
  return {
${lines(
  4,
  fields.map((field) => `${field.name}: model.${field.name},`),
)}
  };
}
`;
}

/** How to know the error of a database that refuses some values, or a row that others refer to. */
const REFUSALS: Record<Table['dialect'], string> = {
  sqlite: '/^SQLITE_(?:CONSTRAINT|MISMATCH)/.test(String((error as { code?: string }).code))',
  postgres: '/^2[23]/.test(String((error as { code?: string }).code))',
  mysql: '/^(?:2[23]|01)/.test(String((error as { sqlState?: string }).sqlState))',
};

/** Drivers would turn a date into one in the server's time zone, and round a large number. */
function isReadAsText({ type, isJson }: Column, { dialect }: Table): boolean {
  return isJson || /date|time|other/i.test(type) || (type === 'bigint' && dialect !== 'postgres');
}

function tableStore(plan: Plan, table: Table): string {
  const { name, modelClass, key, files } = plan;
  const fields = plan.fields.filter(({ column }) => column);
  const written = fields.filter(
    ({ isAttribute, forms, column }) => isAttribute && (!column!.isAutomatic || forms.create),
  );
  const reference = (column: Column): string =>
    isPlainName(column.name) ? literal(column.name) : `sql.id(${literal(column.name)})`;
  const selectionOf = (field: Field): string => {
    const column = field.column!;
    const alias = literal(field.name);
    const id = `\${sql.id(${literal(column.name)})}`;
    if (column.type === 'dateTime' && table.dialect === 'postgres')
      return `sql\`to_char(${id}, 'YYYY-MM-DD HH24:MI:SS')\`.as(${alias})`;
    if (isReadAsText(column, table))
      return `sql\`cast(${id} as ${table.dialect === 'mysql' ? 'char' : 'text'})\`.as(${alias})`;
    if (!isPlainName(column.name)) return `${reference(column)}.as(${alias})`;
    return field.name === column.name ? alias : literal(`${column.name} as ${field.name}`);
  };
  const inTable = (column: Column): string =>
    `sql.id(${[table.name.split('.').at(-1)!, column.name].map(literal).join(', ')})`;
  const numbers = fields.filter(({ column }) => column!.type === 'bigint' && isReadAsText(column!, table));
  const sortBy = object(Object.fromEntries(numbers.map((field) => [field.name, inTable(field.column!)])));
  // Kysely takes what follows a space for a direction.
  const order =
    isReadAsText(table.key, table) || table.key.name.includes(' ') ? inTable(table.key) : reference(table.key);
  const filled = written.filter(({ column }) => column!.default === 'computed' || column!.isAutomatic);
  const defaults = filled.map(
    ({ column }) => `${property(column!.name)}: ${member('values', column!.name)} ?? undefined`,
  );
  const insert = [
    '  .insertInto(TABLE)',
    `  .values(${filled.length === 0 ? 'values' : `{ ...values, ${defaults.join(', ')} }`})`,
  ];
  const inserted =
    table.dialect !== 'mysql'
      ? [
          'const row = await this.#db',
          ...insert,
          `  .returning(${selectionOf(key)})`,
          '  .executeTakeFirstOrThrow();',
          `return String(row.${key.name});`,
        ]
      : table.key.isAutomatic
        ? [
            'const { insertId } = await this.#db',
            ...insert,
            '  .executeTakeFirstOrThrow();',
            'return String(insertId);',
          ]
        : ['await this.#db', ...insert, '  .execute();', `return String(${member('values', table.key.name)});`];
  const isRow = `.where(${reference(table.key)}, '=', row.${key.name})`;

  const body = `
export interface ${name}Row {
${lines(
  2,
  fields.map((field) => `${field.name}: ${rowTypeOf(field.column!, table)};`),
)}
}

const TABLE = ${literal(table.name)};

/** Reads and writes the table ${inComment(table.name)}. */
export default class ${name}Store {
  readonly #db: Kysely<any>;

  constructor(app: Application) {
    // The names here are the table's own, so no plugin may change them.
    this.#db = app.db.withoutPlugins();
  }

  list(): DataProvider<${name}Row> {
    return new SqlDataProvider(this.#db, this.#select().orderBy(${order}, '${table.key.isAutomatic ? 'desc' : 'asc'}')${sortBy ? `, { sortBy: ${sortBy} }` : ''});
  }

  async find(id: string): Promise<${name}Row | undefined> {
    try {
      return await this.#select().where(${reference(table.key)}, '=', id).executeTakeFirst();
    } catch (error) {
      if (isRefusal(error)) return undefined;
      throw error;
    }
  }

${modelMethod(plan)}

  /** Returns the new row's key. */
  async insert(model: ${modelClass}): Promise<string> {
    const values = valuesOf(model);
${lines(4, inserted)}
  }

  /** Writes only what has changed, so that a column keeps what its input cannot show, such as a time's seconds. */
  async update(row: ${name}Row, model: ${modelClass}): Promise<void> {
    const before = valuesOf(this.modelFor(row));
    const changes = Object.entries(valuesOf(model)).filter(([name, value]) => \`\${value ?? ''}\` !== \`\${before[name] ?? ''}\`);
    if (changes.length === 0) return;
    await this.#db.updateTable(TABLE).set(Object.fromEntries(changes))${isRow}.execute();
  }

  async delete(row: ${name}Row): Promise<void> {
    await this.#db.deleteFrom(TABLE)${isRow}.execute();
  }

  #select() {
    return this.#db
      .selectFrom(TABLE)
      .select([
${lines(
  8,
  fields.map((field) => `${selectionOf(field)},`),
)}
      ])
      .$castTo<${name}Row>();
  }
}

/** Whether the database has refused some values, as it does for a constraint. */
export function isRefusal(error: unknown): boolean {
  return ${REFUSALS[table.dialect]};
}

/** By each column's name. */
function valuesOf(model: ${modelClass}): Record<string, unknown> {
  return {
${lines(
  4,
  written.map((field) => `${property(field.column!.name)}: ${valueOf(field)},`),
)}
  };
}
`;
  const cell = `
/** An empty input is NULL, and yes or no is 1 or 0. */
function cell(value: unknown): unknown {
  return typeof value === 'boolean' ? Number(value) : value === '' ? null : value;
}
`;
  return `import { type Kysely${/\bsql[.`]/.test(body) ? ', sql' : ''} } from 'kysely';
import { type Application, type DataProvider, SqlDataProvider } from 'mullion';
import ${modelClass} from ${specifier(files.store, files.model)};
${body}${body.includes(': cell(') ? cell : ''}`;
}

function valueOf({ name, type, column }: Field): string {
  const value = `model.${name}`;
  if (type === 'dateTime') return `cell(${value} && \`\${${value}}:00\`.replace('T', ' '))`;
  const takesEmpty =
    column!.type === 'text' && !column!.isNullable && column!.default !== 'computed' && type !== 'boolean';
  return takesEmpty ? value : `cell(${value})`;
}

function rowTypeOf(column: Column, table: Table): string {
  const { dialect } = table;
  const types: Partial<Record<Column['type'], string>> = {
    integer: 'number',
    float: 'number',
    decimal: dialect === 'sqlite' ? 'number' : 'string',
    boolean: dialect === 'postgres' ? 'boolean' : 'number',
  };
  return `${types[column.type] ?? 'string'}${column.isNullable ? ' | null' : ''}`;
}
