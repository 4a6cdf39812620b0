import type { ErrorRequestHandler, RequestHandler } from 'express';
import { attempt } from '../../core/attempt.js';
import { andThen } from '../../core/maybe-promise.js';
import { ABOUT_THE_BODY } from '../application/pipeline/error-handler.js';
import { errors } from '../hosting/errors.js';
import { visitOf } from './visit.js';

/**
 * Gives missing pages and errors the system views, under the request's theme. Use it after every route.
 *
 * @example
 * app.use(errorPages());
 */
export function errorPages(): [RequestHandler, ErrorRequestHandler] {
  const notFound: RequestHandler = (req, res, next) => {
    // Express answers OPTIONS itself, once every route has had its turn.
    if (res.headersSent || req.method === 'OPTIONS') return next();
    const visit = visitOf(res);
    if (visit === undefined) return next(errors.MULLION_NO_MIDDLEWARE());
    void attempt(() => andThen(visit.site, (site) => visit.sendNotFound(site)), next);
  };

  const failed: ErrorRequestHandler = (error: unknown, _, res, next) => {
    const visit = visitOf(res);
    // Express then logs the error, and cuts an answer that is half sent.
    if (res.headersSent || visit === undefined) return next(error);
    for (const name of res.getHeaderNames()) if (ABOUT_THE_BODY.test(name)) res.removeHeader(name);
    void attempt(
      () => andThen(visit.site, (site) => visit.sendError(site, error)),
      () => next(error),
    );
  };
  return [notFound, failed];
}
