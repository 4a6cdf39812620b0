import { toPath } from '../../../core/aliases.js';
import { unlessUnreadable } from '../../../core/code-file.js';
import { defaultClass } from '../../../core/class-files.js';
import { configure, readDefinition, type Constructor } from '../../../core/configure.js';
import type { ListFolder } from '../../../core/folders.js';
import { loadModule } from '../../../core/module-loader.js';
import { suggest } from '../../../core/suggest.js';
import { Action } from '../actions/action.js';
import { Controller, type ControllerContext } from '../controller.js';
import { errors } from '../errors.js';
import { planFilters } from './filters.js';
import { joinRoute, type Module } from '../module.js';
import type { Params } from '../actions/params.js';
import type { ControllerType, Endpoint, LoadedModule } from '../site.js';
import { checkCsrfSetting } from '../visitor/csrf-check.js';
import { actionMethods, classFilesById, methodsOf } from './ids.js';
import { ID } from './module-definitions.js';

export interface LoadedController {
  /** In full, such as `shop/cart`. */
  route: string;
  endpoints: Endpoint[];
  defaultEndpoint: Endpoint | undefined;
}

const UNREAD_FIELDS = {
  enableCsrfValidation: 'Call it csrf.',
  layoutPath: 'Set it on the module or the application, or give layout a path.',
};

type ActionEntry = Pick<Endpoint, 'id' | 'name' | 'run'>;

/** A module's controllers: those in its `controllerMap`, and those that its folder lists. */
export async function loadControllers(home: LoadedModule, list?: ListFolder): Promise<LoadedController[]> {
  const { module } = home;
  const definitions = new Map(Object.entries(module.controllerMap));
  for (const id of definitions.keys()) {
    if (!id.split('/').every((part) => ID.test(part))) throw errors.MULLION_BAD_ID(id, 'controllerMap');
  }
  const folder = toPath(module.app.getAlias(module.controllerPath), module.basePath);
  for (const [id, file] of classFilesById(folder, 'Controller', list)) {
    if (!definitions.has(id)) definitions.set(id, defaultClass(await loadModule(file), Controller, file));
  }
  return [...definitions].map(([id, definition]) => {
    const [type, values] = readDefinition(definition, `controllerMap.${id}`, Controller);
    nameIfAnonymous(type, id);
    const create =
      Object.keys(values).length === 0
        ? (context: ControllerContext) => new type(context)
        : (context: ControllerContext) => configure(new type(context), values, `controllerMap.${id}.`);
    return describe({ id, name: type.name, home, modules: lineage(module), create });
  });
}

/** Routes and errors show a controller by its class's name, which `export default class extends …` does not give. */
function nameIfAnonymous(type: { name: string }, id: string): void {
  if (/^[A-Z]/.test(type.name)) return;
  const stem = id.slice(id.lastIndexOf('/') + 1).replace(/(?:^|-)(.)/g, (_, first: string) => first.toUpperCase());
  Object.defineProperty(type, 'name', { value: `${stem}Controller` });
}

function lineage(module: Module): Module[] {
  return module.parent === undefined ? [module] : [...lineage(module.parent), module];
}

function describe(controller: ControllerType): LoadedController {
  const probe = controller.create({ type: controller, exchange: undefined, action: '' });
  const methods = methodsOf(probe);
  if (methods.includes('behaviors')) {
    const remedy = 'List filters in filters(), and attach behaviors in init(), with this.attachBehavior.';
    throw errors.MULLION_UNUSED_METHOD(controller.name, 'behaviors', remedy);
  }
  for (const [field, remedy] of Object.entries(UNREAD_FIELDS).filter(([name]) => Object.hasOwn(probe, name)))
    controller.home.module.app.log.warn(errors.MULLION_UNREAD_FIELD(controller.name, field, remedy).message);
  // A getter may need a request.
  controller.viewPath = unlessUnreadable((): unknown => Reflect.get(probe, 'viewPath'));
  const actions = [...methodActions(controller, probe), ...classActions(controller, probe)];
  const ids = actions.map(({ id }) => id);
  checkCsrfSetting(probe, ids);
  const filtersOf = planFilters(probe, methods, ids);
  const route = joinRoute(controller.home.module.route, controller.id);
  const endpoints = actions.map((action) => {
    return { ...action, route: `${route}/${action.id}`, controller, filters: filtersOf(action.id) };
  });
  const { defaultAction } = probe;
  if (defaultAction !== 'index' && !ids.includes(defaultAction)) {
    throw errors.MULLION_UNKNOWN_ROUTE(`${controller.name}.defaultAction`, defaultAction, suggest(defaultAction, ids));
  }
  return { route, endpoints, defaultEndpoint: endpoints.find(({ id }) => id === defaultAction) };
}

function methodActions(controller: ControllerType, probe: Controller): ActionEntry[] {
  return actionMethods(probe).map(([id, method]) => ({
    id,
    name: `${controller.name}.${method}`,
    run: (instance, params) => (instance as unknown as Record<string, (params: Params) => unknown>)[method]!(params),
  }));
}

function classActions(controller: ControllerType, probe: Controller): ActionEntry[] {
  return Object.entries(probe.actions()).map(([id, definition]) => {
    const option = `${controller.name}.actions().${id}`;
    if (!ID.test(id)) throw errors.MULLION_BAD_ID(id, `${controller.name}.actions()`);
    const [type, values] = readDefinition<Constructor<Action, [Controller]>>(definition, option, Action);
    const create = (instance: Controller): Action => configure(new type(instance), values, `${option}.`);
    // So that a misspelt setting stops the start, and not a visitor.
    create(probe);
    return { id, name: `${controller.name} (${type.name})`, run: (instance, params) => create(instance).run(params) };
  });
}
