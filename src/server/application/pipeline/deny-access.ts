import { html } from '../../../html/template.js';
import { ForbiddenHttpException } from '../../http/exceptions.js';
import type { Request } from '../../http/request.js';
import type { Response } from '../../http/response.js';
import type { Exchange } from './exchange.js';
import { isForPart } from '../../http/partial-request.js';

/** Sends a guest to log in. Anyone else gets 403, as does a client that asks for JSON. */
export function denyAccess(exchange: Exchange): Response {
  const { request, site, endpoint } = exchange;
  const { loginAction } = site;
  const { isGuest } = exchange.user;
  const wantsPage = request.isAjax || request.preferredType(['text/html', 'application/json']) !== 'application/json';
  if (!isGuest || !wantsPage || loginAction === undefined || loginAction.route === endpoint!.route) {
    throw new ForbiddenHttpException(isGuest ? 'You have to log in first.' : 'You are not allowed to do this.');
  }
  return sendToLogin(exchange, loginAction.route);
}

/** Sends a guest to the login page as a whole page, whatever asked, and notes where to come back to. */
function sendToLogin(exchange: Exchange, route: string): Response {
  const { request, response, url } = exchange;
  const login = url(`/${route}`);
  const back = asksForPage(request) ? url.to() : pageThatAsked(request);
  // A script on the login page itself must not replace the page that the guest wanted.
  if (back !== undefined && back !== login) exchange.user.returnUrl = back;

  // Both libraries would follow a redirect unseen, and put the login page where the part was to go.
  const { headers } = request;
  const isHtmx = headers['hx-request'] === 'true' && !headers['hx-history-restore-request'];
  if (!isHtmx && headers['turbo-frame'] === undefined) return response.redirect({ route: `/${route}` });
  response.statusCode = 401;
  response.headers.set('www-authenticate', 'Cookie').set('cache-control', 'no-store');
  if (isHtmx) response.headers.set('hx-redirect', login);
  else {
    // The first tag makes Turbo show this in place of the page, and the second then leaves it.
    response.format = 'html';
    // prettier-ignore
    response.data = html`<!doctype html><meta name="turbo-visit-control" content="reload"><meta http-equiv="refresh" content="0;url=${login}">`;
  }
  return response;
}

/** Only a page is worth coming back to, not an image or a part. */
function asksForPage(request: Request): boolean {
  const { method, headers, isAjax } = request;
  if (method !== 'GET' || isAjax || isForPart(request)) return false;
  if (headers['hx-boosted'] || headers['hx-history-restore-request'] || headers['x-turbo-request-id']) return true;
  return !headers['hx-request'] && (headers['sec-fetch-dest'] ?? 'document') === 'document';
}

/** The page of this site that a script asked from. */
function pageThatAsked({ headers, isAjax, origin }: Request): string | undefined {
  if (!isAjax && !headers['hx-request'] && !headers['x-turbo-request-id']) return undefined;
  const address = String(headers['hx-current-url'] ?? headers.referer);
  if (!URL.canParse(address)) return undefined;
  const { host, pathname, search } = new URL(address);
  return host === new URL(origin).host ? pathname + search : undefined;
}
