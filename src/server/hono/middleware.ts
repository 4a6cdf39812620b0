import { Readable } from 'node:stream';
import type { Context, MiddlewareHandler } from 'hono';
import { attempt } from '../../core/attempt.js';
import { NAME, OBJECT } from '../../core/kinds/common.js';
import { required } from '../../core/kinds/kind.js';
import { guard, Signature } from '../../core/kinds/signature.js';
import { andThen, type MaybePromise } from '../../core/maybe-promise.js';
import { HostedSites, type HostSettings, type HostWording } from '../hosting/hosted-sites.js';
import type { MiddlewareOptions } from '../hosting/options.js';
import { ROUTE_VIEW_OPTIONS, type RouteViewOptions } from '../hosting/call-options.js';
import { answerWithView } from '../hosting/render-view.js';
import { HostVisit, unwrapRefusal } from '../hosting/visit.js';
import type { Site } from '../application/site.js';
import { HonoTransport } from './transport.js';

declare module 'hono' {
  interface ContextRenderer {
    /** Renders a view, by its name from the root of the views. */
    (name: string, data?: object, options?: RouteViewOptions): Response | Promise<Response>;
  }
}

/** What `mullion()` takes under Hono. */
export type HonoOptions = MiddlewareOptions<Context>;

export interface HonoMiddleware extends MiddlewareHandler {
  /** Drops the cached regions that have any of these tags. */
  invalidate(tags: string | readonly string[]): Promise<void>;
}

/** @internal */
export interface HonoVisit {
  site: Site;
  visit: HostVisit;
  transport: HonoTransport;
}

/** @internal */
export const visits = new WeakMap<Context, HonoVisit>();

const WORDING: HostWording = { name: 'Hono', setLocal: (name) => `c.set('${name}', …)` };
const SETTINGS: HostSettings = { viewPaths: undefined, rereads: false, ejsEndings: [] };
const RENDER = new Signature('c.render', { name: required(NAME), 'data?': OBJECT, 'options?': ROUTE_VIEW_OPTIONS });

/**
 * Makes `c.render` use Mullion, and serves the views' assets.
 *
 * @example
 * app.use(mullion({ viewPath: 'views' }));
 * app.get('/', (c) => c.render('home', { name: 'Ada' }));
 */
export function mullion(options?: HonoOptions): HonoMiddleware {
  const sites = new HostedSites(WORDING, options);
  // Most applications mount it at the root, and then hear of a failed start before their first request.
  void sites.get('', SETTINGS);

  const middleware: MiddlewareHandler = async (c, next) => {
    const transport = new HonoTransport(c);
    const prefix = prefixOf(c, transport);
    const site = await sites.get(prefix, SETTINGS);
    const visit = new HostVisit(sites, prefix, transport, transport);
    const state = { site, visit, transport };
    visits.set(c, state);
    if (await visit.sendFile(site)) return transport.response;
    transport.watchBody();
    c.setRenderer(guard(render.bind(undefined, state), RENDER, site.renderer.engine.warnAtCaller));
    return next();
  };
  return Object.assign(middleware, { invalidate: (tags: string | readonly string[]) => sites.invalidate(tags) });
}

function render(state: HonoVisit, name: string, given?: object, options?: RouteViewOptions): MaybePromise<Response> {
  const { site, visit, transport } = state;
  const call = { name, data: { ...transport.locals, ...given }, options, layout: visit.sites.options.layout };
  return attempt(
    () =>
      andThen(answerWithView(visit.open(site), transport, call), (answer) => {
        const body =
          answer instanceof Readable ? answer : typeof answer === 'string' ? Buffer.from(answer) : answer.toBuffer();
        // Hono drops the body before the server has measured it.
        if (transport.method === 'HEAD' && Buffer.isBuffer(body)) transport.header('content-length', `${body.length}`);
        transport.send(undefined, body);
        return transport.response!;
      }),
    (error) => {
      throw unwrapRefusal(error);
    },
  );
}

/** As many steps of the request's path as the middleware's pattern has before its final `*`. */
function prefixOf({ req: { routePath } }: Context, { url }: HonoTransport): string {
  if (routePath === '/*' || !routePath?.endsWith('/*')) return '';
  return url
    .split('?', 1)[0]!
    .split('/', routePath.split('/').length - 1)
    .join('/');
}
