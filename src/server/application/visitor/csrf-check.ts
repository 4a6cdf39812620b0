import { errors } from '../../../core/errors.js';
import { suggest } from '../../../core/suggest.js';
import { BadRequestHttpException } from '../../http/exceptions.js';
import type { Controller } from '../controller.js';
import type { Exchange } from '../pipeline/exchange.js';

const SAFE_METHODS = ['GET', 'HEAD', 'OPTIONS'];

const MESSAGES = {
  'no token': 'The request has no CSRF token. Reload the page, and try again.',
  'no cookie': 'The CSRF token cannot be checked without its cookie. Allow cookies, reload the page, and try again.',
  'wrong token': 'The CSRF token is wrong or out of date. Reload the page, and try again.',
};
const FOR_DEVELOPERS =
  ' A page sends $page.csrfToken as the field _csrf or the header X-CSRF-Token. A controller opts out with csrf = false.';

/** Refuses a request that may come from another site's page. */
export function checkCsrf(exchange: Exchange, controller: Controller): void {
  const { request, site } = exchange;
  if (SAFE_METHODS.includes(request.sentMethod) || !site.csrf || isExempt(controller)) return;
  // Either will do, since a form from a cache or an old tab may be sent by a script that has a newer token.
  const tokens = [request.headers['x-csrf-token'], request.body._csrf].filter(Boolean);
  const problems = (tokens.length === 0 ? [undefined] : tokens).map((token) => exchange.visitor.csrf.check(token));
  if (problems.includes(undefined)) return;
  // A method that the action does not take is the first thing wrong. No other filter may run for a forged request.
  for (const { allowMethod } of exchange.endpoint!.filters) allowMethod?.(controller);
  throw new BadRequestHttpException(MESSAGES[problems[0]!] + (site.app.debug ? FOR_DEVELOPERS : ''));
}

function isExempt({ csrf, action }: Controller): boolean {
  return csrf === false || (typeof csrf === 'object' && csrf.except.includes(action));
}

/** Refuses, at start-up, a controller's `csrf` that is of the wrong shape or names no action. */
export function checkCsrfSetting({ csrf, constructor }: Controller, actions: string[]): void {
  if (typeof csrf === 'boolean') return;
  const option = `${constructor.name}.csrf`;
  if (!Array.isArray(csrf?.except))
    throw errors.MULLION_BAD_OPTION(option, 'must be true, false or { except: [ids] }.');
  const slip = (csrf.except as string[]).find((id) => !actions.includes(id));
  if (slip !== undefined)
    throw errors.MULLION_BAD_OPTION(option, `names no action "${slip}".${suggest(slip, actions)}`);
}
