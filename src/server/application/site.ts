import type { Aliases } from '../../core/aliases.js';
import type { Renderer, ViewModule } from '../../renderer/renderer.js';
import type { Limits } from '../http/body.js';
import type { Policy } from '../http/csp.js';
import type { Formatters } from '../http/formatters.js';
import type { Application } from './application.js';
import type { SiteConfig } from './config.js';
import type { Controller, ControllerContext } from './forward-types.js';
import type { FilterStep } from './filters/filter.js';
import type { Module } from './module.js';
import type { Params } from './actions/params.js';
import type { PublicFiles } from './pipeline/public-files.js';
import type { RunningWork } from './pipeline/running-work.js';

/** All that was decided at start-up, for requests and tools to read. */
export interface Site {
  readonly app: Application;
  readonly aliases: Aliases;
  readonly renderer: Renderer;
  readonly formatters: Formatters;
  readonly policy: Policy | undefined;
  readonly limits: Limits;
  readonly publicFiles: PublicFiles;
  readonly running: RunningWork;
  readonly theme: SiteConfig['theme'];
  /** The action that each route reaches, with short forms such as `post` and the empty route. */
  readonly routes: ReadonlyMap<string, Endpoint>;
  readonly catchAll: { endpoint: Endpoint; params: Record<string, unknown> } | undefined;
  readonly errorAction: Endpoint | undefined;
  /** Where a guest is sent to log in. */
  readonly loginAction: Endpoint | undefined;
  readonly csrf: boolean;
  /** Whether it is only the views of an Express or Hono application. */
  readonly isViewsOnly: boolean;
  /** Set by `mullion dev`: whether a request with this Host header may see what debug shows. */
  isOwnHost?: (host: string | undefined) => boolean;
  /** The application, and then each module. */
  readonly modules: readonly LoadedModule[];
}

export interface LoadedModule {
  readonly module: Module;
  readonly views: ViewModule;
  readonly parent: LoadedModule | undefined;
}

export interface ControllerType {
  /** In its module, such as `admin/user`. */
  readonly id: string;
  /** Its class's name. */
  readonly name: string;
  readonly home: LoadedModule;
  /** From the application down to its own module. */
  readonly modules: readonly Module[];
  /** Its `viewPath` before any action has run. */
  viewPath?: unknown;
  create(context: ControllerContext): Controller;
}

/** One action. */
export interface Endpoint {
  readonly id: string;
  /** In full, such as `shop/cart/view`. */
  readonly route: string;
  /** For people, such as `CartController.actionView`. */
  readonly name: string;
  readonly controller: ControllerType;
  readonly filters: readonly FilterStep[];
  run(controller: Controller, params: Params): unknown;
}
