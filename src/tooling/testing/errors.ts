import { defineErrors } from '../../core/errors.js';

export const errors = defineErrors({
  /** A test asked for a form, a field, a button or a link that the page does not have. */
  MULLION_TEST_NOT_ON_PAGE: (what: string, url: string, hint: string) => `There is no ${what} on ${url}.${hint}`,
  /** A test submitted a page that has several forms with those fields. Name one with the `form` option. */
  MULLION_TEST_WHICH_FORM: (count: number, url: string) =>
    `${count} forms on ${url} would do. Choose one by its id, name or position: { form: 0 }.`,
  /** `testApp` was asked for another site's URL, or was redirected in a circle. */
  MULLION_TEST_CANNOT_REQUEST: (url: string, reason: string) => `testApp cannot request ${url}: ${reason}.`,
});
