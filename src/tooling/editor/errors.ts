import { defineErrors } from '../../core/errors.js';

export const errors = defineErrors({
  /** The site's code hung, crashed or called `process.exit` in `mullion lsp`. The site is loaded again when a file changes. */
  MULLION_SITE_STOPPED: (how: string) => `The site ${how}`,
  /** `mullion lsp` has found nothing wrong with a template's syntax, and can check no more until the site loads. */
  MULLION_NOT_CHECKED: (failure: string) =>
    `Names and types are not checked here, because the site does not load. Mend that first: ${failure}`,
});
