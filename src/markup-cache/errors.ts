import { defineErrors } from '../core/errors.js';

export const errors = defineErrors({
  /** A cache's key, a `dynamic` widget's props, or a title or param that is set in cached markup is not plain JSON data. */
  MULLION_NOT_STORABLE: (problem: string) =>
    `${problem}, which cannot be kept in a cache. Use strings, numbers, booleans, null, lists and plain objects.`,
  /** `dynamic` was given a class that no name leads to. Put it in `widgets/`, or list it in the `widgets` option. */
  MULLION_DYNAMIC_UNNAMED: (name: string) =>
    `A cached page finds ${name} again by its name, and that does not lead to it. List it in the "widgets" option.`,
  /** A cached region holds another with the same key, which would wait for itself. */
  MULLION_CACHE_IN_ITSELF: (key: string) =>
    `The cached region ${key} holds itself. Give the inner one a key of its own.`,
});
