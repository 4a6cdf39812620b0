import { createRequire } from 'node:module';
import type * as Icu from 'intl-messageformat';
import { causedBy } from '../core/errors.js';
import { suggest } from '../core/suggest.js';
import { toText } from '../html/escape-text.js';
import { errors } from './errors.js';
import { DATE_AND_TIME, type IntlObjects, reuse } from './intl-objects.js';
import { toNumeric } from './values.js';

export type MessageParams = Readonly<Record<string, unknown>>;

/** A message that is ready to be filled in, with numbers and dates as `intl` writes them. */
export type Message = (params: MessageParams, intl: IntlObjects) => string;

const PLACEHOLDER = /\{(\w+)\}/;

let library: typeof Icu | undefined;

/** `language` is the one that the text is written in, whose plural rules apply. `origin` names it in errors. */
export function compileMessage(text: string, language: string, origin: string): Message {
  const pieces = text.replaceAll("''", "'").split(PLACEHOLDER);
  if (pieces.some((piece) => /[{}]/.test(piece))) return compileIcu(text, language, origin);
  return (params, intl) => {
    let result = pieces[0]!;
    for (let index = 1; index < pieces.length; index += 2) {
      const name = pieces[index]!;
      if (!(name in params)) throw missing(origin, name, params);
      result += show(params[name], intl) + pieces[index + 1]!;
    }
    return result;
  };
}

function compileIcu(text: string, language: string, origin: string): Message {
  const { IntlMessageFormat, formatToParts } = (library ??= createRequire(import.meta.url)(
    'intl-messageformat',
  ) as typeof Icu);
  // To ICU, the apostrophe in "l'{name}" starts a quotation that swallows the placeholder. No translator means that.
  const source = text.replace(/''|'[{}#]'|'/g, (quote) => (quote === "'" ? "''" : quote));
  let tree: ReturnType<Icu.IntlMessageFormat['getAst']>;
  try {
    tree = new IntlMessageFormat(source, language, undefined, { ignoreTag: true }).getAst();
  } catch (error) {
    throw causedBy(errors.MULLION_BAD_MESSAGE(origin, explain(error as Error)), error);
  }
  const pluralRules = reuse(Intl.PluralRules, [language, 'en']);

  return (params, intl) => {
    const formatters = {
      getPluralRules: (_: unknown, options?: Intl.PluralRulesOptions) => pluralRules(options),
      getNumberFormat: (_: unknown, options?: Intl.NumberFormatOptions) => ({
        format: (value: unknown) => (value == null ? '' : intl.number(options).format(toNumeric(value))),
      }),
      getDateTimeFormat: (_: unknown, options?: Intl.DateTimeFormatOptions) => ({
        format: (value: unknown) => (value == null ? '' : intl.formatDate(value, options)),
      }),
    } as Icu.Formatters;
    // The library prints nothing for `false`.
    const values = new Proxy(params, {
      get: (_, name: string) => (typeof params[name] === 'boolean' ? String(params[name]) : params[name]),
    }) as Record<string, string>;
    try {
      const parts = formatToParts(tree, language, formatters, IntlMessageFormat.formats, values);
      return parts.map(({ value }) => show(value, intl)).join('');
    } catch (error) {
      if (!(error instanceof library!.MissingValueError)) throw error;
      throw missing(origin, /"(.*?)"/.exec(error.message)![1]!, params);
    }
  };
}

function show(value: unknown, intl: IntlObjects): string {
  if (typeof value === 'string') return value;
  return value instanceof Date ? intl.formatDate(value, DATE_AND_TIME) : toText(value);
}

function missing(origin: string, name: string, params: MessageParams): Error {
  return errors.MULLION_MISSING_MESSAGE_PARAM(origin, name, suggest(name, Object.keys(params)));
}

/** The parser's messages are codes, such as `EXPECT_ARGUMENT_CLOSING_BRACE`. */
function explain({ message }: Error): string {
  if (message === 'MISSING_OTHER_CLAUSE') return 'a plural or a select needs an "other {…}" case';
  if (message === 'EXPECT_ARGUMENT_CLOSING_BRACE') return `a "{" is never closed. For the character itself, write '{'`;
  const problem = /^[A-Z_]+$/.test(message) ? message.toLowerCase().replaceAll('_', ' ') : message;
  return `${problem}. Placeholders look like {name} or {count, plural, one {# item} other {# items}}`;
}
