import { defineErrors } from '../../core/errors.js';

export const errors = defineErrors({
  /** The site's code hung, crashed or called `process.exit` in `mullion lsp`. The site is loaded again when a file changes. */
  MULLION_SITE_STOPPED: (how: string) => `The site ${how}`,
});
