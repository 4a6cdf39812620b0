import { spawnSync } from 'node:child_process';

const NOW = Date.UTC(2025, 0, 15, 12);
const LOCALE = 'en_US.UTF-8';

/**
 * Node reads the machine's language only as it starts, and `toLocaleString()` follows it. So on a machine that is not in
 * English, this runs the command again in English, and returns its exit code.
 */
export function rerunInEnglish(): number | undefined {
  if (new Intl.DateTimeFormat().resolvedOptions().locale === 'en-US' || process.env.LC_ALL === LOCALE) return undefined;
  const args = [...process.execArgv, ...process.argv.slice(1)];
  return spawnSync(process.execPath, args, { stdio: 'inherit', env: { ...process.env, LC_ALL: LOCALE } }).status ?? 1;
}

/** For the rest of the process, the time zone is UTC and the clock stands still. Timers still run. */
export function fixClock(): void {
  process.env.TZ = 'UTC';
  Date.now = () => NOW;
  globalThis.Date = new Proxy(Date, {
    apply: (RealDate) => new RealDate(NOW).toString(),
    construct: (RealDate, args, target) =>
      Reflect.construct(RealDate, args.length === 0 ? [NOW] : args, target) as Date,
  });
}

/** Starts `Math.random` on the same sequence each time, so that no example depends on those before it. */
export function restartRandom(): void {
  let state = 0x2545f491;
  Math.random = () => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return state / 2 ** 32;
  };
}
