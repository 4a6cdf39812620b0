import { defineErrors } from '../../core/errors.js';

export const errors = defineErrors({
  /** `mullion generate crud` needs a model in `models/`, or a table in the site's database, and found neither. */
  MULLION_NO_CRUD_SOURCE: (problem: string) => `Nothing was written, because ${problem}`,
  /** `mullion generate crud` cannot make pages for this model or table, as for a table with no key of one column. */
  MULLION_BAD_CRUD_SOURCE: (source: string, problem: string) => `Nothing was written, because ${source} ${problem}`,
});
