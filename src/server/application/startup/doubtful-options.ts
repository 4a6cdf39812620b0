import { errors, type MullionError } from '../../../core/errors.js';
import type { SiteConfig } from '../config.js';

/** In seconds. Browsers keep no cookie for longer. */
const LONGEST_COOKIE = 400 * 86_400;

type Doubt = [option: string, value: unknown, isLikely: (value: number) => boolean, advice: string];

/** The amounts that are allowed, but were probably given in the wrong unit, and would then do harm without an error. */
export function doubtfulOptions(config: SiteConfig & { bodyTimeout?: number; closeTimeout?: number }): MullionError[] {
  const { user, session, store, cache, bodyTimeout, closeTimeout } = config;
  const inSeconds = 'It is in seconds, not milliseconds.';
  const inMilliseconds = 'which is almost no time. It is in milliseconds, not seconds.';
  const doubts: Doubt[] = [
    [
      'user.rememberFor',
      user?.rememberFor,
      (seconds) => seconds <= LONGEST_COOKIE,
      `but browsers keep a cookie for at most 400 days. ${inSeconds}`,
    ],
    [
      'session.timeout',
      session?.timeout,
      (seconds) => seconds <= LONGEST_COOKIE,
      `which is over 400 days. ${inSeconds}`,
    ],
    [
      'store.timeout',
      typeof store === 'object' && store.timeout,
      (seconds) => seconds <= 60,
      `so a request would wait for over a minute when Redis is silent. ${inSeconds}`,
    ],
    [
      'cache.maxBytes',
      cache?.maxBytes,
      (bytes) => bytes > 1024,
      'which holds almost nothing. It is in bytes, not megabytes.',
    ],
    ['bodyTimeout', bodyTimeout, (milliseconds) => milliseconds > 30, inMilliseconds],
    ['closeTimeout', closeTimeout, (milliseconds) => milliseconds > 30, inMilliseconds],
  ];
  return doubts
    .filter(([, value, isLikely]) => typeof value === 'number' && !isLikely(value))
    .map(([option, value, , advice]) => errors.MULLION_BAD_OPTION(option, `is ${String(value)}, ${advice}`));
}
