// Takes a correct call, spoils it in every small way, and says which results are not good enough.
import type { Kinds } from '../../src/core/kinds/kind.js';
import { isPlainObject } from '../../src/core/plain-data.js';

/** What came of one call. */
export interface Outcome {
  /** All that a visitor would get. */
  output?: string;
  error?: { code?: string; message: string };
  warnings: string[];
}

function circularList() {
  const list: unknown[] = [];
  list.push(list);
  return list;
}

function circularObject() {
  const object: Record<string, unknown> = {};
  return Object.assign(object, { items: [object], self: object });
}

export const WRONG: Record<string, () => unknown> = {
  undefined: () => undefined,
  null: () => null,
  'a number': () => 7,
  NaN: () => NaN,
  true: () => true,
  'a string': () => 'wrong',
  'an object': () => ({ wrong: { a: 1 } }),
  'a list': () => [{ wrong: { a: 1 } }],
  'a function': () => () => 'FROM' + 'SOURCE',
  'a list that contains itself': circularList,
  'an object that contains itself': circularObject,
};

const JUNK = /\[object(?: |%20|\+)Object\]|undefined|NaN|FROM.{3,30}SOURCE/;
const BARE = /TypeError|RangeError|Maximum call stack|is not a function|Cannot read prop|\$\$/;

type Path = (string | number)[];

/** The path to each part of a value, down through lists and plain objects. */
export function pathsIn(value: unknown): Path[] {
  const entries = Array.isArray(value) ? [...value.entries()] : isPlainObject(value) ? Object.entries(value) : [];
  return entries.flatMap(([key, item]) => [[key], ...pathsIn(item).map((rest) => [key, ...rest])]);
}

export function replaced<Value>(value: Value, [key, ...rest]: Path, part: unknown): Value {
  if (key === undefined) return part as Value;
  const copy: any = Array.isArray(value) ? [...value] : { ...value };
  copy[key] = replaced(copy[key], rest, part);
  return copy;
}

function typeOf(value: unknown) {
  return Array.isArray(value) ? 'list' : typeof value;
}

export function faultIn({ output = '', error, warnings }: Outcome): string | undefined {
  const [junk] = JUNK.exec(output) ?? [];
  if (error === undefined) return warnings.length === 0 && junk ? `silently gives ${junk}` : undefined;
  const [, problem = ''] = /^(?:MULLION_\w+ .*\n)?(.*)/.exec(error.message)!;
  const isExplained = /^(?:MULLION|FST)_/.test(error.code ?? '') && !BARE.test(problem);
  return isExplained ? undefined : `fails with ${error.code}: ${problem}`;
}

export interface Trial {
  /** Makes the correct arguments anew, since a call may use them up. */
  args: () => unknown[];
  run: (args: unknown[]) => Promise<Outcome>;
  /** Which parts to spoil. By default, all of them, and the number of arguments too. */
  paths?: Path[];
  wrong?: string[];
  /** Keys whose values may be anything. */
  free?: string[];
  /** The start of a path where a value that matches nothing rightly has no effect, such as a selection. */
  unmatched?: string;
  /** It takes any number of arguments. */
  isVariadic?: boolean;
}

/** A line for each spoilt call that fails without directions, or that silently prints rubbish or loses an argument. */
export async function faultsOf({
  args,
  run,
  paths,
  wrong = Object.keys(WRONG),
  free = [],
  unmatched,
  isVariadic,
}: Trial): Promise<string[]> {
  const correct = await run(args());
  if (correct.error || correct.warnings.length > 0 || faultIn(correct))
    return [`The correct call ${correct.error?.message ?? correct.warnings[0] ?? faultIn(correct)}`];
  const faults = new Map<string, string[]>();
  const judge = async (change: string, given: unknown[], wasLost?: (output: string | undefined) => boolean) => {
    const outcome = await run(given);
    const isLost = !outcome.error && outcome.warnings.length === 0 && wasLost?.(outcome.output);
    const fault = faultIn(outcome) ?? (isLost ? 'is dropped in silence' : undefined);
    if (fault !== undefined) faults.set(fault, [...(faults.get(fault) ?? []), change]);
    return outcome;
  };

  if (paths === undefined) {
    if (!isVariadic) await judge('an argument too many', [...args(), 'extra'], () => true);
    for (let count = 0; count < args().length; count++) await judge(`only ${count}`, args().slice(0, count));
  }
  for (const path of paths ?? pathsIn(args())) {
    if (path.some((key) => free.includes(String(key)))) continue;
    const right: unknown = path.reduce((holder: any, key) => holder[key], args());
    const without = await judge(`${path.join('.')} left out`, replaced(args(), path, undefined));
    const matters =
      without.output !== correct.output &&
      typeof right !== 'boolean' &&
      !(unmatched && path.join('.').startsWith(unmatched));
    for (const name of wrong.filter((each) => each !== 'undefined')) {
      const value = WRONG[name]!();
      if (typeof value === 'function' && typeof right === 'function') continue;
      // `true` stands for a default here and there, as an attribute without a value does.
      const isOther = Boolean(value) && value !== true && typeOf(value) !== typeOf(right);
      await judge(`${path.join('.')} as ${name}`, replaced(args(), path, value), (output) => {
        return matters && isOther && output === without.output;
      });
    }
  }
  return Array.from(faults, ([fault, changes]) => `${changes.join('; ')}: ${fault}`);
}

/** The names of an object's functions and setters, with those of its classes. A setter's ends in `=`. */
export function callablesOf(object: object | null): string[] {
  if (object === null || object === Object.prototype || object === Function.prototype) return [];
  const own = Object.entries(Object.getOwnPropertyDescriptors(object)).flatMap(([name, { value, set }]) => {
    return set ? `${name}=` : typeof value === 'function' && name !== 'constructor' ? name : [];
  });
  return [...new Set([...own, ...callablesOf(Object.getPrototypeOf(object))])];
}

/** The declared keys, nested ones too, that none of these objects has. */
export function missingRows(kinds: Kinds, rows: any[], prefix = ''): string[] {
  const objects = rows.filter((row) => typeof row === 'object' && row !== null);
  return Object.entries(kinds).flatMap(([key, { members = {} }]) => {
    const values = objects.flatMap((row) => (key === '*' ? Object.values(row) : key in row ? [row[key]] : []));
    return key !== '*' && values.length === 0 ? prefix + key : missingRows(members, values, `${prefix}${key}.`);
  });
}
