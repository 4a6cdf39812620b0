/* eslint-disable @typescript-eslint/ban-ts-comment, @typescript-eslint/consistent-type-imports, @typescript-eslint/no-explicit-any
   -- Kysely is optional. A doc comment is the only kind that reaches the .d.ts, where it lets the import fail. */
import { errors as coreErrors } from '../../core/errors.js';
import { errors } from '../errors.js';
import { optionalPackage } from '../optional-package.js';

/** The row type of each table. Add yours: `declare module 'mullion' { interface Tables { post: PostTable } }`. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Tables {}

/** Until a site declares its tables, any name will do. */
type Schema = keyof Tables extends never ? any : Tables;

/** @ts-ignore */
export type Database = import('kysely').Kysely<Schema>;

/** @ts-ignore */
export type DatabaseOptions = import('kysely').KyselyConfig;

/** @internal */
export function loadKysely(): Promise<typeof import('kysely')> {
  return optionalPackage('kysely', 'db', import('kysely'));
}

/** @internal The function that makes `app.db`. A site that has no database never loads Kysely. */
export async function loadDatabase(options: (() => DatabaseOptions) | undefined): Promise<() => Database> {
  if (options === undefined) {
    return () => {
      throw errors.MULLION_NO_DATABASE();
    };
  }
  const { Kysely } = await loadKysely();
  return () => {
    const config = options();
    if (typeof config?.dialect?.createDriver === 'function') return new Kysely(config);
    throw coreErrors.MULLION_BAD_OPTION('db', 'must be { dialect }, or a function that returns that at once.');
  };
}
