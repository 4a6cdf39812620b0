import { errors } from './errors.js';

/**
 * What a page is rendered for: a request, as a rule. The layers above add its members by declaration merging, so the
 * view engine need not know them.
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Host {}

/** The members that templates read as `$app`, `$request` and so on. */
export const HOST_NAMES = ['app', 'request', 'url'] as const;

/** The host of a page that no server asked for. */
export const NO_SERVER = {} as Host;

for (const name of HOST_NAMES) {
  Object.defineProperty(NO_SERVER, name, {
    get() {
      throw errors.MULLION_NEEDS_SERVER(name);
    },
  });
}
