import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Command } from '../../server/console/command.js';
import { listMigrations, migrate, migrationFolder, revert } from '../../services/db/migrations.js';
import { errors } from '../cli/errors.js';

const MIGRATION = `import type { Kysely } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {}

export async function down(db: Kysely<unknown>): Promise<void> {}
`;

class MigrateCommand extends Command {
  static override help = {
    index: 'Apply the new migrations.',
    down: 'Undo the last migration.',
    status: 'List the migrations, and when each was applied.',
    create: 'Start a migration: migrate/create NAME.',
  };

  async actionIndex(): Promise<string> {
    return (await migrate(this.app)).map((name) => `Applied ${name}`).join('\n') || 'The database is up to date.';
  }

  async actionDown(): Promise<string> {
    const name = await revert(this.app);
    return name === undefined ? 'There is nothing to undo.' : `Undid ${name}`;
  }

  async actionStatus(): Promise<string> {
    const migrations = await listMigrations(this.app);
    const lines = migrations.map(
      ({ name, executedAt }) => `${(executedAt?.toISOString() ?? 'new').padEnd(24)}  ${name}`,
    );
    return lines.join('\n') || `There are no migrations in ${migrationFolder(this.app)}.`;
  }

  actionCreate(name: string): string {
    if (!/^[\w-]{1,100}$/.test(name)) {
      throw errors.MULLION_BAD_USAGE(
        'The name of a migration takes letters, digits, "_" and "-", as in add-post-tags.',
      );
    }
    const stamp = new Date().toISOString().replace(/\D/g, '').slice(0, 14);
    const file = path.join(migrationFolder(this.app), `${stamp}-${name}.ts`);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, MIGRATION, { flag: 'wx' });
    return `Created ${path.relative('.', file)}`;
  }
}

export const BUILT_IN_COMMANDS = { migrate: MigrateCommand };
