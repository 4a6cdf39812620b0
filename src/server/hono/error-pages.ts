import type { ErrorHandler, NotFoundHandler } from 'hono';
import { errors as coreErrors } from '../../core/errors.js';
import { ABOUT_THE_BODY } from '../application/pipeline/error-handler.js';
import { errors } from '../hosting/errors.js';
import { HttpException } from '../http/exceptions.js';
import { visits } from './middleware.js';

/** Any Hono application, whatever its types. */
interface HonoApp {
  notFound(handler: NotFoundHandler): unknown;
  onError(handler: ErrorHandler): unknown;
}

/** Hono's `HTTPException`, whose message is for the visitor. */
interface HonoException extends Error {
  status: number;
  res: Response | undefined;
  getResponse(): Response;
}

/**
 * Gives an application's missing pages and errors the system views, under the request's theme.
 *
 * @example
 * app.use(mullion());
 * errorPages(app);
 */
export function errorPages(app: HonoApp): void {
  if (typeof app?.notFound !== 'function') {
    throw coreErrors.MULLION_BAD_CALL('errorPages(app)', 'it takes the application. Write errorPages(app).');
  }
  app.notFound(async (c) => {
    const state = visits.get(c);
    // The middleware may be mounted at another prefix.
    if (state === undefined) return c.text('404 Not Found', 404);
    await state.visit.sendNotFound(state.site);
    return state.transport.response!;
  });

  app.onError(async (error, c) => {
    const state = visits.get(c);
    const exception = 'getResponse' in error ? (error as HonoException) : undefined;
    // One with an answer of its own may be asking for a password.
    if (exception !== undefined && (state === undefined || exception.res !== undefined || exception.status < 400)) {
      const response = exception.getResponse();
      return c.newResponse(response.body, response);
    }
    if (state === undefined) {
      if (error instanceof HttpException) return c.text(error.statusName, error.statusCode as 400);
      const isStart = (error as { code?: string }).code === 'MULLION_START_FAILED';
      if (!isStart) console.error(error, errors.MULLION_NO_MIDDLEWARE().message);
      return c.text('Internal Server Error', 500);
    }
    for (const name of [...c.res.headers.keys()]) if (ABOUT_THE_BODY.test(name)) c.header(name, undefined);
    const shown = exception && new HttpException(exception.status, exception.message, { cause: error });
    await state.visit.sendError(state.site, shown ?? error);
    return state.transport.response!;
  });
}
