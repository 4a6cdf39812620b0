import { attempt } from '../../../core/attempt.js';
import { andThen, type MaybePromise } from '../../../core/maybe-promise.js';
import { suggest } from '../../../core/suggest.js';
import { Html } from '../../../html/html.js';
import { NotFoundHttpException } from '../../http/exceptions.js';
import { Response } from '../../http/response.js';
import { escapeUrl } from '../../routing/percent-encoding.js';
import { findAsset, isAssetPath } from './assets.js';
import { handleError } from './error-handler.js';
import type { ApplicationEvents } from '../events.js';
import type { Endpoint, Site } from '../site.js';
import type { Exchange } from './exchange.js';
import { runAction } from './run-action.js';

/** Answers a request, without waiting unless something in it does. It never throws or rejects. */
export function dispatch(exchange: Exchange): MaybePromise<void> {
  return attempt(
    () => {
      const { site, request } = exchange;
      const { path } = request;
      const isFile = isAssetPath(site, path)
        ? answerWithAsset(exchange)
        : site.publicFiles.suspects(path) && answerWithFile(exchange);
      return isFile ? exchange.send() : andThen(throughEvents(exchange), () => exchange.send());
    },
    (error) => handleError(exchange, error),
  );
}

function throughEvents(exchange: Exchange): MaybePromise<void> {
  const { app, request, response } = exchange;
  if (!app.hasHandlers('beforeRequest') && !app.hasHandlers('afterRequest')) return route(exchange);
  const event: ApplicationEvents['beforeRequest'] & { takeAnswer(answer: unknown): void } = {
    handled: false,
    isValid: true,
    request,
    response,
    get page() {
      return exchange.page;
    },
    takeAnswer(answer) {
      if (!(answer instanceof Response || answer instanceof Html) || answer === response) return;
      exchange.answer(answer);
      event.isValid = false;
    },
  };
  return andThen(app.trigger('beforeRequest', event), () => {
    if (!event.isValid || response.isSent || response.redirectOrFile !== undefined) return;
    return andThen(route(exchange), () => app.trigger('afterRequest', event));
  });
}

function route(exchange: Exchange): MaybePromise<void> {
  const { site, request, response } = exchange;
  if (site.catchAll !== undefined) return runAction(exchange, site.catchAll.endpoint, site.catchAll.params);
  const query = request.url.includes('?') ? request.query : undefined;
  const parsed = site.app.urlManager.parse({ method: request.method, url: request.origin + request.url, query });
  return andThen(parsed, (match) => {
    if (match !== null && 'redirect' in match) {
      // The normaliser would take the slash from a folder's address, and `addSlash` would put it back.
      if (!request.path.endsWith('/') || !answerWithFile(exchange)) response.redirect(match.redirect, match.status);
      return;
    }
    const endpoint = match === null ? undefined : site.routes.get(match.route);
    exchange.parsedRoute = match?.route;
    if (endpoint !== undefined && isOnlyForErrors(site, endpoint)) throw new NotFoundHttpException();
    if (match !== null && endpoint !== undefined) return runAction(exchange, endpoint, match.params);
    if (answerWithFile(exchange)) return;
    if (!exchange.showsDetails || match === null) throw new NotFoundHttpException();
    const hint = suggest(match.route, [...site.routes.keys()].filter(Boolean));
    throw new NotFoundHttpException(
      `No action has the route "${match.route || (site.app.defaultRoute ?? 'site/index')}".${hint}`,
    );
  });
}

/** The home page and the login page stay pages, even where they show errors too. */
function isOnlyForErrors({ errorAction, routes, loginAction }: Site, endpoint: Endpoint): boolean {
  return endpoint === errorAction && endpoint !== routes.get('') && endpoint !== loginAction;
}

function answerWithAsset({ site, request, response }: Exchange): true {
  const asset = request.method === 'GET' || request.method === 'HEAD' ? findAsset(site, request.path) : undefined;
  // During a deploy, another instance may have the file.
  if (asset === undefined) throw new NotFoundHttpException('', { headers: { 'cache-control': 'no-store' } });
  response.redirectOrFile = asset;
  return true;
}

/** Makes the public file at the request's path the answer, if there is one. */
export function answerWithFile(exchange: Exchange): boolean {
  const { site, request, response } = exchange;
  if (request.method !== 'GET' && request.method !== 'HEAD') return false;
  const { theme } = exchange.page;
  const file = site.publicFiles.find(request.path, theme === undefined ? [] : [theme]);
  if (file === undefined) return false;
  if (file.isIndex && !request.path.endsWith('/')) addSlash(exchange);
  else response.redirectOrFile = { kind: 'public', path: file.path };
  return true;
}

/** An index's relative links work only below its folder. The path names a real folder, so it cannot name another host. */
function addSlash({ request: { path, url }, response }: Exchange): void {
  // Not `redirect`: a script that asks for a file must be sent on to it too.
  response.statusCode = 301;
  response.headers.set('location', escapeUrl(`${path}/${url.slice(path.length)}`));
  // A route may take this address later, and browsers would otherwise remember the redirect for good.
  response.headers.set('cache-control', 'no-cache');
}
