import { errors } from '../errors.js';

/**
 * What a page is rendered for: a request, as a rule. The layers above add its members by declaration merging, so the
 * view engine need not know them.
 */
export interface Host {
  /** @internal Finds out who `$user` is. It gives a promise only if that has to wait. */
  loadUser?(): unknown;
  /** @internal The language that the page's links start with. */
  readonly urlLanguage?: string;
  /** @internal The page's own URL in each language, if it is to link to them. */
  alternates?(): [hreflang: string, url: string][] | undefined;
  /** @internal The scheme and host, for a page whose URLs must all name them. */
  origin?: (() => string) | undefined;
  /** @internal Logs an error that the page survives. */
  report?(error: unknown, message: string): void;
}

/** The members that templates read as `$app`, `$request` and so on. */
export const HOST_NAMES = ['app', 'request', 'session', 'url', 'user'] as const;

/** The host of a page that no server asked for. */
export const NO_SERVER = {} as Host;

for (const name of HOST_NAMES) {
  Object.defineProperty(NO_SERVER, name, {
    get() {
      throw errors.MULLION_NEEDS_SERVER(name);
    },
  });
}

/** A URL of this site, as a page for this host has to print it. */
export function urlFor(host: Host, url: string): string {
  return host.origin !== undefined && /^\/(?!\/)/.test(url) ? host.origin() + url : url;
}
