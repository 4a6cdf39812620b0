import { existsSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { toPath } from '../../../core/aliases.js';
import { checkKeys } from '../../../core/configure.js';
import { listFolder } from '../../../core/folders.js';
import { findInstalled } from '../../../core/installed-package.js';
import { loadModule } from '../../../core/module-loader.js';
import type { Extension } from '../config.js';
import type { ModuleDefinitions } from '../module.js';
import { errors } from '../errors.js';
import { findModules, mergeModules } from './module-definitions.js';
import { EXTENSION_KINDS } from './option-kinds.js';

export interface LoadedExtension extends Extension {
  basePath: string | undefined;
  modules: ModuleDefinitions;
  /** The folder of each theme, by name. */
  themes: Record<string, string>;
}

/** The default export of `<stem>.ts`, `.js` or `.mjs` in a folder, if there is such a file. */
export async function loadSettingsFile(
  folder: string,
  stem: string,
): Promise<{ file: string; settings: unknown } | undefined> {
  const file = ['ts', 'js', 'mjs'].map((ending) => path.join(folder, `${stem}.${ending}`)).find(existsSync);
  return file === undefined ? undefined : { file, settings: (await loadModule(file)).default };
}

export async function loadExtension(given: string | Extension, sitePath: string): Promise<LoadedExtension> {
  const folder = typeof given === 'string' ? findPackage(given, sitePath) : undefined;
  const extension = (
    folder === undefined ? given : ((await loadSettingsFile(folder, 'mullion.extension'))?.settings ?? {})
  ) as Extension;
  checkKeys(extension, Object.keys(EXTENSION_KINDS), 'extensions[].');
  const basePath = extension.basePath === undefined ? folder : toPath(extension.basePath, folder ?? sitePath);
  if (basePath === undefined) return { ...extension, basePath, modules: extension.modules ?? {}, themes: {} };
  if (!existsSync(basePath)) throw errors.MULLION_UNKNOWN_EXTENSION(basePath);

  const themes = [...listFolder(path.join(basePath, 'themes'))].filter(([, kind]) => kind === 'folder');
  // An alias that is a relative path starts at the extension, not at the site.
  const aliases = Object.entries(extension.aliases ?? {}).map(([alias, target]) => {
    return [
      alias,
      typeof target === 'string' && target.startsWith('.') ? path.join(basePath, target) : target,
    ] as const;
  });
  return {
    ...extension,
    basePath,
    aliases: Object.fromEntries(aliases),
    modules: mergeModules(findModules(basePath), extension.modules),
    themes: Object.fromEntries(themes.map(([name]) => [name, path.join(basePath, 'themes', name)])),
  };
}

function findPackage(name: string, sitePath: string): string {
  const isPath = name.startsWith('.') || path.isAbsolute(name);
  const folder = isPath ? [path.resolve(sitePath, name)].find(existsSync) : findInstalled(name, sitePath);
  if (folder === undefined) throw errors.MULLION_UNKNOWN_EXTENSION(name);
  return realpathSync(folder);
}
