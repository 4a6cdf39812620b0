import { checkKeys } from '../core/configure.js';
import { errors } from '../core/errors.js';
import type { DatabaseOptions } from './db/database.js';
import { isRedisUrl } from './store/redis-url.js';
import type { Identity } from './user/identity.js';
import type { RbacOptions } from './user/rbac.js';

/** The services' part of a site's configuration. */
export interface ServiceOptions<App> {
  /**
   * A `redis://` or `rediss://` URL, which moves the cache, sessions and the state to Redis. `timeout` is how many
   * seconds of silence mean that it is down: 0.5 by default.
   */
  store?: string | { url: string; timeout?: number };
  /** At least 32 random characters. In a list, those after the first are old ones, which still verify and decrypt. */
  secret?: string | string[];
  /** The size of the cache in memory: 64 MB by default. */
  cache?: { maxBytes?: number };
  /** How many seconds a session lasts without being used: a day by default. */
  session?: { timeout?: number };
  user?: {
    /** The user with an id that was given to `login`, or nothing if there is none or they may no longer log in. */
    findIdentity(id: Identity['id'], app: App): Identity | null | undefined | Promise<Identity | null | undefined>;
    /** Where `accessControl` sends a guest: a route, `site/login` by default. With false, a guest gets 403. */
    loginRoute?: string | false;
    /** How many seconds "remember me" lasts: 30 days by default. */
    rememberFor?: number;
  };
  rbac?: RbacOptions;
  /** What Kysely's constructor takes, or a function that gives it on first use. */
  db?: DatabaseOptions | ((app: App) => DatabaseOptions);
}

const MOST_SECONDS = 1e9;
/** Node runs a timer of over 24 days at once, which would make Redis seem down. */
const LONGEST_SILENCE = 86_400;
const SHORTEST_SECRET = 32;
const MAKE_A_SECRET = `Make one with: node -p "crypto.randomBytes(32).toString('base64url')"`;

export function checkServiceOptions<App>({ store, secret, cache, session, user }: ServiceOptions<App>): void {
  checkKeys(cache ?? {}, ['maxBytes'], 'cache.');
  checkKeys(session ?? {}, ['timeout'], 'session.');
  checkKeys(user ?? {}, ['findIdentity', 'loginRoute', 'rememberFor'], 'user.');
  checkSeconds('session.timeout', session?.timeout);
  checkSeconds('user.rememberFor', user?.rememberFor);
  if (user !== undefined && typeof user.findIdentity !== 'function') {
    throw errors.MULLION_BAD_OPTION('user.findIdentity', 'must be a function that finds a user by id.');
  }
  const secrets = [secret ?? []].flat();
  const isWeak = (text: unknown): boolean => typeof text !== 'string' || text.length < SHORTEST_SECRET;
  if (secret !== undefined && (secrets.length === 0 || secrets.some(isWeak))) {
    throw errors.MULLION_BAD_OPTION('secret', `must be at least ${SHORTEST_SECRET} characters long. ${MAKE_A_SECRET}`);
  }
  if (store === undefined) return;
  if (typeof store === 'object') checkKeys(store, ['url', 'timeout'], 'store.');
  const { url } = storeSettings(store);
  if (typeof store === 'object') checkSeconds('store.timeout', store.timeout);
  // The message leaves the URL out, since it may hold a password.
  if (!isRedisUrl(url)) {
    throw errors.MULLION_BAD_OPTION(
      'store',
      'must be a URL such as redis://127.0.0.1:6379 or rediss://host:6380/1. Percent-encode any "/", "?" or "#" in a password.',
    );
  }
  if (secret === undefined) {
    throw errors.MULLION_BAD_OPTION(
      'secret',
      `is required with "store": every instance needs the same. ${MAKE_A_SECRET}`,
    );
  }
}

export function storeSettings(store: string | { url: string; timeout?: number }): { url: string; timeout: number } {
  const { url, timeout = 0.5 } = typeof store === 'string' ? { url: store } : store;
  return { url, timeout: Math.min(timeout, LONGEST_SILENCE) };
}

function checkSeconds(option: string, value: unknown): void {
  if (value === undefined || (typeof value === 'number' && value > 0 && value <= MOST_SECONDS)) return;
  const limit = 'at most 1,000,000,000 (about 31 years)';
  const hint = typeof value === 'number' && value > MOST_SECONDS ? ' Is this one in milliseconds?' : '';
  throw errors.MULLION_BAD_OPTION(option, `must be a number of seconds above 0, and ${limit}.${hint}`);
}
