import { statSync } from 'node:fs';
import path from 'node:path';
import { Aliases, toPath } from '../../../core/aliases.js';
import type { ComputingCache } from '../../../core/cache/contract.js';
import { configure, isClass, readDefinition, type Constructor } from '../../../core/configure.js';
import { errors } from '../../../core/errors.js';
import { Cache } from '../../../services/cache/cache.js';
import { createServices } from '../../../services/services.js';
import { createRenderer, type ViewOptions } from '../../../renderer/renderer.js';
import { DEFAULT_LIMITS } from '../../http/body.js';
import { Policy } from '../../http/csp.js';
import { Formatters } from '../../http/formatters.js';
import type { Logger } from '../../http/request.js';
import { UrlManager } from '../../routing/url-manager.js';
import { Application } from '../application.js';
import type { Bootstrap, SiteConfig } from '../config.js';
import type { Module, ComponentDefinitions } from '../module.js';
import { PublicFiles } from '../pipeline/public-files.js';
import { RunningWork } from '../pipeline/running-work.js';
import type { Endpoint, LoadedModule, Site } from '../site.js';
import { viewFolderOf } from '../view-folder.js';
import { renderWithoutRequest } from '../page-without-request.js';
import { doubtfulOptions } from './doubtful-options.js';
import { loadExtension, type LoadedExtension } from './extensions.js';
import { mergeModules } from './module-definitions.js';
import { applySettings, loadModulesIn } from './modules.js';
import { loadRoutes, requireRoute, routesLikeLanguages } from './routes.js';
import { surveyFailedSite, surveySite } from './survey-site.js';
import { viewOptionsOf } from './view-options.js';

/** For markup, when the site has disabled `cache` or put something else in its place. */
const NO_CACHE: ComputingCache = { remember: (_key, _life, compute) => compute(), invalidate: () => undefined };

/** For a site that is only the views of another framework's application, whose `controllers/` and `modules/` are its own. */
export interface ViewsOnly {
  /** Folders of views that come after `viewPath`. */
  moreViewPaths: readonly string[];
  /** Whether views are read again when they change, whatever `debug` is. */
  rereads: boolean;
  /** The endings besides `.ejs` of views in EJS's syntax. */
  ejsEndings?: readonly string[];
}

/** Decides all that can be decided before the first request. `prefix` is where the server mounts the site. */
export async function loadSite(config: SiteConfig, prefix: string, log: Logger, viewsOnly?: ViewsOnly): Promise<Site> {
  const basePath = toPath(config.basePath ?? '.');
  if (!statSync(basePath, { throwIfNoEntry: false })?.isDirectory()) {
    throw errors.MULLION_BAD_OPTION('basePath', `must be a folder, but there is none at ${basePath}.`);
  }
  const extensions: LoadedExtension[] = [];
  for (const extension of config.extensions ?? []) extensions.push(await loadExtension(extension, basePath));

  const runtime = config.runtimePath === undefined ? {} : { '@runtime': config.runtimePath };
  const aliases = new Aliases(
    basePath,
    merge(
      [...extensions, config].map(({ aliases }) => aliases),
      runtime,
    ),
  );
  const urlManager = new UrlManager(
    { ...config.urlManager, baseUrl: config.urlManager?.baseUrl ?? prefix },
    config.language ?? config.sourceLanguage ?? 'en-US',
  );
  const app = new Application(config, aliases, urlManager, log);
  app.services = await createServices(config, app);
  const warn = (message: string): void => log.warn(message);
  try {
    for (const { message } of doubtfulOptions(config)) warn(message);
    const site = await assemble(app, aliases, config, extensions, viewsOnly).catch((error: unknown) => {
      if (viewsOnly === undefined) surveyFailedSite(basePath).finish(warn);
      throw error;
    });
    app.renderView = (...args) => renderWithoutRequest(site, ...args);
    const extensionPaths = extensions.flatMap((extension) => extension.basePath ?? []);
    surveySite(site, config, extensionPaths).finish(warn);
    for (const item of [...extensions, config].flatMap(({ bootstrap }) => bootstrap ?? [])) await boot(item, app);
    return site;
  } catch (error) {
    // An open pool would keep the process alive after it has failed to start.
    await Application.shutDown(app).catch((err: unknown) => log.error({ err }, 'A component failed to close'));
    throw error;
  }
}

