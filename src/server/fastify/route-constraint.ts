import type { IncomingMessage } from 'node:http';
import type { FastifyInstance } from 'fastify';
import { awaitedLater, isThenable } from '../../core/maybe-promise.js';
import { isAssetPath } from '../application/pipeline/assets.js';
import type { Site } from '../application/site.js';
import { localUrl, OVERRIDING_METHODS, pathOf } from '../http/request.js';
import { internalOf } from './internals.js';

/**
 * The constraint for the site's `/*` route. It lets a host have a `/*` of its own, and sends what the site has no
 * answer for on to the host, in Fastify's router, before any hook has run or any body has been read.
 */
export function addRouteConstraint(
  scope: FastifyInstance,
  site: Site,
  ownsServer: boolean,
  folders: { claims(request: IncomingMessage): boolean } | undefined,
): Record<string, string> {
  let name = 'mullion';
  while (scope.hasConstraintStrategy(name)) name += '_';

  // Known only once the host has registered all that it will.
  let yieldsFor = new Set<string | undefined>();
  scope.addHook('onReady', (done) => {
    const url = `${scope.prefix.replace(/\/$/, '')}/*`;
    // A site of views alone, as for `reply.view`, has no business with the host's missing pages.
    const hostTakesRest = !ownsServer && (site.routes.size === 0 || hasOwnNotFoundHandler(scope));
    yieldsFor = new Set(scope.supportedMethods.filter((method) => hostTakesRest || scope.hasRoute({ method, url })));
    done();
  });

  const claims = (request: IncomingMessage): boolean =>
    !yieldsFor.has(request.method) || hasAnswer(site, request) || folders?.claims(request) === true;
  scope.addConstraintStrategy({
    name,
    // The request itself, so that it is looked into only if the router gets as far as the site's route.
    deriveConstraint: (request) => request,
    validate: () => undefined,
    storage() {
      let stored: Parameters<ReturnType<typeof this.storage>['set']>[1] | null = null;
      return {
        get: (value) => (value === name || claims(value as IncomingMessage) ? stored : null),
        set: (_, handlers) => void (stored = handlers),
      };
    },
  });
  return { [name]: name };
}

/** If this stops working, the host keeps its missing pages, and a test fails. */
function hasOwnNotFoundHandler(scope: FastifyInstance): boolean {
  return internalOf(scope, 'fastify.canSetNotFoundHandler') !== true;
}

/** Errs towards yes: the body, which may override the method, is not read yet, and no proxy has been vetted. */
export function hasAnswer(site: Site, { method = 'GET', url: target = '/', headers }: IncomingMessage): boolean {
  if (site.catchAll !== undefined) return true;
  const url = localUrl(target);
  if (isAssetPath(site, url)) return true;
  const methods = method === 'POST' ? [method, ...OVERRIDING_METHODS] : [method];
  const forwarded = String(headers['x-forwarded-host'] ?? '')
    .split(',')
    .at(-1)
    ?.trim();
  const origins = [headers.host ?? 'localhost', forwarded].flatMap((host) =>
    host ? [`http://${host}`, `https://${host}`] : [],
  );
  try {
    if (origins.some((origin) => methods.some((method) => reachesAction(site, method, origin, url)))) return true;
    if (method !== 'GET' && method !== 'HEAD') return false;
    return site.publicFiles.find(pathOf(url), site.renderer.themes.names()) !== undefined;
  } catch {
    // A throw in the router would end the process. The site meets the same error, and answers it.
    return true;
  }
}

function reachesAction(site: Site, method: string, origin: string, url: string, mayRedirect = true): boolean {
  // Flat, so that the site's limits on a query never refuse a request that is the host's.
  const query = Object.fromEntries(new URLSearchParams(url.slice(pathOf(url).length)));
  const match = site.app.urlManager.parse({ method, url: origin + url, query });
  // The router cannot wait for an async rule.
  if (isThenable(match)) return Boolean(awaitedLater(Promise.resolve(match)));
  if (match === null) return false;
  if (!('redirect' in match)) return site.routes.has(match.route);
  return mayRedirect && reachesAction(site, method, origin, localUrl(match.redirect), false);
}
