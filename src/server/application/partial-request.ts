import { varyOn } from '../http/headers.js';
import type { Request } from '../http/request.js';
import type { Response } from '../http/response.js';

/** The request headers that decide between a page and a part of it. */
export const PARTIAL_HEADERS = ['HX-Request', 'HX-Boosted', 'HX-History-Restore-Request', 'Turbo-Frame'];

/** Whether htmx or Turbo asks for a part of a page. Either way, the response then says that it depends on this. */
export function asksForPart({ headers }: Request, response: Response): boolean {
  for (const name of PARTIAL_HEADERS) varyOn(response.headers, name);
  if (headers['turbo-frame'] !== undefined) return true;
  // A boosted link and a step back in history both replace the whole page.
  return headers['hx-request'] === 'true' && !headers['hx-boosted'] && !headers['hx-history-restore-request'];
}
