import type { Warn } from '../core/kinds/mismatch.js';
import { guardHelper } from '../core/kinds/signature.js';
import { suggest } from '../core/suggest.js';
import { toText } from '../html/escape-text.js';
import type { Html } from '../html/html.js';
import { mailtoUrl } from '../html/mailto.js';
import { isMarkup, Phrase } from '../html/phrase.js';
import { html } from '../html/template.js';
import { errors } from './errors.js';
import { DATE_AND_TIME, type IntlObjects } from './intl-objects.js';
import { FORMAT_SIGNATURES } from './signatures.js';
import type { IfMarkup, Translate } from './translate.js';
import { scaleSize, scaleTime } from './units.js';
import { type DateValue, isBlank, type NumberValue, toDate, toNumeric } from './values.js';

type DateStyle = 'short' | 'medium' | 'long' | 'full';
type DateOptions = DateStyle | Intl.DateTimeFormatOptions;
/** A number stands for that many decimal places. */
type NumberOptions = number | Intl.NumberFormatOptions;
type Formats<Value, Options = never, Result = string> = (value: Value | null | undefined, options?: Options) => Result;

/** The types of a site's own formats. Add yours: `declare module 'mullion' { interface OwnFormats { … } }`. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface OwnFormats {}

interface NamedFormats {
  text: Formats<unknown>;
  /** Text with its line breaks kept. */
  ntext: Formats<unknown, never, Html | ''>;
  /** A `mailto:` link. */
  email: Formats<string, never, Html | ''>;
  /** A link. */
  url: Formats<string, never, Html | ''>;
  /** Yes or No. */
  boolean: Formats<unknown>;
  date: Formats<DateValue, DateOptions>;
  time: Formats<DateValue, DateOptions>;
  dateTime: Formats<DateValue, DateOptions>;
  /** Such as "3 days ago". */
  relativeTime: Formats<DateValue, Intl.RelativeTimeFormatOptions & { now?: DateValue }>;
  number: Formats<NumberValue, NumberOptions>;
  integer: Formats<NumberValue>;
  /** 0.25 is 25%. */
  percent: Formats<NumberValue, NumberOptions>;
  /** The option is a code such as `EUR`, or options that hold one. */
  currency: Formats<NumberValue, string | Intl.NumberFormatOptions>;
  /** A number of bytes, such as "1.5 MB". */
  size: Formats<NumberValue, { base?: 1000 | 1024 }>;
  /** Such as "red, green, and blue". It is `Html` if an item is. */
  list: {
    <Item>(value: Iterable<Item> & IfMarkup<Item>, options?: Intl.ListFormatOptions): string | Html;
    (value: Iterable<unknown> | null | undefined, options?: Intl.ListFormatOptions): string;
  };
}

/** A format's name, alone or with its options: `'date'`, `['currency', 'EUR']`. */
export type Format =
  | keyof (NamedFormats & OwnFormats)
  | readonly [keyof OwnFormats, unknown?]
  | { [Name in keyof NamedFormats]: readonly [Name, Parameters<NamedFormats[Name]>[1]?] }[keyof NamedFormats];

/** Formats values in one language and time zone. `null`, `undefined` and `''` give `''`. */
export interface Formatter extends NamedFormats, Omit<OwnFormats, keyof NamedFormats> {
  (value: unknown, format: Format): string | Html;
}

/** `own` are a site's formats, which come before the built-in ones. */
export function createFormatter(intl: IntlObjects, t: Translate, warn: Warn, own: object = {}): Formatter {
  const number = (value: NumberValue, options?: Intl.NumberFormatOptions): string =>
    intl.number(options).format(toNumeric(value));

  const formats: NamedFormats = {
    text: toText,
    ntext: unlessBlank((value) => {
      const lines = toText(value).split(/\r\n?|\n/);
      return html`${lines.map((line, index) => (index === 0 ? line : html`<br>${line}`))}`;
    }),
    email: unlessBlank((address) => html`<a href="${mailtoUrl(address)}">${address}</a>`),
    url: unlessBlank((url) => html`<a href="${url}">${url}</a>`),
    boolean: unlessBlank((value) => (value && value !== '0' ? t('mullion', 'Yes') : t('mullion', 'No'))),
    date: unlessBlank((value, style = 'medium') => intl.formatDate(value, styled(style, ['dateStyle']))),
    time: unlessBlank((value, style = 'short') => intl.formatDate(value, styled(style, ['timeStyle']))),
    dateTime: unlessBlank((value, style = DATE_AND_TIME) =>
      intl.formatDate(value, styled(style, ['dateStyle', 'timeStyle'])),
    ),
    relativeTime: unlessBlank((value, given) => {
      const { now = Date.now(), ...options } = given ?? {};
      return intl.relativeTime(options).format(...scaleTime((toDate(value).getTime() - toDate(now).getTime()) / 1000));
    }),
    number: unlessBlank((value, options) => number(value, withPlaces(options))),
    integer: unlessBlank((value) => number(value, withPlaces(0))),
    percent: unlessBlank((value, options) => number(value, { style: 'percent', ...withPlaces(options) })),
    currency: unlessBlank((value, options) =>
      number(value, { style: 'currency', ...(typeof options === 'string' ? { currency: options } : options) }),
    ),
    size: unlessBlank((value, options) => {
      const [amount, unit] = scaleSize(Number(toNumeric(value)), options?.base ?? 1000);
      const unitDisplay = unit === 'byte' ? 'long' : 'short';
      return number(amount, { style: 'unit', unit, unitDisplay, maximumFractionDigits: 1 });
    }),
    list: unlessBlank((items: Iterable<unknown>, options?: Intl.ListFormatOptions) =>
      formatList(typeof items === 'string' ? [items] : Array.from(items), intl.list(options)),
    ) as NamedFormats['list'],
  };

  const all = { ...formats, ...own } as object as Record<string, Formats<unknown, unknown, string | Html>>;
  const byName = (value: unknown, format: Format): string | Html => {
    const [name, options] = Array.isArray(format) ? (format as [string, unknown]) : [toText(format)];
    if (!Object.hasOwn(all, name)) throw errors.MULLION_UNKNOWN_FORMAT(name, suggest(name, Object.keys(all)));
    return all[name]!(value, options);
  };
  const formatter = guardHelper(Object.assign(byName, formats), FORMAT_SIGNATURES, warn);
  // Defined, since a function's `name` and `length` cannot be assigned.
  return Object.defineProperties(formatter, Object.getOwnPropertyDescriptors(own));
}

function formatList(items: unknown[], list: Intl.ListFormat): string | Html {
  if (!items.some(isMarkup)) return list.format(items.map(toText));
  // Markup may not be complete yet, so a stand-in is formatted. Spanish chooses "y" or "e" by the word that follows.
  const standIns = items.map((item) => (isMarkup(item) ? '' : toText(item)) || '…');
  let next = 0;
  return new Phrase(
    list.formatToParts(standIns).map(({ type, value }) => (type === 'element' ? items[next++] : value)),
  );
}

function unlessBlank<Value, Options, Result>(
  format: (value: Value, options?: Options) => Result,
): Formats<Value, Options, Result | ''> {
  return (value, options) => (isBlank(value) ? '' : format(value, options));
}

function styled(style: DateOptions, parts: string[]): Intl.DateTimeFormatOptions {
  return typeof style === 'string' ? Object.fromEntries(parts.map((part) => [part, style])) : style;
}

function withPlaces(options: NumberOptions | undefined): Intl.NumberFormatOptions | undefined {
  return typeof options === 'number' ? { minimumFractionDigits: options, maximumFractionDigits: options } : options;
}
