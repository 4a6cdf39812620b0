import { MullionError } from '../errors.js';
import { isThenable } from '../maybe-promise.js';
import { isRaisedByMullion } from '../stack.js';
import { accepts, DEEPEST, type Kind } from './kind.js';

/** A value, or a part of one, that is not of its kind. */
export interface Mismatch {
  /** Such as `items[2].label`. */
  path: string;
  /** The rest of a sentence that starts with the path. */
  problem: string;
  isStrict: boolean;
  /** It is a `null` where nothing is needed, which is a mistake only if the work then fails. */
  isHarmless: boolean;
}

export type Warn = (mistake: MullionError) => void;

const MOST_MISMATCHES = 20;

export function findMismatches(kind: Kind, value: unknown, path: string): Mismatch[] {
  const found: Mismatch[] = [];
  const holders: unknown[] = [];
  let isCircular = false;
  const visit = (kind: Kind, value: unknown, path: string): void => {
    if (isCircular || found.length >= MOST_MISMATCHES || holders.length > DEEPEST || accepts(kind, value)) return;
    const parts = kind.partsOf?.(value);
    isCircular = parts !== undefined && holders.includes(value);
    if (parts === undefined || isCircular) {
      const wrong = kind.problem ?? `must be ${kind.expected}, but is ${describeValue(value)}.`;
      const isStrict = kind.isStrict === true && !isCircular;
      const isHarmless = value === null && !isStrict && kind.isRequired !== true;
      found.push({ path, problem: isCircular ? 'contains itself.' : wrong, isStrict, isHarmless });
      return;
    }
    holders.push(value);
    for (const [key, part, item] of parts) {
      visit(part, item, typeof key === 'number' ? `${path}[${key}]` : path === '' ? key : `${path}.${key}`);
    }
    holders.pop();
  };
  visit(kind, value, path);
  return found;
}

/**
 * Does work that was given wrong values, since a site may depend on what comes of them. If the work succeeds, each
 * mistake is a warning. If it fails as code fails on a wrong value, the first mistake is thrown in place of that error.
 */
export function tolerate<Result>(
  mismatches: readonly Mismatch[],
  toError: (mismatch: Mismatch) => MullionError,
  work: () => Result,
  warn: Warn,
): Result {
  const refused = mismatches.find(({ isStrict }) => isStrict);
  if (refused !== undefined) throw toError(refused);
  // Made now, while the stack still shows the caller.
  const mistakes = mismatches.filter(({ isHarmless }) => !isHarmless).map(toError);
  const succeed = <Value>(value: Value): Value => {
    for (const mistake of mistakes) warn(mistake);
    return value;
  };
  const fail = (error: unknown): never => {
    if (!lacksDirections(error)) throw error;
    const [first] = mismatches;
    throw mistakes[0] ?? (first === undefined ? error : toError(first));
  };
  let result: Result;
  try {
    result = work();
  } catch (error) {
    return fail(error);
  }
  return result instanceof Promise ? (result.then(succeed, fail) as Result) : succeed(result);
}

/** An error that the site's own code raised is left alone, since it may have nothing to do with the wrong value. */
function lacksDirections(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  const isWrapped = error instanceof MullionError && error.code === 'MULLION_RUNTIME';
  if (error instanceof MullionError && !isWrapped) return error.message.includes('[object Object]');
  const raised = isWrapped ? error.cause : error;
  if (!(raised instanceof TypeError || raised instanceof RangeError)) return false;
  return isRaisedByMullion(raised);
}

/** Only a short, plain string is quoted, since another may be a secret or a visitor's. */
function describeValue(value: unknown): string {
  if (value === undefined) return 'missing';
  if (value === '') return 'empty';
  if (typeof value === 'string') return /^[\w .-]{1,16}$/.test(value) ? `the string "${value}"` : 'a string';
  if (value === null || typeof value === 'number' || typeof value === 'boolean') return String(value);
  if (typeof value !== 'object') return `a ${typeof value}`;
  return Array.isArray(value) ? 'a list' : isThenable(value) ? 'a promise' : 'an object';
}
