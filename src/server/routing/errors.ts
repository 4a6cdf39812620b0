import { defineErrors } from '../../core/errors.js';

export const errors = defineErrors({
  /** A URL rule has a faulty pattern, route or option. The message names the rule and the fault. */
  MULLION_BAD_URL_RULE: (rule: string, problem: string) => `The URL rule "${rule}" ${problem}`,
  /** The route given for a URL is not a string. Write `url('post/view', { id })`. */
  MULLION_BAD_URL_ROUTE: (got: string) =>
    `A URL needs a route, but got ${got}. Give the route as a string and the parameters after it: ('post/view', { id }).`,
  /** A URL parameter is a promise, a function or something else that has no text. Pass a string, number, list or plain object. */
  MULLION_BAD_URL_PARAM: (name: string, what: string) =>
    `The URL parameter "${name}" is ${what}. Pass a string, number, boolean, date, list or plain object.`,
  /** The `scheme` of a URL is a bare name, such as `https`. */
  MULLION_BAD_URL_SCHEME: (scheme: string) => `"${scheme}" is not a URL scheme. Give a bare name, such as "https".`,
  /** A URL was asked for in a language that is not among `urlManager.languages`. */
  MULLION_UNKNOWN_URL_LANGUAGE: (language: string, hint: string) =>
    `There are no URLs in the language "${language}".${hint || ' Add it to urlManager.languages.'}`,
  /** An absolute URL was asked for outside a request, where only the `hostInfo` option can give the host. */
  MULLION_NO_HOST_INFO: (url: string) =>
    `"${url}" cannot be made absolute, because no host is known. Set urlManager.hostInfo, such as "https://example.com".`,
});
