import { mkdirSync } from 'node:fs';
import path from 'node:path';
import { type KyselyConfig, SqliteDialect } from 'kysely';
import Database from 'libsql';
import { type Application, migrate } from 'mullion';
import { createAccount } from './accounts.js';

export function openDatabase({ runtimePath }: Application): KyselyConfig {
  mkdirSync(runtimePath, { recursive: true });
  const database = new Database(path.join(runtimePath, 'blog.sqlite'));
  database.exec('PRAGMA busy_timeout = 5000; PRAGMA journal_mode = WAL; PRAGMA foreign_keys = ON');
  return { dialect: new SqliteDialect({ database }) };
}

/** Creates and fills the database on the first start, and brings it up to date on later ones. */
export async function prepareDatabase(app: Application): Promise<void> {
  await migrate(app);
  if (await app.db.selectFrom('account').select('id').executeTakeFirst()) return;
  const password = await createAccount(app, 'admin', 'admin');
  if (password !== undefined)
    console.log(`Log in at /login as "admin", with the password ${password} (shown only once).`);
}
