import { suggest } from '../suggest.js';

/*
 * A Kind says what an option, a prop or an argument may be. Each layer declares its kinds in tables. `fits` is all that
 * runs for a correct value. For any other, `findMismatches` says which part is wrong, and `tolerate` decides what follows.
 */

export interface Kind {
  /** Words that follow "must be". */
  readonly expected: string;
  /** Whether a value is of this kind, with all its parts. `depth` counts the lists and objects round it. */
  readonly fits: (value: unknown, depth: number) => boolean;
  /** The parts of a list or an object. It returns nothing for a value that has not even the right outline. */
  readonly partsOf?: (value: unknown) => Part[] | undefined;
  /** The kinds that it is made of, by key. `*` is any key or index. */
  readonly members?: Kinds;
  /** Every string fits. Most values are strings, and then nothing is called. */
  readonly takesText?: boolean;
  /** It may not be undefined. */
  readonly isRequired?: boolean;
  /** A value of another kind is refused at once, and never tried. */
  readonly isStrict?: boolean;
  /** Replaces "must be …" in a message. */
  readonly problem?: string;
}

export type Kinds = Readonly<Record<string, Kind>>;

type Part = [key: string | number, kind: Kind, value: unknown];

/** Past this, a value is suspected of containing itself. */
export const DEEPEST = 100;

export function accepts(kind: Kind, value: unknown, depth = 0): boolean {
  if (typeof value === 'string' && kind.takesText === true) return true;
  return value === undefined ? kind.isRequired !== true : depth < DEEPEST && kind.fits(value, depth);
}

/** All kinds get the same fields, which keeps reading them quick. */
function define({ expected, fits, partsOf, members, takesText, isRequired, isStrict, problem }: Kind): Kind {
  return { expected, fits, partsOf, members, takesText, isRequired, isStrict, problem };
}

export function kind(expected: string, fits: (value: unknown) => boolean): Kind {
  return define({ expected, fits });
}

/** A kind that every string fits, and whatever else `fits` says. */
export function textOr(expected: string, fits: (value: unknown) => boolean): Kind {
  return define({ expected, takesText: true, fits: (value) => typeof value === 'string' || fits(value) });
}

export function required(given: Kind): Kind {
  return define({ ...given, isRequired: true });
}

export function strict(given: Kind): Kind {
  return define({ ...given, isStrict: true });
}

export function oneOf(...values: readonly unknown[]): Kind {
  return kind(joinChoices(values.map((value) => JSON.stringify(value))), (value) => values.includes(value));
}

export function either(...kinds: Kind[]): Kind {
  return union(joinChoices(kinds.map(({ expected }) => expected)), ...kinds);
}

/** As `either`, in other words. */
export function union(expected: string, ...kinds: Kind[]): Kind {
  const tests = kinds.map(({ fits }) => fits);
  return define({
    expected,
    fits(value, depth) {
      for (const test of tests) if (test(value, depth)) return true;
      return false;
    },
    takesText: kinds.some(({ takesText }) => takesText),
    partsOf: (value) => kinds.map((each) => each.partsOf?.(value)).find((parts) => parts !== undefined),
    members: Object.assign({}, ...kinds.map(({ members }) => members)) as Kinds,
  });
}

/** For a kind that has itself among its parts, or that takes time to make. */
export function later(expected: string, make: () => Kind): Kind {
  let made: Kind | undefined;
  const get = (): Kind => (made ??= make());
  return define({
    expected,
    fits: (value, depth) => get().fits(value, depth),
    partsOf: (value) => get().partsOf?.(value),
  });
}

export function listOf(item: Kind, expected = 'a list'): Kind {
  return define({
    expected,
    fits(value, depth) {
      if (!Array.isArray(value)) return false;
      for (const each of value) if (!accepts(item, each, depth + 1)) return false;
      return true;
    },
    partsOf: (value) => (Array.isArray(value) ? value.map((each, index) => [index, item, each]) : undefined),
    members: { '*': item },
  });
}

/** A list whose items each have a kind of their own, which may depend on the first. */
export function tuple(expected: string, first: Kind, rest: (first: never) => Kind[]): Kind {
  const partsOf = (value: unknown): Part[] | undefined => {
    if (!Array.isArray(value) || !first.fits(value[0], 0)) return undefined;
    const kinds = [first, ...rest(value[0] as never)];
    return value.map((item, index) => [index, kinds[index] ?? TOO_MANY, item]);
  };
  const fits = (value: unknown, depth: number): boolean =>
    partsOf(value)?.every(([, each, item]) => accepts(each, item, depth + 1)) ?? false;
  return define({ expected, fits, partsOf });
}

const TOO_MANY = define({ expected: 'left out', fits: () => false, problem: 'is one item too many.' });

export function mapOf(item: Kind, expected = 'an object'): Kind {
  return shape({}, item, expected);
}

/**
 * An object with these fields. A key that is not among them is a mistake, unless `others` says what it may hold.
 * As a function, `others` picks among kinds that all take any string.
 */
export function shape(fields: Kinds, others?: Kind | ((key: string) => Kind), expected = 'an object'): Kind {
  const kinds = new Map(Object.entries(fields));
  const kindOf = (key: string): Kind | undefined =>
    kinds.get(key) ?? (typeof others === 'function' ? others(key) : others);
  const takesOtherText = kinds.size === 0 && (typeof others === 'function' || others?.takesText === true);
  const needed = [...kinds.keys()].filter((key) => fields[key]!.isRequired);
  const unknown = (key: string): Kind =>
    define({ expected, fits: () => false, problem: `does not exist.${suggest(key, kinds.keys())}` });
  return define({
    expected,
    fits(value, depth) {
      if (!isObject(value)) return false;
      for (const key in value) {
        const item = value[key];
        if (takesOtherText && typeof item === 'string') continue;
        const field = kindOf(key);
        if (field === undefined ? item !== undefined : !accepts(field, item, depth + 1)) return false;
      }
      for (const key of needed) if (value[key] === undefined) return false;
      return true;
    },
    partsOf(value) {
      if (!isObject(value)) return undefined;
      const keys = new Set([...Object.keys(value), ...needed]);
      return [...keys].map((key) => [key, kindOf(key) ?? unknown(key), value[key]]);
    },
    members: typeof others === 'object' ? { ...fields, '*': others } : fields,
  });
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Promise);
}

function joinChoices(words: string[]): string {
  return words.length < 3 ? words.join(' or ') : `${words.slice(0, -1).join(', ')}, or ${words.at(-1)}`;
}
