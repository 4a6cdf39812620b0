import { defineErrors } from '../../core/errors.js';

export const errors = defineErrors({
  /** A built-in widget was given a prop, or an item or column in one, that it cannot use. */
  MULLION_BAD_PROP: (prop: string, problem: string) => `The prop "${prop}" ${problem}`,
});
