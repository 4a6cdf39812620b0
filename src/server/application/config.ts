import type { Definition } from '../../core/configure.js';
import type { ServiceOptions } from '../../services/options.js';
import type { ViewOptions } from '../../renderer/renderer.js';
import type { Limits } from '../http/body.js';
import type { CspOption } from '../http/csp.js';
import type { Formatter } from '../http/formatters.js';
import type { Request } from '../http/request.js';
import type { UrlManagerOptions } from '../routing/url-manager.js';
import type { Application } from './application.js';
import type { ApplicationEvents } from './events.js';
import type { ComponentDefinitions, ModuleDefinitions, ModuleSettings } from './module.js';

/** The id of a component to make at once, or something to call with the application. */
export type Bootstrap =
  | string
  | ((app: Application) => unknown)
  | Definition<{ bootstrap(app: Application): unknown }>
  | { bootstrap(app: Application): unknown };

/** What a package adds to a site. The site's own settings win. */
export interface Extension extends Pick<ViewOptions, 'bundles' | 'directives' | 'globals' | 'formats'> {
  /** The folder that holds its `widgets/`, `views/`, `themes/`, `modules/`, `messages/` and `public/`. */
  basePath?: string | URL;
  aliases?: Record<string, string | URL>;
  components?: ComponentDefinitions;
  modules?: ModuleDefinitions;
  bootstrap?: Bootstrap[];
}

/** A site, whichever server it runs in. */
export interface SiteConfig extends ViewOptions, ServiceOptions<Application>, ModuleSettings<ApplicationEvents> {
  /** Tells this application from others that share a store. The default is `mullion`. */
  id?: string;
  /** For visitors to read. */
  name?: string;
  version?: string;
  /** Output is always UTF-8. */
  charset?: 'UTF-8' | 'utf-8';
  /** The default is `runtime`. */
  runtimePath?: string;
  /** A theme's name, or a function that picks one for each request. */
  theme?: string | ((request: Request) => unknown);
  urlManager?: UrlManagerOptions;
  /** A route that answers every request, as during maintenance. */
  catchAll?: string | [route: string, params?: Record<string, unknown>];
  /** A route that shows errors, in place of the system views. */
  errorAction?: string;
  /** What runs once the application is loaded, in order. */
  bootstrap?: Bootstrap[];
  /** Package names, folders, or what a package exports. */
  extensions?: (string | Extension)[];
  /** Response formats by name, besides or in place of the built-in ones. */
  formatters?: Record<string, Formatter>;
  /** Sends a strict Content-Security-Policy with each page. An object adds sources to it, by directive. */
  csp?: CspOption;
  limits?: Partial<Limits>;
  /** False turns CSRF protection off for the whole site. A controller has a `csrf` of its own. */
  csrf?: boolean;
}
