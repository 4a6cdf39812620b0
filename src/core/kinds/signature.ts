import { errors, type MullionError } from '../errors.js';
import { accepts, type Kind, type Kinds } from './kind.js';
import { findMismatches, type Mismatch, tolerate, type Warn } from './mismatch.js';

/** The parameters of one function, in order. A name ends in `?` if it may be left out, and `...name` is any number. */
export class Signature {
  private readonly names: string[];
  private readonly kinds: Kind[];
  private readonly rest: Kind | undefined;
  /** How many arguments it needs. */
  private readonly fewest: number;

  constructor(
    readonly callee: string,
    readonly parameters: Kinds,
  ) {
    const names = Object.keys(parameters);
    this.names = names.map((name) => name.replace('?', ''));
    this.kinds = Object.values(parameters);
    this.rest = this.names.at(-1)?.startsWith('...') ? this.kinds.pop() : undefined;
    this.fewest = names.filter((name) => /^\w+$/.test(name)).length;
  }

  /** How many arguments it takes. */
  get most(): number {
    return this.rest === undefined ? this.kinds.length : Infinity;
  }

  fits(args: readonly unknown[]): boolean {
    for (let index = 0; index < args.length; index++) {
      const kind = this.kinds[index] ?? this.rest;
      if (kind === undefined ? args[index] != null : !accepts(kind, args[index])) return false;
    }
    return args.length >= this.fewest;
  }

  /** What is wrong with a call that has this many arguments, if they are too few. */
  missingAfter(count: number): Mismatch[] {
    if (count >= this.fewest) return [];
    return [{ ...mistake(this.names[count]!, 'is missing.'), isStrict: this.kinds[count]!.isStrict === true }];
  }

  /** What is wrong with one argument. */
  mismatchesAt(index: number, value: unknown): Mismatch[] {
    const kind = this.kinds[index] ?? this.rest;
    if (kind !== undefined) return findMismatches(kind, value, this.names[index] ?? this.names.at(-1)!);
    return value == null ? [] : [mistake('', `argument ${index + 1} is one too many, and is ignored. Remove it.`)];
  }

  readonly toError = ({ path, problem }: Mismatch): MullionError => {
    const call = this.callee.endsWith('=') ? this.callee.slice(0, -1) : `${this.callee}(${this.names.join(', ')})`;
    return errors.MULLION_BAD_CALL(call, path === '' ? problem : `"${path.replace('...', '')}" ${problem}`);
  };

  /** Makes a call whose arguments do not fit. */
  callAnyway(target: Callable, self: unknown, args: unknown[], warn: Warn): unknown {
    const given = this.fewest <= 1 && isFromMap(args) ? args.slice(0, 1) : args;
    const wrong = given.flatMap((value, index) => this.mismatchesAt(index, value));
    const mismatches = [...wrong, ...this.missingAfter(given.length)];
    return tolerate(mismatches, this.toError, (): unknown => Reflect.apply(target, self, given), warn);
  }
}

type Callable = (...args: never[]) => unknown;

/** By each member's name. `''` is the function that has the members, and `name=` is a setter. */
export type Signatures = ReadonlyMap<string, Signature>;

/** `owner` is how a user spells what has these members, such as `$html`. */
export function signatures(owner: string, members: Readonly<Record<string, Kinds>>): Signatures {
  return new Map(
    Object.entries(members).map(([name, kinds]) => [name, new Signature(name ? `${owner}.${name}` : owner, kinds)]),
  );
}

/** A function that checks its arguments, and then calls `target`. */
export function guard<Target extends Callable>(target: Target, signature: Signature, warn: Warn): Target {
  const guarded = (...args: never[]): unknown =>
    signature.fits(args) ? target(...args) : signature.callAnyway(target, undefined, args, warn);
  return guarded as Target;
}

/** Guards the functions that are members of a helper such as `$format`, and the helper too if it is a function. */
export function guardHelper<Helper extends object>(helper: Helper, table: Signatures, warn: Warn): Helper {
  const own = table.get('');
  const guarded = own === undefined ? helper : guard(helper as Helper & Callable, own, warn);
  const [from, to] = [helper, guarded] as unknown as Record<string, Callable>[];
  for (const name of Object.keys(helper)) {
    const signature = table.get(name);
    to![name] = signature === undefined ? from![name]! : guard(from![name]!, signature, warn);
  }
  return guarded;
}

/** Guards the methods and setters of a class. */
export function guardMethods<Instance extends object>(
  { prototype }: { prototype: Instance },
  table: Signatures,
  warn: (instance: Instance, mistake: MullionError) => void,
): void {
  for (const [key, signature] of table) {
    const [name, part] = key.endsWith('=') ? ([key.slice(0, -1), 'set'] as const) : ([key, 'value'] as const);
    const descriptor = Object.getOwnPropertyDescriptor(prototype, name) ?? { writable: true, configurable: true };
    const target = (Reflect.get(descriptor, part) ?? Reflect.get(prototype, name)) as Callable;
    const guarded = function (this: Instance, ...args: unknown[]): unknown {
      if (signature.fits(args)) return Reflect.apply(target, this, args);
      return signature.callAnyway(target, this, args, warn.bind(undefined, this));
    };
    Object.defineProperty(guarded, 'name', { value: name });
    Object.defineProperty(prototype, name, { ...descriptor, [part]: guarded });
  }
}

function mistake(path: string, problem: string): Mismatch {
  return { path, problem, isStrict: false, isHarmless: false };
}

/** `list.map(helper)` passes each item's index and the list too, and neither is meant as an argument. */
function isFromMap(args: readonly unknown[]): boolean {
  const [item, index, list] = args;
  return args.length === 3 && Array.isArray(list) && typeof index === 'number' && Object.is(list[index], item);
}
