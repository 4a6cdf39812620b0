import { checkKeys } from '../../core/configure.js';
import { causedBy, errors as coreErrors } from '../../core/errors.js';
import { withOptions } from '../../core/kinds/options.js';
import { awaitedLater, isThenable, type MaybePromise } from '../../core/maybe-promise.js';
import { Cache } from '../../services/cache/cache.js';
import type { SiteConfig } from '../application/config.js';
import type { Site } from '../application/site.js';
import { loadSite } from '../application/startup/load-site.js';
import type { Logger, Request } from '../http/request.js';
import { decodePath } from '../routing/percent-encoding.js';
import { errors } from './errors.js';
import { hostLog } from './host-log.js';
import { withOwnMembers } from './hosted-request.js';
import { MIDDLEWARE_OPTION_KINDS, type MiddlewareOptions } from './options.js';

/** A prefix may hold a parameter, and so come from a visitor. */
const MOST_PREFIXES = 16;

/** What differs between Express and Hono in the advice that an error gives. */
export interface HostWording {
  name: string;
  /** Code that gives every view of a request a value of this name. */
  setLocal(name: string): string;
}

/** What a host's own settings say of the views. */
export interface HostSettings {
  /** The folders of views, in order. Undefined leaves it to the options. */
  viewPaths: readonly string[] | undefined;
  /** Whether views are read again when they change. The `debug` option decides, if it is given. */
  rereads: boolean;
  /** The endings besides `.ejs` of views in EJS's syntax. */
  ejsEndings: readonly string[];
}

/**
 * The views behind one middleware. A host tells where it has mounted the middleware, and which folders it wants, only
 * as requests come. So a site is loaded for each combination that occurs, which is one in most applications.
 */
export class HostedSites {
  readonly options: MiddlewareOptions<object>;
  readonly log: Logger;
  readonly #sites = new Map<string, MaybePromise<Site>>();
  readonly #prefixes = new Set<string>();
  #hasWarnedOfPrefixes = false;

  constructor(
    readonly wording: HostWording,
    options: object | undefined,
  ) {
    if (options != null && (typeof options !== 'object' || Array.isArray(options) || 'socket' in options)) {
      throw coreErrors.MULLION_BAD_CALL('mullion', 'it takes an object of options. Write app.use(mullion({ … })).');
    }
    this.options = options ?? {};
    checkKeys(this.options, Object.keys(MIDDLEWARE_OPTION_KINDS));
    this.log = hostLog(this.options);
  }

  /** Those that have finished loading. */
  get loaded(): Site[] {
    return [...this.#sites.values()].filter((site): site is Site => !isThenable(site));
  }

  /** The site for a prefix. It is a promise while it loads, and for good if that failed. */
  get(mountedAt: string, settings: HostSettings): MaybePromise<Site> {
    const prefix = this.options.urlManager?.baseUrl === undefined ? this.#bounded(mountedAt) : '';
    const key = `${prefix}\0${settings.rereads}\0${settings.ejsEndings.join()}\0${settings.viewPaths?.join('\0') ?? ''}`;
    let site = this.#sites.get(key);
    if (site === undefined) {
      const loading = this.#load(prefix, settings).then((loaded) => (this.#sites.set(key, loaded), loaded));
      this.#sites.set(key, (site = awaitedLater(loading)));
    }
    return site;
  }

  async invalidate(tags: string | readonly string[]): Promise<void> {
    for (const { app } of this.loaded) if (app.cache instanceof Cache) await app.cache.invalidate(tags);
  }

  #bounded(prefix: string): string {
    const known = this.#prefixes;
    if (known.has(prefix)) return prefix;
    // A malformed one is refused here, since a site that failed to load would keep its place.
    decodePath(prefix);
    if (known.size < MOST_PREFIXES && known.add(prefix)) return prefix;
    const last = [...known].at(-1)!;
    if (!this.#hasWarnedOfPrefixes) this.log.warn(errors.MULLION_MANY_PREFIXES(MOST_PREFIXES, last).message);
    this.#hasWarnedOfPrefixes = true;
    return last;
  }

  async #load(prefix: string, { viewPaths = [], rereads, ejsEndings }: HostSettings): Promise<Site> {
    const { log } = this;
    const [viewPath, ...moreViewPaths] = viewPaths;
    const start = (options: MiddlewareOptions<object>): Promise<Site> =>
      loadSite({ ...siteConfig(options), viewPath: viewPath ?? options.viewPath }, prefix, log, {
        moreViewPaths,
        ejsEndings,
        rereads: options.debug ?? rereads,
      });
    try {
      return await withOptions('mullion', this.options, MIDDLEWARE_OPTION_KINDS, start, ({ message }) =>
        log.warn(message),
      );
    } catch (cause) {
      const error = causedBy(
        errors.MULLION_START_FAILED(cause instanceof Error ? cause.message : String(cause)),
        cause,
      );
      log.error({ err: error });
      throw error;
    }
  }
}

function siteConfig({ theme, language, ...options }: MiddlewareOptions<object>): SiteConfig {
  return {
    ...options,
    theme: typeof theme === 'function' ? (request: Request) => theme(withOwnMembers(request)) : theme,
    language: typeof language === 'function' ? undefined : language,
  };
}
