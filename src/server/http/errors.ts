import { defineErrors } from '../../core/errors.js';

export const errors = defineErrors({
  /** A response's status is a whole number from 200 to 599, and an `HttpException`'s from 400 to 599. */
  MULLION_BAD_STATUS: (status: unknown, lowest: number) =>
    `${String(status)} cannot be the status here. Give a whole number from ${lowest} to 599.`,
  /** A header's name is not a token, or its value holds a line break or a character past Latin-1. Encode the value. */
  MULLION_BAD_HEADER: (name: string) =>
    `The header ${JSON.stringify(name)} has a character that a header cannot carry, such as a line break. ` +
    `Encode it first, for instance with encodeURIComponent.`,
  /** A redirect's target holds a control character or would run a script, or its status is not 3xx. */
  MULLION_BAD_REDIRECT: (target: string, problem: string) =>
    `Cannot redirect to ${JSON.stringify(target)}: ${problem}.`,
  /** A response's `format` names no formatter. Add your own with the `formatters` option. */
  MULLION_UNKNOWN_FORMATTER: (format: string, hint: string) => `There is no response format "${format}".${hint}`,
  /** What an action returned, or a response's `data` or `content`, cannot be sent in the response's format. */
  MULLION_BAD_RESPONSE: (problem: string) => `The response cannot be sent: ${problem}.`,
});
