import type { UrlRules } from './rules/config.js';

/** For a manager that is on its own, and so cannot know where a route ends. */
export const TWO_PART_ROUTES: UrlRules = { '<controller:[\\w-]+>/<action:[\\w-]+>/*': '<controller>/<action>' };

/**
 * The rules that stand behind `appendParams`: one for each of a site's routes, longest first. A short form such as `post`
 * takes no pairs, since a misspelt action would then be read as a parameter.
 */
export function rulesForRoutes(routes: ReadonlyMap<string, { route: string }>): UrlRules {
  return [...routes]
    .filter(([route]) => route !== '')
    .sort(([a], [b]) => b.length - a.length)
    .map(([route, action]) => ({ pattern: route === action.route ? `${route}/*` : route, route }));
}
