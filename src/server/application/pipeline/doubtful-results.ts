import type { Exchange } from './exchange.js';

/** Only a warning, since an action may render a page for another use, such as mail, and answer with nothing. */
export function warnOfLostPage({ hasRenderedPage, response, request, endpoint }: Exchange): void {
  if (!hasRenderedPage || response.isSent || response.statusCode !== 200) return;
  if ((response.data ?? response.content ?? response.redirectOrFile) !== undefined) return;
  request.log.warn(`${endpoint!.name} rendered a page, but answered with nothing. Write "return this.render(...)".`);
}

const warned = new WeakSet<object>();

/** htmx reads plain text as markup. Escaping it would break a site that returns markup as a string, so this only warns. */
export function warnOfTextForHtmx({ request, response, endpoint }: Exchange, text: string): void {
  if (request.headers['hx-request'] === undefined || response.format !== undefined || warned.has(endpoint!)) return;
  if (response.headerCollection?.has('content-type') || !text.includes('<')) return;
  warned.add(endpoint!);
  request.log.warn(
    `${endpoint!.name} returned a string with "<" to htmx, which reads it as markup and may run it. ` +
      'Return a view or html`…`, which escape their values.',
  );
}