async function assemble(
  app: Application,
  aliases: Aliases,
  config: SiteConfig,
  extensions: LoadedExtension[],
  viewsOnly: ViewsOnly | undefined,
): Promise<Site> {
  const { params, controllerMap, controllerPath, defaultRoute, layout, viewPath, layoutPath, on, behaviors, theme } =
    config;
  const components = merge(
    [app.services, ...extensions, config].map(({ components }) => components),
  ) as ComponentDefinitions;
  const modules = mergeModules(...[...extensions, config].map(({ modules }) => modules));
  const settings = { params, controllerMap, controllerPath, defaultRoute, layout, viewPath, layoutPath, on, behaviors };
  applySettings(app, { ...settings, components, modules }, '');

  const extensionPaths = extensions.flatMap(({ basePath }) => basePath ?? []);
  const viewOptions = viewOptionsOf(config, extensions, (message) => app.log.warn(message));
  const debug = viewsOnly?.rereads ?? app.debug;
  const renderer = await createRenderer({ ...viewOptions, basePath: app.basePath, debug } satisfies ViewOptions, {
    aliases,
    warn: (message) => app.log.warn(message),
    viewPaths: [...(viewsOnly?.moreViewPaths ?? []), ...extensionPaths.map((folder) => path.join(folder, 'views'))],
    ejsEndings: viewsOnly?.ejsEndings,
    widgetPaths: extensionPaths.map((folder) => path.join(folder, 'widgets')),
    messagePaths: extensionPaths.map((folder) => path.join(folder, 'messages')),
    publicPaths: extensionPaths.map((folder) => path.join(folder, 'public')),
    listener: app,
    usualTheme: typeof theme === 'string' ? theme : undefined,
    baseUrl: app.urlManager.baseUrl,
    createUrl: (route, params) => app.urlManager.create(aliases.resolve(route), params),
    cache: () => (app.cache instanceof Cache ? app.cache : NO_CACHE),
    settings: [app.id, app.name, app.version, params, config.urlManager, Boolean(config.csp)],
    themePaths: merge(extensions.map(({ themes }) => themes)),
  });
  if (typeof theme === 'string') renderer.themes.get(theme);

  const root: LoadedModule = { module: app, views: renderer.root, parent: undefined };
  const loaded = viewsOnly ? [] : await loadModulesIn(root, renderer);
  for (const { module } of loaded) addUrlRules(module);
  const routes = viewsOnly
    ? new Map<string, Endpoint>()
    : await loadRoutes([root, ...loaded], renderer.engine.disk.list);
  app.urlManager.learnRoutes(routes);
  for (const { message } of routesLikeLanguages(routes, app.urlManager)) app.log.warn(message);
  // Reads their views now, so that the fingerprint covers them.
  for (const { controller } of routes.values()) viewFolderOf(renderer, controller, controller.viewPath);
  renderer.ready();
  const [catchAll, catchAllParams = {}] =
    typeof config.catchAll === 'string' ? [config.catchAll] : (config.catchAll ?? []);
  return {
    app,
    aliases,
    renderer,
    theme,
    routes,
    modules: [root, ...loaded],
    csrf: config.csrf ?? true,
    isViewsOnly: viewsOnly !== undefined,
    loginAction: loginAction(routes, config),
    policy: config.csp ? new Policy(config.csp) : undefined,
    formatters: new Formatters(config.formatters),
    limits: configure({ ...DEFAULT_LIMITS }, config.limits ?? {}, 'limits.'),
    publicFiles: new PublicFiles(renderer, [app.basePath, ...extensionPaths], app.urlManager.baseUrl, debug),
    running: new RunningWork(),
    catchAll:
      catchAll === undefined
        ? undefined
        : { endpoint: requireRoute(routes, catchAll, 'catchAll'), params: catchAllParams },
    errorAction: config.errorAction === undefined ? undefined : requireRoute(routes, config.errorAction, 'errorAction'),
  };
}

function loginAction(routes: Map<string, Endpoint>, { user }: SiteConfig): Endpoint | undefined {
  if (user?.loginRoute === undefined) return routes.get('site/login');
  return user.loginRoute === false ? undefined : requireRoute(routes, user.loginRoute, 'user.loginRoute');
}

function merge<Value>(maps: (Record<string, Value> | undefined)[], last: object = {}): Record<string, Value> {
  return Object.assign({}, ...maps, last) as Record<string, Value>;
}

/** Ahead of the site's rules, or a general one such as `<controller>/<action>` would hide them. */
function addUrlRules({ app, rules, route, urlPrefix }: Module): void {
  if (rules !== undefined)
    app.urlManager.addRules([{ prefix: urlPrefix ?? route, routePrefix: route, rules }], { prepend: true });
}

async function boot(item: Bootstrap, app: Application): Promise<unknown> {
  if (typeof item === 'function' && !isClass(item)) return item(app);
  const target: unknown = await (typeof item === 'string' ? componentOrModule(item, app) : instanceFor(item));
  const { bootstrap } = (target ?? {}) as { bootstrap?: (app: Application) => unknown };
  if (bootstrap === undefined && typeof item !== 'string') {
    throw errors.MULLION_BAD_OPTION(
      'bootstrap',
      'takes ids, functions, and classes or objects with a bootstrap method.',
    );
  }
  return bootstrap?.call(target, app);
}

function instanceFor(item: object): object {
  if (!isClass(item) && !Object.hasOwn(item, 'class')) return item;
  const [type, values] = readDefinition(item as Constructor<object>, 'bootstrap');
  return configure(new type(), values, 'bootstrap.');
}

function componentOrModule(id: string, app: Application): unknown {
  return !app.has(id) && app.hasModule(id) ? app.getModule(id) : app.get(id);
}
