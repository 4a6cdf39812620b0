import { errors } from '../../core/errors.js';
import { canonicalLanguage } from '../../i18n/language.js';
import { findBadOption, FLAG, type OptionTypes, RULES, SHARED_OPTIONS } from './check-options.js';
import type { SharedRuleOptions, UrlRules } from './rules/config.js';

export interface UrlManagerOptions extends SharedRuleOptions {
  /** If false, the route travels in the query, as `/?r=post/view`, and rules and suffixes are not used. */
  pretty?: boolean;
  /** If true, a path that no rule matches gets 404. Otherwise the path is taken for the route. */
  strict?: boolean;
  /** The folder that the site is served under, such as `/blog`. */
  baseUrl?: string;
  /** The scheme and host of absolute URLs, such as `https://example.com`. Unless it is set, each request gives its own. */
  hostInfo?: string;
  /** The name of the route in the query, when `pretty` is false. The default is `r`. */
  routeParam?: string;
  /** The languages that may stand first in a path, so that `/de/posts` is the German page. Links keep that prefix. */
  languages?: readonly string[];
  /** If false, pages get no `<link hreflang>` tags for the `languages`. */
  hreflang?: boolean;
  /** If true, a route that has no rule takes its parameters in the path, as `/post/read/id/100`. */
  appendParams?: boolean;
  rules?: UrlRules;
}

const matching = (form: RegExp) => (value: unknown) => typeof value === 'string' && form.test(value);

function areLanguages(value: unknown): boolean {
  const tags = Array.isArray(value) ? value.map(canonicalLanguage) : [undefined];
  return !tags.includes(undefined) && new Set(tags).size === tags.length;
}

export const URL_MANAGER_OPTIONS: OptionTypes = {
  pretty: FLAG,
  strict: FLAG,
  baseUrl: [
    matching(/^\/?$|^\/?(?:(?!\.\.?(?:\/|$))[^/\\?#:]+(?:\/|$))+$/),
    'a path, such as "/blog". A host goes in hostInfo',
  ],
  hostInfo: [
    (value) => matching(/^https?:\/\/[^/\\?#@\s]+\/?$/i)(value) && URL.canParse(value as string),
    'a scheme and a host, such as "https://example.com". A path goes in baseUrl',
  ],
  routeParam: [matching(/^[\w.-]+$/), 'a plain name, such as "r"'],
  languages: [areLanguages, "a list of different language tags, such as ['en', 'de']"],
  hreflang: FLAG,
  appendParams: FLAG,
  rules: RULES,
  ...SHARED_OPTIONS,
};

export function checkOptions(options: UrlManagerOptions): void {
  const bad = findBadOption(options, URL_MANAGER_OPTIONS);
  if (bad) throw errors.MULLION_BAD_OPTION(`urlManager.${bad[0]}`, bad[1]);
  if (options.appendParams && (options.strict || options.pretty === false)) {
    const other = options.strict ? 'strict: true' : 'pretty: false';
    throw errors.MULLION_BAD_OPTION('urlManager.appendParams', `has no effect with ${other}. Remove one of them.`);
  }
}
