import { FUNCTION } from '../../core/kinds/common.js';
import { type Kind, strict, union } from '../../core/kinds/kind.js';
import { LANGUAGE, VIEW_OPTION_KINDS } from '../../renderer/option-kinds.js';
import type { ViewOptions } from '../../renderer/renderer.js';
import type { SiteConfig } from '../application/config.js';
import { SITE_OPTION_KINDS } from '../application/startup/option-kinds.js';
import type { Request } from '../http/request.js';

type OfSite = 'layout' | 'csp' | 'urlManager' | 'name' | 'params' | 'cache' | 'extensions';

/** `$request`, which falls back on the host's own object for any member that it lacks. */
export type RequestIn<Own> = { readonly native: Own } & Request & Own;

/** What the middleware takes. `Own` is the host's own request. */
export interface MiddlewareOptions<Own> extends Omit<ViewOptions, 'language'>, Pick<SiteConfig, OfSite> {
  /** A theme's name, or a function that picks one for each request. */
  theme?: string | ((request: RequestIn<Own>) => unknown);
  /** The language of a page that sets none, or a function that picks one for each request. */
  language?: string | ((request: RequestIn<Own>) => unknown);
  /** Told of each mistake that a page survives. The default is `process.emitWarning`. */
  onWarning?: (message: string) => void;
  /** Told of each error that cannot reach the host's error handler, and of those that `errorPages` shows. */
  onError?: (error: unknown) => void;
}

const { layout, csp, urlManager, name, params, cache, extensions, theme, debug, timeZone } = SITE_OPTION_KINDS;

export const MIDDLEWARE_OPTION_KINDS = {
  ...VIEW_OPTION_KINDS,
  ...{ layout, csp, urlManager, name, params, cache, extensions, theme, debug, timeZone },
  language: strict(union(`${LANGUAGE.expected}, or a function of the request`, LANGUAGE, FUNCTION)),
  onWarning: strict(FUNCTION),
  onError: strict(FUNCTION),
} satisfies Record<keyof MiddlewareOptions<object>, Kind>;
