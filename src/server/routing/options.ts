import { errors } from '../../core/errors.js';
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
  rules?: UrlRules;
}

const matching = (form: RegExp) => (value: unknown) => typeof value === 'string' && form.test(value);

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
  rules: RULES,
  ...SHARED_OPTIONS,
};

export function checkOptions(options: UrlManagerOptions): void {
  const bad = findBadOption(options, URL_MANAGER_OPTIONS);
  if (bad) throw errors.MULLION_BAD_OPTION(`urlManager.${bad[0]}`, bad[1]);
}
