import { errors } from '../core/errors.js';
import { toText } from '../html/escape-text.js';
import { Html } from '../html/html.js';
import type { Formatter } from './formatter.js';
import type { Translate } from './translate.js';
import { isBlank } from './values.js';

/** What a format of the site's own is told about the page. */
export interface FormatContext {
  readonly language: string;
  readonly timeZone: string;
  readonly t: Translate;
  /** The built-in formats, so that one which replaces `date` can still call it. */
  readonly format: Formatter;
}

/** It returns text, which is escaped, or `Html`. It is not called for `null`, `undefined` or `''`, which print nothing. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- Each format has its own types.
export type OwnFormat = (value: any, options: any, context: FormatContext) => Html | string | number | null | undefined;

export function checkFormatNames(formats: Record<string, OwnFormat>): void {
  for (const [name, format] of Object.entries(formats)) {
    if (!/^[a-z][\w-]*$/i.test(name) || name === 'prototype' || typeof format !== 'function')
      throw errors.MULLION_BAD_OPTION(`formats.${name}`, 'must have a plain name, and be a function of the value.');
  }
}

/** The site's formats, as `$format` calls them. */
export function bindFormats(
  formats: Record<string, OwnFormat>,
  context: FormatContext,
): Record<string, (value: unknown, options?: unknown) => string | Html> {
  const bind =
    (format: OwnFormat) =>
    (value: unknown, options?: unknown, ...rest: unknown[]): string | Html => {
      if (isBlank(value)) return '';
      // `list.map(format)` passes an index and the list, which are no options.
      const result = format(value, Array.isArray(rest[0]) ? undefined : options, context);
      return result instanceof Html || typeof result === 'object' ? (result ?? '') : toText(result);
    };
  return Object.fromEntries(Object.entries(formats).map(([name, format]) => [name, bind(format)]));
}
