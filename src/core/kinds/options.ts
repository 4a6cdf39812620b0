import { checkKeys } from '../configure.js';
import { errors, type MullionError } from '../errors.js';
import { ANY, OBJECT } from './common.js';
import { type Kinds, shape } from './kind.js';
import { findMismatches, type Mismatch, tolerate, type Warn } from './mismatch.js';

function toError({ path, problem }: Mismatch): MullionError {
  return errors.MULLION_BAD_OPTION(path, problem);
}

function mismatchesIn(options: object, kinds: Kinds): Mismatch[] {
  return findMismatches(shape(kinds, ANY), options, '');
}

/** The options whose values are wrong. */
export function findBadOptions(options: object, kinds: Kinds): MullionError[] {
  return mismatchesIn(options, kinds)
    .filter(({ isHarmless }) => !isHarmless)
    .map(toError);
}

/** Starts something with its options. An unknown option is refused, and a wrong value is treated as `tolerate` does. */
export function withOptions<Options extends object, Result>(
  callee: string,
  options: Options,
  kinds: Kinds,
  start: (options: Options) => Result,
  warn: Warn,
): Result {
  const [outline] = findMismatches(OBJECT, options, 'options');
  if (outline === undefined) checkKeys(options, Object.keys(kinds));
  const mismatches = outline === undefined ? mismatchesIn(options, kinds) : [outline];
  const badCall = ({ problem }: Mismatch): MullionError => errors.MULLION_BAD_CALL(callee, `the options ${problem}`);
  if (outline !== undefined && Object.keys(options ?? {}).length > 0) throw badCall(outline);
  return tolerate(mismatches, outline === undefined ? toError : badCall, () => start(withoutNulls(options)), warn);
}

function withoutNulls<Options extends object>(options: Options): Options {
  const entries = Object.entries(options);
  const given = entries.filter(([, value]) => value !== null);
  return given.length === entries.length ? options : (Object.fromEntries(given) as Options);
}
