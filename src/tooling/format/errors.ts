import { defineErrors } from '../../core/errors.js';

export const errors = defineErrors({
  /** Formatting needs Prettier 3, which is not installed with Mullion. */
  MULLION_NEEDS_PRETTIER: (problem: string) =>
    `Formatting needs Prettier 3, ${problem}. Run: npm install --save-dev prettier@3`,
  /** Prettier's configuration cannot be read, or one of its options has a value that it cannot take. */
  MULLION_BAD_PRETTIER_CONFIG: (problem: string) => `Prettier's configuration cannot be used: ${problem}`,
  /** `mullion format` could not read or replace a file, which is left as it was. */
  MULLION_FILE_NOT_FORMATTED: (problem: string) => `This file is left as it is, because ${problem}.`,
});
