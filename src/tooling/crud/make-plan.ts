import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { Kysely } from 'kysely';
import { defaultClass } from '../../core/class-files.js';
import { causedBy, MullionError } from '../../core/errors.js';
import { walkFiles } from '../../core/folders.js';
import { loadModule } from '../../core/module-loader.js';
import { suggest } from '../../core/suggest.js';
import { Model } from '../../model/model.js';
import type { Application } from '../../server/application/application.js';
import { errors } from './errors.js';
import { fieldsOfModel, type ModelClass } from './model-fields.js';
import { needsScenario } from './model-files.js';
import type { Plan, Table } from './plan.js';
import { fieldsOfTable } from './table-fields.js';

/** What the command line asks for. */
export interface Order {
  root: string;
  /** The module's id, and its folder with a slash at the end. Both may be empty. */
  module: string;
  home: string;
  /** Such as `admin/`, or empty. */
  folder: string;
  pascal: string;
  kebab: string;
  table: string | undefined;
}

/** Names that the generated code has another use for. */
const TAKEN =
  /^(?:AccessRule|Application|ArrayDataProvider|Controller|DataProvider|FilterDefinition|Html|Kysely|Model|NotFoundHttpException|Number|Object|Params|Partial|Promise|Record|Response|ReturnType|Rules|Saved|Set|SqlDataProvider|String|KEY|TABLE)$/;

/** Reads the model, the table or both. */
export async function makePlan(order: Order, app: Application): Promise<Plan> {
  const { root, module, home, folder, pascal, kebab } = order;
  const find = (stems: string[]): string | undefined =>
    stems
      .flatMap((stem) => ['.ts', '.js', '.mjs'].map((ending) => stem + ending))
      .find((file) => existsSync(path.join(root, file)));
  const modelFile = find(
    [home, ''].flatMap((start) => [folder, ''].map((inner) => `${start}models/${inner}${pascal}`)),
  );
  const db = databaseOf(app);
  const table = await findTable(order, db, modelFile !== undefined);

  let read: Pick<Plan, 'fields' | 'key' | 'scenarios' | 'formName'>;
  const modelClass = TAKEN.test(pascal) ? `${pascal}Form` : pascal;
  if (modelFile === undefined) {
    const fields = fieldsOfTable(table!);
    const key = fields.find(({ column }) => column === table!.key)!;
    read = { fields, key, scenarios: needsScenario(fields) ? { create: 'create' } : {}, formName: modelClass };
  } else {
    const file = path.join(root, modelFile);
    const Class = defaultClass(await loadModule(file), Model, file) as ModelClass;
    read = await fieldsOfModel(Class, table, { app } as object);
  }
  if (!read.fields.some(({ forms, isStored }) => forms.create && isStored)) {
    const [source, problem] =
      modelFile === undefined
        ? [`the table "${table!.name}"`, 'has no column that a form could fill.']
        : [
            modelFile,
            `has no attribute with a rule${table ? ` and a column in "${table.name}"` : ''}. A form loads only those, so add rules().`,
          ];
    throw errors.MULLION_BAD_CRUD_SOURCE(source, problem);
  }

  const route = `${module && `${module}/`}${folder}${kebab}`;
  const models = `${home}models/${folder}${pascal}`;
  return {
    ...read,
    name: pascal,
    route,
    files: {
      controller: `${home}controllers/${folder}${pascal}Controller.ts`,
      model: modelFile ?? `${models}.ts`,
      search: `${models}Search.ts`,
      store: `${models}Store.ts`,
      views: `${home}views/${folder}${kebab}`,
      test: `test/${route}.test.ts`,
    },
    modelClass,
    hasModel: modelFile !== undefined,
    table,
    site: {
      configFile: find(['mullion.config']),
      hasEnvFile: existsSync(path.join(root, '.env')),
      hasDatabase: db !== undefined,
      showsFlashes: showsFlashes(order),
    },
    obstacle: obstacleTo(read, table),
  };
}

function databaseOf(app: Application): Kysely<unknown> | undefined {
  try {
    return app.db as Kysely<unknown>;
  } catch (error) {
    if (error instanceof MullionError && error.code === 'MULLION_NO_DATABASE') return undefined;
    throw unreadable(error);
  }
}

function unreadable(error: unknown): Error {
  if (error instanceof MullionError) return error;
  const { message, code } = error as Error & { code?: string };
  return causedBy(errors.MULLION_BAD_CRUD_SOURCE('the database', `could not be read: ${message || code}`), error);
}

async function findTable(order: Order, db: Kysely<unknown> | undefined, hasModel: boolean): Promise<Table | undefined> {
  const { pascal, table: given } = order;
  const noModel = `there is no ${order.home}models/${order.folder}${pascal}.ts`;
  const makeModel = `write the model first, with "mullion generate model ${pascal}"`;
  if (db === undefined) {
    if (given !== undefined)
      throw errors.MULLION_NO_CRUD_SOURCE('--table needs a database, and the configuration has no "db".');
    if (hasModel) return undefined;
    throw errors.MULLION_NO_CRUD_SOURCE(
      `${noModel}, and the configuration has no "db" to find a table in. Add that, or ${makeModel}.`,
    );
  }
  try {
    // Only now, since it needs Kysely.
    const tables = await (await import('./tables.js')).Tables.of(db);
    const name = tables.nameFor(given ?? pascal) ?? given;
    if (name !== undefined) return await tables.read(name);
    if (hasModel) return undefined;
    const known = tables.names.length === 0 ? ' It has no tables at all.' : suggest(pascal.toLowerCase(), tables.names);
    throw errors.MULLION_NO_CRUD_SOURCE(
      `${noModel}, and the database has no table of that name.${known}\nName the table with --table, make it with "mullion run migrate", or ${makeModel}.`,
    );
  } catch (error) {
    throw unreadable(error);
  }
}

function showsFlashes({ root, home }: Order): boolean {
  const folders = ['', home].flatMap((start) =>
    ['views/layouts', 'widgets'].map((name) => path.join(root, start, name)),
  );
  return folders.some((folder) =>
    [...walkFiles(folder)].some((file) =>
      /getFlashes\(|getFlash\(['"]success/.test(readFileSync(path.join(folder, file), 'utf8')),
    ),
  );
}

function obstacleTo({ fields }: Pick<Plan, 'fields'>, table: Table | undefined): string | undefined {
  const unfilled = table?.columns.find(
    (column) =>
      !column.isNullable &&
      !column.isAutomatic &&
      column.default === undefined &&
      !fields.some((field) => field.column === column && field.isAttribute),
  );
  if (unfilled)
    return `No row can be added yet, because the column "${unfilled.name}" needs a value and has no input. Give it one in the store.`;
  const field = fields.find(
    ({ mustBeFilled, samples, column }) =>
      samples.length === 0 && (mustBeFilled || (column?.parent && !column.isNullable && !column.default)),
  );
  if (field?.column?.parent)
    return `The test needs a row in "${field.column.parent.table}". Add one, and put its key in the test's values as "${field.name}".`;
  return field && `No value that was tried is valid for "${field.name}". Put one in the test's values.`;
}
