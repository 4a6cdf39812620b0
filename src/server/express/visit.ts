import type { Request, Response } from 'express';
import type { MaybePromise } from '../../core/maybe-promise.js';
import type { Site } from '../application/site.js';
import type { HostedExchange } from '../hosting/hosted-exchange.js';
import { HostVisit } from '../hosting/visit.js';
import { type Mount, settingsOf } from './settings.js';
import { ExpressTransport } from './transport.js';

const VISIT = Symbol('mullion.visit');

/** On an application's prototype of responses: the middleware that serves all of that application. */
export const MOUNT = Symbol('mullion.mount');

export type MarkedResponse = Response & { [VISIT]?: ExpressVisit; [MOUNT]?: Mount };

/** By `res.locals`, which is all that Express's own `res.render` passes on of a response. */
const byLocals = new WeakMap<object, ExpressVisit>();

export class ExpressVisit extends HostVisit {
  /** The page of a view that express-ejs-layouts is about to put in a layout. */
  awaitsLayout: HostedExchange | undefined;

  constructor(
    readonly mount: Mount,
    prefix: string,
    readonly req: Request,
    readonly res: MarkedResponse,
  ) {
    const transport = new ExpressTransport(req, res);
    super(mount.sites, prefix, transport, transport);
    res[VISIT] = this;
    // An earlier middleware has wrapped `res.render`, and may hold Express's own.
    if (Object.hasOwn(res, 'render')) byLocals.set(res.locals, this);
  }

  get site(): MaybePromise<Site> {
    return this.sites.get(this.prefix, settingsOf(this.req.app, this.mount));
  }
}

/** A request may not have passed the middleware, as when an earlier one failed. It still gets the application's views. */
export function visitOf(res: MarkedResponse): ExpressVisit | undefined {
  const mount = res[MOUNT];
  return res[VISIT] ?? (mount && new ExpressVisit(mount, prefixOf(mount), res.req, res));
}

export function visitByLocals(locals: unknown): ExpressVisit | undefined {
  return byLocals.get(locals as object);
}

/** Where an application is mounted, if that is one plain path. */
export function prefixOf({ app }: Mount): string {
  const path = app.path().replace(/\/+/g, '/').replace(/\/$/, '');
  return /^[\w./~%-]*$/.test(path) ? path : '';
}
