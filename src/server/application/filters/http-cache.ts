import { andThen, type MaybePromise } from '../../../core/maybe-promise.js';
import { Html } from '../../../html/html.js';
import { isFresh } from '../../http/conditions.js';
import { entityTag } from '../../http/download-source.js';
import type { ResponseEvent } from '../../http/response.js';
import { Controller } from '../controller.js';
import { Filter, type FilterChain } from './filter.js';

/**
 * Answers 304 to a client that has the page already. With `etag` or `lastModified` the action is then skipped; with
 * neither, it runs and its output is compared.
 */
export class HttpCache extends Filter {
  /** Gives a value that changes whenever the page does. Its hash is the ETag. */
  etag: ((chain: FilterChain) => MaybePromise<string | number | null | undefined>) | undefined;
  lastModified: ((chain: FilterChain) => MaybePromise<Date | null | undefined>) | undefined;
  /** The default lets a client keep the page, but has it ask before each use. */
  cacheControl = 'no-cache';

  override preFilter(chain: FilterChain): MaybePromise<boolean> {
    const { request, response, controller } = chain;
    if (request.method !== 'GET' && request.method !== 'HEAD') return true;
    response.headers.set('cache-control', this.cacheControl);
    if (this.etag === undefined && this.lastModified === undefined) {
      response.on('afterPrepare', compareOutput);
      return true;
    }
    return andThen(this.etag?.(chain), (seed) =>
      andThen(this.lastModified?.(chain), (date) => {
        if (seed == null && date == null) return true;
        const { page, app } = controller;
        // The same data look different in another theme, language, format or release.
        const look = [page.theme, page.language, response.format, app.version];
        // A page from before a login or a logout shows the wrong user, and its forms have a dead token.
        const variant = JSON.stringify([seed, date, look, Controller.exchangeOf(controller).visitor.loginCookies]);
        response.headers.set('etag', `W/${entityTag(variant)}`);
        if (date != null) response.headers.set('last-modified', date.toUTCString());
        if (!isFresh(request.headers, response.headers)) return true;
        response.statusCode = 304;
        return false;
      }),
    );
  }
}

function compareOutput({ request, response }: ResponseEvent): void {
  const content = response.content instanceof Html ? response.content.toBuffer() : response.content;
  const isWhole = typeof content === 'string' || content instanceof Uint8Array;
  if (response.statusCode !== 200 || !isWhole || response.headers.has('etag')) return;
  response.headers.set('etag', `W/${entityTag(content)}`);
  if (isFresh(request.headers, response.headers)) response.statusCode = 304;
}
