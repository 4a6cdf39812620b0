import { defineErrors } from '../core/errors.js';

export const errors = defineErrors({
  /** Markup that still waits for a promise was turned into a string. Print it, or await it first. */
  MULLION_UNFINISHED_MARKUP: () =>
    'This markup is still waiting for a promise, so it cannot become a string yet. ' +
    'Print it with <%= %>, or use "await captureAsync(...)" or "await includeAsync(...)".',
});
