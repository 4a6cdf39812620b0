import { defineErrors } from '../../core/errors.js';

export const errors = defineErrors({
  /** A widget's `.examples.ts` must export an object that holds each example under its title. */
  MULLION_BAD_EXAMPLES: (file: string) =>
    `${file} must export its examples by title: export default { Plain: { props: { … } } }.`,
});
