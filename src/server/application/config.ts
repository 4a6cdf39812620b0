import type { ComponentDefinition } from '../../core/components/component-set.js';
import type { Constructor, Definition } from '../../core/configure.js';
import type { Behavior, Handlers } from '../../core/events.js';
import type { ServiceOptions } from '../../services/options.js';
import type { ViewOptions } from '../../renderer/renderer.js';
import type { Limits } from '../http/body.js';
import type { CspOption } from '../http/csp.js';
import type { Formatter } from '../http/formatters.js';
import type { Request } from '../http/request.js';
import type { UrlManagerOptions } from '../routing/url-manager.js';
import type { Application } from './application.js';
import type { Controller, ControllerContext } from './controller.js';
import type { ActionEvents, ApplicationEvents } from './events.js';
import type { Module, ModuleContext } from './module.js';

/** The type of each component, by id. Add yours: `declare module 'mullion' { interface Components { … } }`. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Components {}

/** The types of the `params` option, which a site adds to as it does to `Components`. */
export interface AppParams {
  [name: string]: unknown;
}

export type ComponentDefinitions = { [Id in keyof Components]?: ComponentDefinition<Components[Id], Module> } & Record<
  string,
  ComponentDefinition<unknown, Module>
>;

/** What the application and a module can both be told. Paths start at its `basePath`, or at an alias. */
export interface ModuleSettings<Events> {
  params?: Partial<AppParams>;
  components?: ComponentDefinitions;
  /** Settings for the folders in `modules/`, and modules from elsewhere. */
  modules?: ModuleDefinitions;
  /** Controllers by id, besides or in place of those in `controllerPath`. */
  controllerMap?: Record<string, Definition<Controller, [ControllerContext]>>;
  /** The default is `controllers`. */
  controllerPath?: string;
  /** `site/index` by default, and `default/index` in a module. */
  defaultRoute?: string;
  /** False for none. The application's default is `main`, if it has one; a module's is its parent's. */
  layout?: string | false;
  /** Event handlers. */
  on?: Handlers<Events>;
  behaviors?: Behavior<Events>[];
}

export type ModuleClass = Constructor<Module, [ModuleContext]> & { file?: string };

export interface ModuleConfig extends ModuleSettings<ActionEvents> {
  class?: ModuleClass;
  enabled?: boolean;
  /** The default is the folder of its class's `static file`, or else `modules/<id>`. */
  basePath?: string | URL;
  viewPath?: string;
  layoutPath?: string;
  /** URL rules. Their patterns start at `urlPrefix`, and their routes at the module. */
  rules?: UrlManagerOptions['rules'];
  /** The default is the module's route. */
  urlPrefix?: string;
  /** Values for the fields of its class. */
  [field: string]: unknown;
}

export type ModuleDefinitions = Record<string, ModuleConfig | ModuleClass> | string[];

/** The id of a component to make at once, or something to call with the application. */
export type Bootstrap =
  | string
  | ((app: Application) => unknown)
  | Definition<{ bootstrap(app: Application): unknown }>
  | { bootstrap(app: Application): unknown };

/** What a package adds to a site. The site's own settings win. */
export interface Extension {
  /** The folder that holds its `widgets/`, `views/`, `themes/`, `modules/` and `public/`. */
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
