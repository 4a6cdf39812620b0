import type * as Icu from 'intl-messageformat';
import { causedBy } from '../core/errors.js';
import { onFirstUse } from '../core/on-first-use.js';
import { suggest } from '../core/suggest.js';
import { toText } from '../html/escape-text.js';
import type { Html } from '../html/html.js';
import { isMarkup } from '../html/phrase.js';
import { errors } from './errors.js';
import { DATE_AND_TIME, type IntlObjects, reuse } from './intl-objects.js';
import { applyTags, hasTags, MessageTag, splitAtTags } from './message-tags.js';
import { toNumeric } from './values.js';

export type MessageParams = Readonly<Record<string, unknown>>;

/** A message that is ready to be filled in, with numbers and dates as `intl` writes them. */
export type Message = (params: MessageParams, intl: IntlObjects) => string | Html;

type Tree = ReturnType<Icu.IntlMessageFormat['getAst']>;

const PLACEHOLDER = /\{(\w+)\}/;

const icu = onFirstUse<typeof Icu>('intl-messageformat');

/** `language` is the one that the text is written in, whose plural rules apply. `origin` names it in errors. */
export function compileMessage(text: string, language: string, origin: string): Message {
  const pieces = text.replaceAll("''", "'").split(PLACEHOLDER);
  if (pieces.some((piece) => /[{}]/.test(piece))) return compileIcu(text, language, origin);
  const valueAt = (index: number, params: MessageParams, intl: IntlObjects): unknown => {
    const name = pieces[index]!;
    if (!(name in params)) throw missing(origin, name, params);
    return show(params[name], intl);
  };
  let texts: (string | MessageTag)[][] | undefined;
  const withMarkup: Message = (params, intl) => {
    texts ??= pieces.map(splitAtTags);
    const items = texts.flatMap((own, index): unknown[] => (index % 2 === 0 ? own : [valueAt(index, params, intl)]));
    return applyTags(items, params, origin);
  };
  if (hasTags(text)) return withMarkup;
  return (params, intl) => {
    let result = pieces[0]!;
    for (let index = 1; index < pieces.length; index += 2) {
      const value = valueAt(index, params, intl);
      if (typeof value !== 'string') return withMarkup(params, intl);
      result += value + pieces[index + 1]!;
    }
    return result;
  };
}

function compileIcu(text: string, language: string, origin: string): Message {
  const { IntlMessageFormat, formatToParts } = icu();
  // To ICU, the apostrophe in "l'{name}" starts a quotation that swallows the placeholder. No translator means that.
  const source = text.replace(/''|'[{}#]'|'/g, (quote) => (quote === "'" ? "''" : quote));
  let tree: Tree;
  try {
    tree = new IntlMessageFormat(source, language, undefined, { ignoreTag: true }).getAst();
  } catch (error) {
    throw causedBy(errors.MULLION_BAD_MESSAGE(origin, explain(error as Error)), error);
  }
  const tags = new Map<string, MessageTag>();
  if (hasTags(text)) tree = withTagsAsArguments(tree, tags);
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
      has: (_, name: string) => name in params || tags.has(name),
      get: (_, name: string) =>
        tags.get(name) ?? (typeof params[name] === 'boolean' ? String(params[name]) : params[name]),
    }) as Record<string, string>;
    let parts: { value: unknown }[];
    try {
      parts = formatToParts(tree, language, formatters, IntlMessageFormat.formats, values);
    } catch (error) {
      if (!(error instanceof icu().MissingValueError)) throw error;
      throw missing(origin, /"(.*?)"/.exec(error.message)![1]!, params);
    }
    return applyTags(
      parts.map(({ value }) => (value instanceof MessageTag ? value : show(value, intl))),
      params,
      origin,
    );
  };
}

/** The library joins a message's text with its values, so tags are taken out first. A value can then never make one. */
function withTagsAsArguments(tree: Tree, tags: Map<string, MessageTag>): Tree {
  const [LITERAL, ARGUMENT] = [0, 1];
  return tree.flatMap((element): Tree => {
    if ('options' in element)
      for (const option of Object.values(element.options)) option.value = withTagsAsArguments(option.value, tags);
    if (Number(element.type) !== LITERAL || !('value' in element)) return [element];
    return splitAtTags(element.value).map((piece) => {
      if (typeof piece === 'string') return { type: LITERAL, value: piece };
      tags.set(piece.text, piece);
      return { type: ARGUMENT, value: piece.text };
    });
  });
}

/** A value as text, unless it is markup. */
function show(value: unknown, intl: IntlObjects): unknown {
  if (typeof value === 'string' || isMarkup(value)) return value;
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
