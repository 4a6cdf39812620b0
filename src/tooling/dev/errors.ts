import { defineErrors } from '../../core/errors.js';

export const errors = defineErrors({
  /** A URL of the gallery changes a prop to a value that the prop's control does not offer. */
  MULLION_BAD_CONTROL: (prop: string, expected: string) => `The prop "${prop}" can only be changed to ${expected}.`,
  /** A widget's `.examples.ts` must export an object that holds each example under its title. */
  MULLION_BAD_EXAMPLES: (file: string) =>
    `${file} must export its examples by title: export default { Plain: { props: { … } } }.`,
});
