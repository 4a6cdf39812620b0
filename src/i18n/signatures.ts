import { ANY, CONDITION, CONTENT, ITERABLE, NUMBER, SCALAR, STRING } from '../core/kinds/common.js';
import {
  isObject,
  type Kind,
  kind,
  type Kinds,
  later,
  listOf,
  mapOf,
  oneOf,
  required,
  shape,
  tuple,
  union,
} from '../core/kinds/kind.js';
import type { Warn } from '../core/kinds/mismatch.js';
import { Signature, type Signatures, signatures } from '../core/kinds/signature.js';

/** The options that one of `Intl`'s classes reads, which it is asked for, since they differ between versions of Node. */
function optionsOf(Class: new (language: string, options: object) => unknown, more: Kinds = {}): Kind {
  return later('an object', () => {
    const names: string[] = [];
    new Class('en', new Proxy({}, { get: (_, name) => void names.push(String(name)) }));
    return shape({ ...Object.fromEntries(names.map((name) => [name, SCALAR])), ...more });
  });
}

const NUMBER_OPTIONS = optionsOf(Intl.NumberFormat);
const date = {
  value: ANY,
  'style?': union('a style such as "long", or options', STRING, optionsOf(Intl.DateTimeFormat)),
};
const number = { value: ANY, 'options?': union('a number of decimal places, or options', NUMBER, NUMBER_OPTIONS) };
const OTHER_ITERABLE = kind('a list', (value) => !Array.isArray(value) && ITERABLE.fits(value, 0));
const ITEMS = union('a list', STRING, listOf(CONTENT), OTHER_ITERABLE, oneOf(null));

export const FORMAT: Kind = union(
  "a format's name, or [name, options]",
  STRING,
  tuple('[name, options]', STRING, (name: string) =>
    Object.values(FORMAT_SIGNATURES.get(name)?.parameters ?? [ANY, ANY]).slice(1),
  ),
);

/** A format refuses a date or a number that it cannot read. */
export const FORMAT_SIGNATURES: Signatures = signatures('$format', {
  '': { value: ANY, format: required(FORMAT) },
  text: { value: CONTENT },
  ntext: { value: CONTENT },
  email: { address: SCALAR },
  url: { url: SCALAR },
  boolean: { value: CONDITION },
  date,
  time: date,
  dateTime: date,
  relativeTime: { value: ANY, 'options?': optionsOf(Intl.RelativeTimeFormat, { now: ANY }) },
  number,
  integer: { value: ANY },
  percent: number,
  currency: { value: ANY, 'currency?': union('a code such as "EUR", or options', STRING, NUMBER_OPTIONS) },
  size: { bytes: ANY, 'options?': shape({ base: oneOf(1000, 1024) }) },
  list: { items: ITEMS, 'options?': optionsOf(Intl.ListFormat) },
});

/** A list fills `{0}`, `{1}` and so on. */
const PARAMS = union('an object', mapOf(CONTENT), listOf(CONTENT));
const MESSAGE_FIRST = new Signature('$t', { message: SCALAR, 'params?': PARAMS, 'category?': STRING });
const CATEGORY_FIRST = new Signature('$t', { category: required(STRING), message: STRING, 'params?': PARAMS });

export function translateSignature(second: unknown): Signature {
  return typeof second === 'string' ? CATEGORY_FIRST : MESSAGE_FIRST;
}

export function guardTranslate<Translate extends (...args: never[]) => unknown>(t: Translate, warn: Warn): Translate {
  const guarded = (...args: never[]): unknown => {
    if (args.length === 1 && typeof args[0] === 'string') return t(...args);
    const signature = translateSignature(args[1]);
    if (signature.fits(args)) return t(...args);
    // A whole record may be passed for the few of its fields that the message shows, and a function for each of its tags.
    const message: unknown = args[signature === MESSAGE_FIRST ? 0 : 1];
    const isShown = ([name]: [string, unknown]): boolean =>
      typeof message === 'string' && message.includes(`{${name}}`);
    const at = signature === MESSAGE_FIRST ? 1 : 2;
    const params: unknown = args[at];
    if (!isObject(params)) return signature.callAnyway(t, undefined, args, warn);
    const judged = (args as unknown[]).with(at, Object.fromEntries(Object.entries(params).filter(isShown)));
    return signature.callAnyway(() => t(...args), undefined, judged, warn);
  };
  return guarded as Translate;
}
