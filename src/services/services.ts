import { MemoryCache } from '../core/cache/memory-cache.js';
import { Cache, type CacheStore } from './cache/cache.js';
import { RedisCache } from './cache/redis-cache.js';
import { loadDatabase, type Database } from './db/database.js';
import { optionalPackage } from './optional-package.js';
import { checkServiceOptions, storeSettings, type ServiceOptions } from './options.js';
import { secretIn } from './security/secret.js';
import { Security } from './security/security.js';
import { State } from './state.js';
import { FileStore } from './store/file-store.js';
import type { Records, Store } from './store/records.js';
import { RedisConnection } from './store/redis-connection.js';
import { RedisStore } from './store/redis-store.js';
import type { Accounts } from './user/logins.js';
import { Rbac } from './user/rbac.js';
import type { Log } from './visit.js';

const DAY = 86_400;

interface Owner {
  readonly id: string;
  readonly runtimePath: string;
  readonly log: Log;
}

/** What an application's services share. Making them opens no connection, unless there are unsent changes to the cache. */
export interface Services {
  readonly components: { cache(): Cache; state(): State; security(): Security; rbac(): Rbac; db(): Database };
  readonly sessions: Records;
  readonly accounts: Accounts;
  readonly store: Store;
}

export async function createServices<App extends Owner>(options: ServiceOptions<App>, app: App): Promise<Services> {
  checkServiceOptions(options);
  const { secret, session, user, db } = options;
  const rbac = new Rbac(options.rbac);
  const [store, cacheStore] = await openStores(options, app);
  const recordsOf = (name: string, lifetime: number): Records =>
    store.records({ name, lifetime, onDamage: (error) => app.log.warn(error.message) });
  const rememberFor = Math.ceil(user?.rememberFor ?? 30 * DAY);
  return {
    components: {
      cache: () => new Cache(cacheStore),
      state: () => new State(store),
      security: () => new Security(() => [secret ?? secretIn(app.runtimePath)].flat()),
      rbac: () => rbac,
      db: await loadDatabase(typeof db === 'function' ? () => db(app) : db && (() => db)),
    },
    sessions: recordsOf('sessions', session?.timeout ?? DAY),
    accounts: {
      findIdentity: user && ((id) => user.findIdentity(id, app)),
      remembered: recordsOf('logins', rememberFor),
      rememberFor,
    },
    store,
  };
}

async function openStores<App>({ store, cache }: ServiceOptions<App>, app: Owner): Promise<[Store, CacheStore]> {
  if (store === undefined) return [new FileStore(app.runtimePath, app.log), new MemoryCache(cache)];
  const { url, timeout } = storeSettings(store);
  const library = await optionalPackage('@redis/client', 'store', import('@redis/client'));
  // The number is the version of the keys' layout.
  const prefix = `${encodeURIComponent(app.id)}:1:`;
  const redis = new RedisConnection(library, url, Math.ceil(timeout * 1000), `${prefix}probe`, app.log);
  const shared = new RedisCache(redis, prefix, app.runtimePath, app.log);
  return [new RedisStore(redis, prefix, shared), shared];
}
