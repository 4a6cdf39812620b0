import { defineErrors } from '../../core/errors.js';

export const errors = defineErrors({
  /** A view under Express or Hono reads `$user` or `$session`, which only a Mullion application has. */
  MULLION_NEEDS_APPLICATION: (name: string, host: string, remedy: string) =>
    `$${name} exists only in a Mullion application, and ${host} serves this page. ${remedy}`,
  /** The views of an Express or Hono application could not be loaded. Every request fails with this until a restart. */
  MULLION_START_FAILED: (problem: string) => `Mullion could not start. ${problem}`,
  /** `errorPages` met a request that the `mullion()` middleware had not seen. */
  MULLION_NO_MIDDLEWARE: () => 'errorPages needs the views. Add app.use(mullion()) before the routes.',
  /** The nonce or the CSRF token that a host supplied could not be printed safely everywhere in a page. */
  MULLION_BAD_TOKEN: (what: string) =>
    `The host's ${what} must be text made of letters, digits and the marks _ - . ~ + / = | : alone.`,
  /** The middleware is mounted at a path with a parameter, and has met too many values of it. It is a warning. */
  MULLION_MANY_PREFIXES: (most: number, prefix: string) =>
    `The middleware is reached under more than ${most} prefixes, so further ones get the URLs of "${prefix}". ` +
    'Mount it at a path without parameters, such as the root.',
});
