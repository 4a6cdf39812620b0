import { defineErrors } from '../../core/errors.js';

export const errors = defineErrors({
  /** An Express application has a setting for EJS that Mullion does not follow. Other delimiters are an error, and the rest a warning. */
  MULLION_EJS_SETTING: (setting: string, remedy: string) =>
    `The application sets ${setting}, which Mullion's .ejs views do not follow. ${remedy}`,
  /** `app.engine('ejs', …)` has a function that is neither EJS's nor ejs-mate's, and Mullion does not call it. It is a warning. */
  MULLION_EJS_ENGINE: () =>
    "Mullion renders the .ejs views, so the function given to app.engine('ejs') is not called, and the options that " +
    'it gives EJS are not followed. Remove it, and put any data that it adds in app.locals.',
});
