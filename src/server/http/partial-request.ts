import { varyOn } from './headers.js';
import type { Request } from './request.js';
import type { Response } from './response.js';

/** The request headers that decide between a page and a part of it. */
export const PARTIAL_HEADERS = [
  'HX-Request',
  'HX-Boosted',
  'HX-History-Restore-Request',
  'HX-Request-Type',
  'Turbo-Frame',
];

/** Whether htmx or Turbo asks for a part of a page. */
export function isForPart({ headers }: Request): boolean {
  if (headers['turbo-frame'] !== undefined) return true;
  // A boosted link and a step back in history both replace the whole page. htmx 4 also says when it will pick from one.
  const wantsPage =
    headers['hx-boosted'] || headers['hx-history-restore-request'] || headers['hx-request-type'] === 'full';
  return headers['hx-request'] === 'true' && !wantsPage;
}

/** As `isForPart`. Either way, the response then says that it depends on this. */
export function asksForPart(request: Request, response: Response): boolean {
  for (const name of PARTIAL_HEADERS) varyOn(response.headers, name);
  return isForPart(request);
}

const SCRIPT_HEADERS = ['hx-request', 'hx-history-restore-request', 'turbo-frame', 'x-turbo-request-id'];

/** Whether a script in a page asks, and not the browser for a page to show. The response says that it depends on this. */
export function isFetchedByScript({ headers, isAjax }: Request, response: Response): boolean {
  for (const name of ['Sec-Fetch-Dest', 'Upgrade-Insecure-Requests']) varyOn(response.headers, name);
  if (isAjax || SCRIPT_HEADERS.some((name) => name in headers)) return true;
  if ('sec-fetch-dest' in headers) return headers['sec-fetch-dest'] === 'empty';
  // Over plain HTTP a browser sends no Sec-Fetch-Dest, but it still marks each navigation with this header.
  return /^Mozilla\//.test(headers['user-agent'] ?? '') && !('upgrade-insecure-requests' in headers);
}
