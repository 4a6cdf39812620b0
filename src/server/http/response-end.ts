import type { ServerResponse } from 'node:http';
import { finished } from 'node:stream';

const endings = new WeakMap<ServerResponse, Promise<boolean>>();

/**
 * Settles once the last byte has gone, or else with true once the client has. All who wait share one set of listeners,
 * since Node warns of a leak at eleven.
 */
export function endOf(response: ServerResponse): Promise<boolean> {
  let ending = endings.get(response);
  if (ending === undefined) {
    ending = new Promise((resolve) => finished(response, (cutShort) => resolve(Boolean(cutShort))));
    endings.set(response, ending);
  }
  return ending;
}
