import { createHash } from 'node:crypto';
import { andThen } from '../../../core/maybe-promise.js';
import { Html } from '../../../html/html.js';
import { checkCacheOptions } from '../../../markup-cache/options.js';
import { cachePage, type Outcome } from '../../../markup-cache/page-cache.js';
import type { Request } from '../../http/request.js';
import { Response } from '../../http/response.js';
import { Controller } from '../controller.js';
import { PARTIAL_HEADERS } from '../../http/partial-request.js';
import { Filter, type FilterChain } from './filter.js';

/** What a response holds beside its markup. */
interface Kept {
  headers: [name: string, values: readonly string[]][];
  format: string | null;
  /** The result, if it is not markup. */
  data?: unknown;
  /** A hash of the request headers that the response varies by. */
  variant: string;
}

const KEYED_HEADERS = [...PARTIAL_HEADERS, 'X-Requested-With'].map((name) => name.toLowerCase());

/**
 * Serves a GET request from the cache, without running the filters after it or the action. `dynamic` widgets, nonces
 * and CSRF tokens are still fresh each time, and cookies are never stored.
 */
export class PageCache extends Filter {
  /** In seconds. */
  ttl = 60;
  tags: string | readonly string[] | ((chain: FilterChain) => string | readonly string[]) = [];
  /** As for a cached region, or a function that gives that. The URL, theme and language are covered already. */
  vary: unknown;

  override preFilter(chain: FilterChain): unknown {
    const { request, response, controller } = chain;
    if (request.method !== 'GET' && request.method !== 'HEAD') return true;
    const [tags, vary] = [this.tags, this.vary].map((value): unknown =>
      typeof value === 'function' ? (value as (chain: FilterChain) => unknown)(chain) : value,
    );
    const options = { ttl: this.ttl, tags, vary };
    checkCacheOptions(options);
    const key = [
      controller.route,
      request.origin + request.url,
      response.format ?? null,
      ...KEYED_HEADERS.map((name) => request.headers[name] ?? null),
    ];

    let hasRun = false;
    const { renderer } = Controller.exchangeOf(controller).site;
    const found = cachePage(renderer, controller.page, key, options, () => {
      hasRun = true;
      return produce(chain);
    });
    return andThen(found, (outcome) => {
      if (outcome === undefined) {
        chain.rewind();
        return true;
      }
      const { markup, extra } = outcome;
      if (hasRun) return chain.result instanceof Html ? markup : (chain.result ?? false);
      if (extra.variant !== variantOf(request, extra.headers)) return true;
      for (const [name, values] of extra.headers) response.headers.set(name, values);
      response.format = extra.format ?? undefined;
      return 'data' in extra ? (extra.data ?? false) : markup;
    });
  }
}

async function produce(chain: FilterChain): Promise<Outcome<Kept>> {
  const { request, response } = chain;
  const before = new Map(response.headers);
  const result = await chain.run();
  if (result instanceof Response && result !== response) response.adopt(result);
  if (result === undefined || result instanceof Response) {
    chain.result = response.data ?? response.content;
    response.data = response.content = undefined;
  }

  const { result: body } = chain;
  const headers = [...response.headers].filter(
    ([name, values]) => name !== 'set-cookie' && before.get(name) !== values,
  );
  const isPrivate = /private|no-store/i.test(response.headers.getAll('cache-control').join());
  const isData = typeof body === 'string' || (typeof body === 'object' && body !== null && !isBytes(body));
  const keep =
    response.statusCode === 200 && response.redirectOrFile === undefined && !response.isSent && !isPrivate && isData;
  const extra: Kept = { headers, format: response.format ?? null, variant: variantOf(request, headers) };
  if (keep && !(body instanceof Html)) extra.data = JSON.parse(JSON.stringify(body));
  return { markup: body instanceof Html ? body : new Html(''), extra, keep };
}

function isBytes(body: object): boolean {
  return body instanceof Uint8Array || 'pipe' in body;
}

function variantOf(request: Request, headers: Kept['headers']): string {
  const names = headers.flatMap(([name, values]) =>
    name === 'vary'
      ? values
          .join()
          .toLowerCase()
          .split(/\s*,\s*/)
      : [],
  );
  if (names.length === 0) return '';
  return createHash('sha256')
    .update(JSON.stringify(names.map((name) => request.headers[name])))
    .digest('hex');
}

/** The filter with its defaults, for the name `pageCache`. */
export function pageCache(chain: FilterChain): unknown {
  return andThen(new PageCache().preFilter(chain), (answer) => (answer === true ? chain.run() : answer));
}
