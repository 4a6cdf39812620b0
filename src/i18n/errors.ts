import { defineErrors } from '../core/errors.js';

export const errors = defineErrors({
  /** A message is not valid ICU MessageFormat, or a message file holds something other than text under a key. */
  MULLION_BAD_MESSAGE: (origin: string, problem: string) => `${origin} is malformed: ${problem}.`,
  /** A file in `messages/` is in the wrong place, or is not one JSON object of messages and their translations. */
  MULLION_BAD_MESSAGE_FILE: (file: string, problem: string) => `${file} ${problem}.`,
  /** A message, or its translation, has a placeholder that the call to `t` gives no value for. */
  MULLION_MISSING_MESSAGE_PARAM: (origin: string, name: string, hint: string) =>
    `${origin} needs the parameter "${name}", which was not passed.${hint}`,
  /** A time zone is not an IANA name, such as `Europe/Berlin` or `UTC`. */
  MULLION_BAD_TIME_ZONE: (zone: string, hint: string) =>
    `${JSON.stringify(zone)} is not a time zone. Use an IANA name, such as "Europe/Berlin".${hint}`,
  /** A column or a call to `$format` names a format that does not exist. */
  MULLION_UNKNOWN_FORMAT: (name: string, hint: string) => `There is no format "${name}".${hint}`,
  /** `$format` or a message was given a value, or options, that do not suit the format. */
  MULLION_CANNOT_FORMAT: (what: string, advice: string) => `Cannot format ${what}. ${advice}`,
});
