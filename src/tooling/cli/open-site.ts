import path from 'node:path';
import { toPath } from '../../core/aliases.js';
import { listFolder } from '../../core/folders.js';
import type { Site } from '../../server/application/site.js';
import { loadSettingsFile } from '../../server/application/startup/extensions.js';
import type { Config } from '../../server/fastify/config.js';
import { createServer, type App } from '../../server/fastify/create-app.js';
import { errors } from './errors.js';

const MARKS_A_SITE = ['controllers', 'views', 'modules', 'themes', 'public'];

/**
 * Loads the site in a folder, with its `mullion.config.*`. `site.routes.get(route)` is the action that a route reaches.
 * The caller closes `app`.
 */
export async function openSite(folder = '.', overrides: Config = {}): Promise<{ app: App; site: Site }> {
  const root = path.resolve(folder);
  const found = await loadSettingsFile(root, 'mullion.config');
  if (found === undefined && !MARKS_A_SITE.some((name) => listFolder(root).has(name))) {
    throw errors.MULLION_BAD_USAGE(`There is no site in ${root}: it has no mullion.config.ts, controllers/ or views/.`);
  }
  if (found !== undefined && (typeof found.settings !== 'object' || found.settings === null)) {
    throw errors.MULLION_BAD_CONFIG_FILE(found.file);
  }
  const config = (found?.settings ?? {}) as Config;
  return createServer({ ...config, basePath: toPath(config.basePath ?? '.', root), ...overrides });
}
