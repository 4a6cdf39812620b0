import { existsSync } from 'node:fs';
import path from 'node:path';
import { toPath } from '../../../core/aliases.js';
import { defaultClass } from '../../../core/class-files.js';
import { checkKeys, configure, readDefinition } from '../../../core/configure.js';
import { errors as coreErrors } from '../../../core/errors.js';
import type { Handler } from '../../../core/events.js';
import { listFolder } from '../../../core/folders.js';
import { loadModule } from '../../../core/module-loader.js';
import { suggest } from '../../../core/suggest.js';
import type { Renderer } from '../../../renderer/renderer.js';
import { PAGE_EVENTS } from '../../../view/rendering/page-events.js';
import { RESPONSE_EVENTS } from '../../http/response.js';
import { errors } from '../errors.js';
import type { ActionEvents } from '../events.js';
import { joinRoute, Module, type ModuleClass, type ModuleConfig } from '../module.js';
import type { LoadedModule } from '../site.js';
import { findModules, ID, mergeModules } from './module-definitions.js';

const MODULE_EVENTS = ['beforeAction', 'afterAction'];
const APPLICATION_EVENTS = [...MODULE_EVENTS, 'beforeRequest', 'afterRequest', ...RESPONSE_EVENTS, ...PAGE_EVENTS];

/** Gives a module its settings. Those that are maps add to what its class has. `option` says where they were given. */
export function applySettings(module: Module, settings: ModuleConfig, option: string): void {
  const { on = {}, behaviors = [], params, components, modules, controllerMap, ...fields } = settings;
  configure(module, fields, option);
  module.params = { ...module.params, ...params };
  module.components = { ...module.components, ...components };
  module.controllerMap = { ...module.controllerMap, ...controllerMap };
  module.modules = mergeModules(module.modules, modules);
  for (const [id, definition] of Object.entries(module.components)) module.set(id, definition);

  const events = module.parent === undefined ? APPLICATION_EVENTS : MODULE_EVENTS;
  checkKeys(on, events, `${option}on.`);
  for (const [name, handler] of Object.entries(on) as [keyof ActionEvents, Handler<unknown> | undefined][]) {
    if (handler === undefined) continue;
    if (typeof handler !== 'function')
      throw coreErrors.MULLION_BAD_OPTION(`${option}on.${name}`, 'must be a function.');
    module.on(name, handler);
  }
  for (const [name, behavior] of Symbol.iterator in behaviors ? [...behaviors].entries() : Object.entries(behaviors)) {
    checkKeys(behavior.events(), events, `${option}behaviors${typeof name === 'string' ? `.${name}` : '[]'}.`);
    if (typeof name === 'string') module.attachBehavior(name, behavior);
    else module.attachBehavior(behavior);
  }
}

/** Loads the modules inside one, to any depth. Each comes before those inside it. */
export async function loadModulesIn(parent: LoadedModule, renderer: Renderer): Promise<LoadedModule[]> {
  const loaded: LoadedModule[] = [];
  const found = findModules(parent.module.basePath, renderer.engine.disk.list);
  for (const [id, { enabled, ...config }] of Object.entries(mergeModules(found, parent.module.modules))) {
    if (enabled === false) continue;
    const module = await createModule(id, config, parent.module, Object.keys(found));
    const { basePath, viewPath, layoutPath } = module;
    const child = {
      module,
      parent,
      views: await renderer.addModule(parent.views, id, { basePath, viewPath, layoutPath }),
    };
    loaded.push(child, ...(await loadModulesIn(child, renderer)));
  }
  return loaded;
}

async function createModule(id: string, config: ModuleConfig, parent: Module, siblings: string[]): Promise<Module> {
  if (!ID.test(id)) throw errors.MULLION_BAD_ID(id, 'modules');
  const option = `modules.${joinRoute(parent.route, id)}`;
  const { class: given, basePath: folder, ...settings } = config;
  const type = given && readDefinition(given, option, Module)[0];
  const named = typeof folder === 'string' ? parent.app.getAlias(folder) : folder;
  const basePath = toPath(named ?? (type?.file ? path.dirname(toPath(type.file)) : `modules/${id}`), parent.basePath);
  if (type === undefined && !existsSync(basePath) && settings.controllerMap === undefined) {
    throw errors.MULLION_UNKNOWN_MODULE(id, suggest(id, siblings) || ` Create ${basePath}, or give its class.`);
  }
  const module = new (type ?? (await classIn(basePath)))({ id, basePath, parent });
  const unused = ['behaviors', 'filters', 'accessRules'].find(
    (name) => typeof Reflect.get(module, name) === 'function',
  );
  if (unused !== undefined) {
    const remedy = 'Guard a module in beforeAction(event), or give its controllers a base class that has filters().';
    throw errors.MULLION_UNUSED_METHOD(`The module "${module.route}"`, unused, remedy);
  }
  applySettings(module, settings, `${option}.`);
  await module.init?.();
  return module;
}

/** A module's folder may hold a class such as `ShopModule.ts`. */
async function classIn(folder: string): Promise<ModuleClass> {
  const files = [...listFolder(folder).keys()].filter((name) => /^[A-Z][A-Za-z\d]*Module\.(?:ts|js|mjs)$/.test(name));
  const [file, twin] = files.map((name) => path.join(folder, name));
  if (file === undefined) return Module;
  if (twin !== undefined) throw errors.MULLION_TWO_MODULE_CLASSES(file, twin);
  return defaultClass<ModuleClass>(await loadModule(file), Module, file);
}
