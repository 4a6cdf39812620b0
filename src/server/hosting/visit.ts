import { attempt } from '../../core/attempt.js';
import { andThen, type MaybePromise } from '../../core/maybe-promise.js';
import { pathBelow } from '../../view/files/view-space.js';
import { TemplateError } from '../../view/rendering/template-error.js';
import { findAsset, isAssetPath } from '../application/pipeline/assets.js';
import { answerWithFile } from '../application/pipeline/dispatch.js';
import { handleError } from '../application/pipeline/error-handler.js';
import type { Site } from '../application/site.js';
import { HttpException, NotFoundHttpException } from '../http/exceptions.js';
import { localUrl, pathOf } from '../http/request.js';
import type { HostReply, HostRequest } from './contract.js';
import { HostedExchange } from './hosted-exchange.js';
import type { HostedSites } from './hosted-sites.js';

/** One request under Express or Hono, from the middleware on. */
export class HostVisit {
  constructor(
    readonly sites: HostedSites,
    /** The start of the request's path, where the middleware is mounted. */
    readonly prefix: string,
    readonly request: HostRequest,
    readonly reply: HostReply,
  ) {}

  /** Each view starts on a fresh page, so that a mail's title and assets never reach the page that follows it. */
  open(site: Site, url?: string): HostedExchange {
    return new HostedExchange(this.sites, site, this.request, this.reply, url);
  }

  /**
   * Sends the asset or the public file that was asked for. False leaves the request to the host. The site's own
   * `public/` is served only when all else has had its turn, since the host may guard it, or serve it in its own way.
   */
  sendFile(site: Site, isLast = false): MaybePromise<boolean> {
    const { method } = this.request;
    if (method !== 'GET' && method !== 'HEAD') return false;
    const url = this.#urlIn(site);
    const path = pathOf(url);
    const isAsset = isAssetPath(site, path);
    if (!isAsset && !isLast && !site.publicFiles.suspects(path)) return false;
    const exchange = this.open(site, url);
    // The theme's function may need what a later middleware adds, such as a session. If it fails, the file has no theme.
    if (!isAsset) exchange.pagesLikeThis()();
    if (!isAsset && !isLast && isSitesOwnFile(exchange)) return false;
    return andThen(isAsset ? this.#answerWithAsset(exchange, path) : answerWithFile(exchange), (isFound) =>
      isFound ? andThen(exchange.send(), () => true) : false,
    );
  }

  /** Answers a request that no route has. The site's own public files are found only now. */
  sendNotFound(site: Site): MaybePromise<unknown> {
    const headers = isAssetPath(site, this.#urlIn(site)) ? { 'cache-control': 'no-store' } : undefined;
    return attempt<unknown>(
      () =>
        andThen(this.sendFile(site, true), (isSent) =>
          isSent ? undefined : this.sendError(site, new NotFoundHttpException('', { headers })),
        ),
      (error) => this.sendError(site, error),
    );
  }

  /** Answers with a system view. It never rejects. */
  sendError(site: Site, error: unknown): Promise<void> {
    return handleError(this.open(site), withStatus(error), this.request.locals);
  }

  #answerWithAsset({ site, response }: HostedExchange, path: string): boolean {
    const below = path.slice(site.app.urlManager.baseUrl.length);
    // A sub-application with views of its own has its assets served here too.
    for (const each of new Set([site, ...this.sites.loaded])) {
      response.redirectOrFile = findAsset(each, each.app.urlManager.baseUrl + below);
      if (response.redirectOrFile !== undefined) return true;
    }
    // During a deploy, another instance may have the file.
    this.reply.header('cache-control', 'no-store');
    return false;
  }

  /** The URL as the site spells it. A proxy may have taken `baseUrl` away. */
  #urlIn({ app }: Site): string {
    const url = localUrl(this.request.url);
    const { baseUrl } = app.urlManager;
    const isUnder = baseUrl === this.prefix || (baseUrl !== '' && url.startsWith(`${baseUrl}/`));
    return isUnder ? url : baseUrl + url.slice(this.prefix.length);
  }
}

function isSitesOwnFile({ site, request, page: { theme } }: HostedExchange): boolean {
  const file = site.publicFiles.find(request.path, theme === undefined ? [] : [theme]);
  return file !== undefined && pathBelow(site.renderer.engine.site.publicPaths[0]!, file.path) !== undefined;
}

interface StatusError {
  status?: unknown;
  statusCode?: unknown;
  expose?: unknown;
  message?: unknown;
  headers?: unknown;
}

/** What a view threw to choose the status, which the host must see as it was thrown. Otherwise the error itself. */
export function unwrapRefusal(error: unknown): unknown {
  return error instanceof TemplateError && statusOf(error.cause) !== undefined ? unwrapRefusal(error.cause) : error;
}

function statusOf(error: unknown): number | undefined {
  const { status, statusCode } = (error ?? {}) as StatusError;
  return [status, statusCode].find((each): each is number => Number.isInteger(each) && isFailure(each as number));
}

function isFailure(status: number): boolean {
  return status >= 400 && status <= 599;
}

/** Reads an error as http-errors writes one. Its message is for the visitor only if it says so. */
function withStatus(thrown: unknown): unknown {
  const error = unwrapRefusal(thrown);
  const status = statusOf(error);
  if (status === undefined || error instanceof HttpException) return error;
  const { expose, message, headers } = error as StatusError;
  // An unexpected error keeps the page that shows its stack in debug.
  if (status === 500 && expose !== true) return error;
  return new HttpException(status, expose === true && typeof message === 'string' ? message : '', {
    cause: error,
    headers: typeof headers === 'object' && headers !== null ? (headers as Record<string, string>) : undefined,
  });
}
