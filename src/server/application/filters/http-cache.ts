import { andThen, type MaybePromise } from '../../../core/maybe-promise.js';
import { Html } from '../../../html/html.js';
import { isFresh } from '../../http/conditions.js';
import { entityTag } from '../../http/download-source.js';
import { type HeaderCollection, varyOn } from '../../http/headers.js';
import type { ResponseEvent } from '../../http/response.js';
import { Controller } from '../controller.js';
import { isForPart } from '../../http/partial-request.js';
import type { Endpoint } from '../site.js';
import { Filter, type FilterChain } from './filter.js';

/**
 * The headers of each action's latest page. A 304 must repeat their `Vary`, which only running the action can tell. They
 * are kept whole, since `Vary` is still added to after the last event.
 */
const latestHeaders = new WeakMap<Endpoint, HeaderCollection>();

/**
 * Answers 304 to a client that has the page already. With `etag` or `lastModified` the action is then skipped, once
 * it has run in this process; with neither, it runs and its output is compared.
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
        if (isForPart(request)) look.push('part');
        const exchange = Controller.exchangeOf(controller);
        // A page from before a login or a logout shows the wrong user, and its forms have a dead token.
        const variant = JSON.stringify([seed, date, look, exchange.visitor.loginCookies]);
        response.headers.set('etag', `W/${entityTag(variant)}`);
        if (date != null) response.headers.set('last-modified', date.toUTCString());
        const latest = latestHeaders.get(exchange.endpoint!);
        for (const name of latest
          ?.getAll('vary')
          .join()
          .match(/[^\s,]+/g) ?? [])
          varyOn(response.headers, name);
        if (latest === undefined || !isFresh(request.headers, response.headers)) {
          response.on('afterPrepare', () => {
            if (response.statusCode !== 200) return;
            latestHeaders.set(exchange.endpoint!, response.headers);
            if (isFresh(request.headers, response.headers)) response.statusCode = 304;
          });
          return true;
        }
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
