import type { Application, NextFunction, Request, RequestHandler, Response } from 'express';
import { attempt } from '../../core/attempt.js';
import { andThen, isThenable } from '../../core/maybe-promise.js';
import { expectMergedFields } from '../../model/flat-fields.js';
import { HostedSites, type HostWording } from '../hosting/hosted-sites.js';
import type { MiddlewareOptions } from '../hosting/options.js';
import type { RouteViewOptions } from '../hosting/call-options.js';
import { takeOverRendering } from './render.js';
import { type Mount, settingsOf } from './settings.js';
import { ExpressVisit, type MarkedResponse, MOUNT, prefixOf } from './visit.js';

declare module 'express-serve-static-core' {
  interface Response {
    /** Renders a view with Mullion's options, such as its layout, and sends it. */
    render(view: string, data: object | undefined, options: RouteViewOptions): void;
  }
}

/** What `mullion()` takes under Express. */
export type ExpressOptions = MiddlewareOptions<Request>;

export interface ExpressMiddleware extends RequestHandler {
  /** Drops the cached regions that have any of these tags. */
  invalidate(tags: string | readonly string[]): Promise<void>;
}

const WORDING: HostWording = { name: 'Express', setLocal: (name) => `res.locals.${name} = req.${name}` };

/**
 * Makes `res.render` and `app.render` use Mullion, and serves the views' assets.
 *
 * @example
 * app.use(mullion({ viewPath: 'views' }));
 * app.get('/', (req, res) => res.render('home', { name: 'Ada' }));
 */
export function mullion(options?: ExpressOptions): ExpressMiddleware {
  const sites = new HostedSites(WORDING, options);
  expectMergedFields();

  const handle = (req: Request, res: Response, next: NextFunction): void => {
    takeOverRendering(req.app);
    const visit = new ExpressVisit({ sites, app: req.app }, req.baseUrl, req, res);
    const isAnswered = attempt(
      () => andThen(visit.site, (site) => visit.sendFile(site)),
      (error) => (next(error), true),
    );
    if (isThenable(isAnswered)) isAnswered.then((answered) => answered || next(), next);
    else if (!isAnswered) next();
  };

  // Express tells only an application where it is mounted, and takes whatever has `handle` and `set` for one. Without
  // that, `app.render` could not work before the first request.
  const middleware = Object.assign((req: Request, res: Response, next: NextFunction) => handle(req, res, next), {
    handle,
    set: (): void => undefined,
    mountpath: '',
    emit(event: string, app: Application): void {
      if (event !== 'mount') return;
      takeOverRendering(app);
      if (middleware.mountpath === '/') serveAll({ sites, app });
    },
    invalidate: (tags: string | readonly string[]) => sites.invalidate(tags),
  });
  return middleware;
}

function serveAll(mount: Mount): void {
  const { app, sites } = mount;
  (app as Application & { response: MarkedResponse }).response[MOUNT] = mount;
  // By then the rest of the program has made its settings. A failure is logged, and met again by each request.
  setImmediate(() => void attempt<unknown>(() => sites.get(prefixOf(mount), settingsOf(app, mount)), Boolean));
}
