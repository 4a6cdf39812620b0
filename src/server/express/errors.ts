import { defineErrors } from '../../core/errors.js';

export const errors = defineErrors({
  /** Express's `view options` has a setting for EJS that Mullion does not follow. Other delimiters are an error, and the rest a warning. */
  MULLION_EJS_SETTING: (name: string, remedy: string) =>
    `Express's "view options" sets ${name}, which Mullion's .ejs views do not follow. ${remedy}`,
});
