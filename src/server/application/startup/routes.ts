import type { MullionError } from '../../../core/errors.js';
import type { ListFolder } from '../../../core/folders.js';
import { suggest } from '../../../core/suggest.js';
import type { UrlManager } from '../../routing/url-manager.js';
import { errors } from '../errors.js';
import { joinRoute } from '../module.js';
import type { Endpoint, LoadedModule } from '../site.js';
import { loadControllers, type LoadedController } from './controllers.js';

/** Every route that reaches an action. `modules` has each module before those inside it. */
export async function loadRoutes(modules: LoadedModule[], list?: ListFolder): Promise<Map<string, Endpoint>> {
  const controllers: LoadedController[] = [];
  for (const module of modules) controllers.push(...(await loadControllers(module, list)));

  const routes = new Map<string, Endpoint>();
  for (const endpoint of controllers.flatMap(({ endpoints }) => endpoints)) {
    const twin = routes.get(endpoint.route);
    if (twin !== undefined) throw errors.MULLION_DUPLICATE_ROUTE(endpoint.route, twin.name, endpoint.name);
    routes.set(endpoint.route, endpoint);
  }

  // A short form never takes the place of an action's own route.
  const addShortForm = (route: string, endpoint: Endpoint | undefined): void => {
    if (endpoint !== undefined && !routes.has(route)) routes.set(route, endpoint);
  };
  for (const { route, defaultEndpoint } of controllers) addShortForm(route, defaultEndpoint);
  // Innermost first, since a default route may name a module.
  for (const { module } of modules.toReversed()) {
    const { route, defaultRoute, parent } = module;
    const endpoint =
      defaultRoute === undefined
        ? routes.get(joinRoute(route, parent === undefined ? 'site' : 'default'))
        : requireRoute(
            routes,
            joinRoute(route, defaultRoute),
            parent ? `modules.${route}.defaultRoute` : 'defaultRoute',
          );
    addShortForm(route, endpoint);
  }
  return routes;
}

export function requireRoute(routes: Map<string, Endpoint>, route: string, setting: string): Endpoint {
  const endpoint = routes.get(route.replace(/^\//, ''));
  if (endpoint === undefined) throw errors.MULLION_UNKNOWN_ROUTE(setting, route, suggest(route, routes.keys()));
  return endpoint;
}

/** A mistake for each module or controller whose id would be read as the language of its URLs. */
export function routesLikeLanguages(routes: Map<string, Endpoint>, urlManager: UrlManager): MullionError[] {
  if (urlManager.languages === undefined || urlManager.routeParam !== undefined) return [];
  const ids = new Set([...routes.keys()].map((route) => route.split('/')[0]!));
  return [...ids].filter((id) => urlManager.languages!.named(id)).map((id) => errors.MULLION_ROUTE_LIKE_LANGUAGE(id));
}
