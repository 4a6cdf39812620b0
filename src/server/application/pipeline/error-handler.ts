import { Readable } from 'node:stream';
import type { Html } from '../../../html/html.js';
import { modulesRound, type ViewModule } from '../../../view/files/view-module.js';
import type { Page } from '../../../view/page/page.js';
import { errors } from '../../../widgets/errors.js';
import { varyOn } from '../../http/headers.js';
import type { Response } from '../../http/response.js';
import { reportException } from '../debug/exception-report.js';
import { reportRequest } from '../debug/request-report.js';
import { describeError, httpExceptionIn, type ErrorInfo } from './error-info.js';
import type { Exchange } from './exchange.js';
import { moduleAt } from './module-of-request.js';
import { runAction } from './run-action.js';

/** Headers that describe the answer which failed. Others, such as cookies and CORS, hold for the error page too. */
export const ABOUT_THE_BODY =
  /^(?:content-(?!security-policy)|(?:etag|last-modified|cache-control|expires|accept-ranges|location)$|x-(?:redirect|pjax-url|sendfile|accel-redirect|lighttpd-send-file|litespeed-location)$)/;

/**
 * Answers an error: as data, by the `errorAction` or with a system view, and as plain text if all of those fail. `locals`
 * is the data that a host server gives each of its views.
 */
export async function handleError(exchange: Exchange, error: unknown, locals?: object): Promise<void> {
  const exception = httpExceptionIn(error);
  // Work that gave up because the client had left has not failed.
  if (exchange.isAbandonedWith(error)) return exchange.sendPlainError(describeError(error, false));
  if (exception === undefined || exception.statusCode >= 500 || exchange.isSent) exchange.report(error);
  if (exchange.isSent) return;

  const isSecondFailure = exchange.errorInfo !== undefined;
  const info = (exchange.errorInfo ??= describeError(error, exchange.showsDetails));
  try {
    if (!isSecondFailure) {
      await show(exchange, info, error, locals, exception?.headers);
      return await exchange.send();
    }
  } catch (failure) {
    exchange.report(failure, 'The error page failed');
  }
  exchange.sendPlainError(info);
}

async function show(
  exchange: Exchange,
  info: ErrorInfo,
  error: unknown,
  locals: object | undefined,
  headers: Record<string, string> = {},
): Promise<void> {
  const { site, response } = exchange;
  const format = dataFormat(exchange);
  const restart = (): void => {
    clear(response, info.status);
    varyOn(response.headers, 'Accept');
    for (const [name, value] of Object.entries(headers)) response.headers.set(name, value);
  };
  restart();
  if (format !== undefined) {
    response.format = format;
    return exchange.answer(info);
  }

  const likeThis = exchange.pagesLikeThis();
  const newPage = (module?: ViewModule): Page => {
    exchange.errorModule = module;
    return likeThis();
  };
  const onFailure = (failure: unknown): void => exchange.report(failure, `The page for error ${info.status} failed`);
  const { endpoint, params, parsedRoute, request } = exchange;
  const home = endpoint?.controller.home ?? moduleAt(site, parsedRoute, request.url);
  let modules = modulesRound(home.views);
  const showSystemView = (data: object, among: ViewModule[]): Promise<Html | undefined> =>
    site.renderer.renderSystemView(newPage, among, info.status, { ...locals, ...data }, onFailure);
  // In debug, an unexpected error gets the page that shows its stack.
  if (site.errorAction !== undefined && info.details === undefined) {
    // A module's own pages are nearer to the error than the site's action is.
    const own = await showSystemView(info, modules.slice(0, -1));
    if (own !== undefined) return exchange.answer(own);
    modules = modules.slice(-1);
    exchange.failed = { endpoint, params };
    try {
      newPage();
      return await runAction(exchange, site.errorAction, {});
    } catch (failure) {
      onFailure(failure);
      restart();
    }
  }
  const data =
    info.details === undefined
      ? info
      : { ...info, exception: reportException(error, site.app.basePath), request: reportRequest(exchange) };
  const page = await showSystemView(data, modules);
  if (page === undefined) throw errors.MULLION_NO_SYSTEM_VIEW(info.status);
  exchange.answer(page);
}

function dataFormat({ request, response }: Exchange): string | undefined {
  if (response.format === 'json' || response.format === 'xml') return response.format;
  return request.preferredType(['text/html', 'application/json']) === 'application/json' ? 'json' : undefined;
}

function clear(response: Response, status: number): void {
  for (const body of [response.data, response.content]) if (body instanceof Readable) response.sender?.own(body);
  response.statusCode = status;
  response.format = response.data = response.content = response.redirectOrFile = undefined;
  for (const [name] of response.headers) if (ABOUT_THE_BODY.test(name)) response.headers.remove(name);
}
