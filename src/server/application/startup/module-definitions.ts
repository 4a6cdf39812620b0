import path from 'node:path';
import { listFolder, type ListFolder } from '../../../core/folders.js';
import type { ModuleClass, ModuleConfig, ModuleDefinitions } from '../module.js';

export const ID = /^\w[\w-]*$/;

const MARKS_A_MODULE = /^(?:controllers|commands|views|widgets|modules|[A-Z]\w*Module\.(?:ts|js|mjs))$/;

/** The folders in `modules/` that hold some part of a site. */
export function findModules(basePath: string, list: ListFolder = listFolder): Record<string, ModuleConfig> {
  const found: Record<string, ModuleConfig> = {};
  for (const id of list(path.join(basePath, 'modules')).keys()) {
    const folder = path.join(basePath, 'modules', id);
    const isModule = ID.test(id) && [...list(folder).keys()].some((name) => MARKS_A_MODULE.test(name));
    if (isModule) found[id] = { basePath: folder };
  }
  return found;
}

/** Later definitions add to earlier ones, setting by setting. */
export function mergeModules(...layers: (ModuleDefinitions | undefined)[]): Record<string, ModuleConfig> {
  const merged: Record<string, ModuleConfig> = {};
  for (const layer of layers) {
    const entries: [string, ModuleConfig | ModuleClass][] = Array.isArray(layer)
      ? layer.map((id) => [id, {}])
      : Object.entries(layer ?? {});
    for (const [id, definition] of entries) {
      merged[id] = { ...merged[id], ...(typeof definition === 'function' ? { class: definition } : definition) };
    }
  }
  return merged;
}
