import path from 'node:path';
import type { Migration, MigrationResultSet, Migrator } from 'kysely';
import { causedBy, errors as coreErrors } from '../../core/errors.js';
import { listFolder } from '../../core/folders.js';
import { loadModule } from '../../core/module-loader.js';
import { errors } from '../errors.js';
import { loadKysely, type Database } from './database.js';

const MIGRATION_FILE = /^(\d[\w-]*)\.(?:ts|js|mjs)$/;

interface Site {
  readonly db: Database;
  readonly basePath: string;
}

/** Applies the files in `migrations/` that the database has not had, and gives their names. */
export async function migrate(app: Site): Promise<string[]> {
  return namesIn(await (await migratorOf(app)).migrateToLatest());
}

/** @internal Undoes the last migration, and gives its name unless there is none. */
export async function revert(app: Site): Promise<string | undefined> {
  return namesIn(await (await migratorOf(app)).migrateDown())[0];
}

/** @internal */
export async function listMigrations(app: Site): Promise<readonly { name: string; executedAt?: Date }[]> {
  return (await migratorOf(app)).getMigrations();
}

/** @internal */
export function migrationFolder({ basePath }: Pick<Site, 'basePath'>): string {
  return path.join(basePath, 'migrations');
}

async function migratorOf(app: Site): Promise<Migrator> {
  const { db } = app;
  const Migrator = await loadMigrator();
  const migrations = await loadMigrations(migrationFolder(app));
  // Branches are merged in any order, so an older migration may well arrive after a newer one has run.
  return new Migrator({
    db,
    provider: { getMigrations: () => Promise.resolve(migrations) },
    allowUnorderedMigrations: true,
  });
}

/** Kysely 0.29 moved it to an entry that 0.28 does not have. */
async function loadMigrator(): Promise<typeof Migrator> {
  // Joined, so that no bundler tries to resolve it beside 0.28.
  const entry = ['kysely', 'migration'].join('/');
  return (await loadKysely()).Migrator ?? ((await import(entry)) as { Migrator: typeof Migrator }).Migrator;
}

async function loadMigrations(folder: string): Promise<Record<string, Migration>> {
  const files = new Map<string, string>();
  const migrations: Record<string, Migration> = {};
  for (const entry of listFolder(folder).keys()) {
    const name = MIGRATION_FILE.exec(entry)?.[1];
    if (name === undefined) continue;
    const file = path.join(folder, entry);
    if (files.has(name)) throw coreErrors.MULLION_DUPLICATE_CLASS(files.get(name)!, file);
    files.set(name, file);
    const { up, down = cannotUndo } = (await loadModule(file)) as Partial<Migration>;
    if (typeof up !== 'function') throw coreErrors.MULLION_LOAD_FAILED(file, 'it must export a function named "up".');
    migrations[name] = { up, down };
  }
  return migrations;
}

/** Kysely would skip such a migration without a word. */
function cannotUndo(): never {
  throw new Error('it exports no function named "down".');
}

function namesIn({ error, results = [] }: MigrationResultSet): string[] {
  if (error === undefined) return results.map(({ migrationName }) => migrationName);
  const failed = results.find(({ status }) => status === 'Error');
  const subject = failed === undefined ? 'Migrating' : `The migration ${failed.migrationName}`;
  throw causedBy(errors.MULLION_MIGRATION_FAILED(subject, (error as Error).message), error);
}
