import { digest } from '../security/tokens.js';
import type { RecordKind, Records, Store } from './records.js';
import type { RedisConnection } from './redis-connection.js';

/** Redis drops a hash with its last field, so each record has this one. Those of the site start with a dot. */
const MARK = 'v';

// The first value of each script is the lifetime in milliseconds, or 0.
const RENEW = `if ARGV[1] ~= '0' then redis.call('PEXPIRE', KEYS[1], ARGV[1]) end`;
const UNLESS_GONE = `if redis.call('EXISTS', KEYS[1]) == 0 then return 0 end`;
const READ = `${RENEW} return redis.call('HGETALL', KEYS[1])`;
const PUT = `redis.call('HSET', KEYS[1], '${MARK}', 1, ARGV[2], ARGV[3]) ${RENEW} return 1`;
const UPDATE = `${UNLESS_GONE} ${PUT}`;
const TAKE = `local text = redis.call('HGET', KEYS[1], ARGV[2]) redis.call('HDEL', KEYS[1], ARGV[2]) return text`;
const MOVE = `${UNLESS_GONE} redis.call('RENAME', KEYS[1], KEYS[2]) return 1`;

/** A hash for each record. Redis itself removes those that have ended. */
export class RedisStore implements Store {
  constructor(
    private readonly redis: RedisConnection,
    private readonly prefix: string,
    /** The cache, which needs the connection to close. */
    private readonly cache: { close(): Promise<void> },
  ) {}

  records({ name, lifetime = 0 }: RecordKind): Records {
    const key = (id: string): string => `${this.prefix}${name}:${digest(id)}`;
    const run = <T>(script: string, ids: string[], ...values: string[]): Promise<T> =>
      this.redis.run(script, ids.map(key), [String(Math.ceil(lifetime * 1000)), ...values]);
    return {
      read: async (id) => toFields(await run(READ, [id])),
      put: async (id, field, text) => void (await run(PUT, [id], `.${field}`, text)),
      update: async (id, field, text) => (await run(UPDATE, [id], `.${field}`, text)) === 1,
      take: async (id, field) => (await run<string | null>(TAKE, [id], `.${field}`)) ?? undefined,
      move: async (id, newId) => (await run(MOVE, [id, newId])) === 1,
      remove: async (id) => void (await this.redis.send(['DEL', key(id)])),
    };
  }

  async close(): Promise<void> {
    await this.cache.close();
    await this.redis.close();
  }
}

function toFields(pairs: string[]): Map<string, string> | undefined {
  const fields = new Map<string, string>();
  for (let at = 0; at < pairs.length; at += 2) if (pairs[at] !== MARK) fields.set(pairs[at]!.slice(1), pairs[at + 1]!);
  return pairs.length === 0 ? undefined : fields;
}
