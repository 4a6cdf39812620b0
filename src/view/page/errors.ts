import { defineErrors } from '../../core/errors.js';

export const errors = defineErrors({
  /** `page.inject` has no fallback, and no view or widget round it has provided that key. */
  MULLION_NOT_PROVIDED: (key: string, hint: string) =>
    `Nothing round this has provided ${key}.${hint} Call page.provide in a widget or view that holds it, or give inject a fallback.`,
  /** A `dynamic` widget injects a value that was provided inside its cached region, and that a cache cannot hold. */
  MULLION_PROVIDED_IN_CACHE: (key: string) =>
    `${key} is provided inside the cached region round this dynamic widget, and cannot be stored. ` +
    'Provide it outside the region, or provide plain JSON data under a string key.',
});
