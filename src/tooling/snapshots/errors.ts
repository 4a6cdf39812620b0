import { defineErrors } from '../../core/errors.js';

export const errors = defineErrors({
  /** `mullion test --a11y` needs the packages `axe-core` and `playwright-core`, and a Chromium to start. */
  MULLION_NEEDS_BROWSER: (need: string, remedy: string) => `"mullion test --a11y" needs ${need}. ${remedy}`,
  /** A file in `test/snapshots/` was written by a later version of Mullion. It is left as it is. */
  MULLION_LATER_SNAPSHOT: (file: string, version: number) =>
    `${file} is in format ${version}. Use the later Mullion that wrote it.`,
  /** An example's markup differs from one render to the next in more than its ids and tokens. */
  MULLION_UNSTABLE_EXAMPLE: (diff: string) =>
    `It renders differently each time, so no snapshot can match it. Give the example fixed data.\n\n${diff}`,
  /** One of the site's hooks answered the request for an example, or failed in it. */
  MULLION_EXAMPLE_REFUSED: (url: string, status: number) =>
    `The site answered ${url} with status ${status}. Let its hooks pass requests under /_mullion/.`,
});
