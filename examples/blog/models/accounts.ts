import type { Application, Identity } from 'mullion';

/** `authKey` is the password's hash, so changing the password ends every login. */
export async function findAccount(
  app: Application,
  by: 'id' | 'name',
  value: string | number,
): Promise<Identity | undefined> {
  const account = await app.db.selectFrom('account').selectAll().where(by, '=', value).executeTakeFirst();
  return account && { id: account.id, name: account.name, roles: [account.role], authKey: account.passwordHash };
}

/** Gives the new account's password, or nothing if the name is taken. */
export async function createAccount(
  { db, security }: Application,
  name: string,
  role: string,
): Promise<string | undefined> {
  const password = security.randomToken(12);
  const account = { name, role, passwordHash: await security.hashPassword(password) };
  const { numInsertedOrUpdatedRows } = await db
    .insertInto('account')
    .values(account)
    .orIgnore()
    .executeTakeFirstOrThrow();
  return numInsertedOrUpdatedRows ? password : undefined;
}
