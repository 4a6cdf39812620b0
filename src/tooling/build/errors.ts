import { defineErrors } from '../../core/errors.js';

export const errors = defineErrors({
  /** `mullion build` writes only into a folder that is new, empty, or made by an earlier build, and that the site does not read. */
  MULLION_BAD_OUT_FOLDER: (folder: string, problem: string) => `Nothing was written, because ${folder} ${problem}`,
  /** `mullion build` followed a link that leads to no page or file. */
  MULLION_LINK_FAILED: (url: string, problem: string, origin: string) => `${url} ${problem}. ${origin}`,
  /** A page threw, or did not answer, while `mullion build` rendered it. */
  MULLION_PAGE_FAILED: (url: string, problem: string, origin: string) => `${url} failed. ${origin}\n${problem}`,
  /** `mullion build` has no file for a URL: its name cannot be a file's, or something else is in that place. */
  MULLION_NO_FILE_FOR_URL: (url: string, problem: string, origin: string) =>
    `${url} was not written, because ${problem}. ${origin}`,
  /** `mullion build` stopped at `build.maxPages`. Links that never end, such as a calendar's, are the usual cause. */
  MULLION_TOO_MANY_PAGES: (limit: number, url: string, origin: string) =>
    `The build stopped at its limit of ${limit} pages, before ${url}. ${origin} ` +
    'Make such links end, or raise the option build.maxPages.',
  /** A page that `mullion build` wrote has something that a file server cannot do. It is a warning. */
  MULLION_NEEDS_SERVER_TO_WORK: (problem: string, urls: string) => `${problem}\n${urls}`,
  /** A file that `mullion build` wrote may not work as its URL did, or not on every host. It is a warning. */
  MULLION_DOUBTFUL_OUTPUT: (problem: string, urls: string) => `${problem}\n${urls}`,
});
