import path from 'node:path';
import { toPath } from '../../core/aliases.js';
import { listFolder } from '../../core/folders.js';
import { FOLDER, SETTINGS } from '../../core/survey/kinds.js';
import { oneOf, Survey } from '../../core/survey/survey.js';
import type { Site } from '../../server/application/site.js';
import { loadSettingsFile } from '../../server/application/startup/extensions.js';
import type { Config } from '../../server/fastify/config.js';
import { createServer, type App } from '../../server/fastify/create-app.js';
import { loadEnvFile, surveyEnvFile } from './env-file.js';
import { errors } from './errors.js';
import { hasOtherHost } from './other-host.js';
import { configureAsPackage } from './package-folder.js';

/** A theme's or a widget package's own folder counts too. */
const MARKS_A_SITE =
  /^(?:controllers|commands|views|widgets|modules|themes|public|theme\.json|mullion\.(?:config|extension)\.(?:ts|js|mjs))$/;

/** The absolute path of a folder, which must hold a site. */
export function findSite(folder = '.'): string {
  const root = path.resolve(folder);
  if ([...listFolder(root).keys()].some((name) => MARKS_A_SITE.test(name))) return root;
  const lines = [`There is no site in ${root}: it has no mullion.config.ts, controllers/ or views/.`];
  const survey = surveyConfig(root);
  survey.inspect(root, FOLDER, oneOf('controllers', 'commands', 'views', 'modules'));
  survey.finish((message) => lines.push(message));
  throw errors.MULLION_BAD_USAGE(lines.join('\n'));
}

/** Surveys the configuration file and `.env`, which only the command line looks for. The caller finishes the survey. */
export function surveyConfig(root: string): Survey {
  const survey = new Survey({ list: listFolder, show: (file) => path.relative(root, file) });
  survey.inspect(root, SETTINGS, oneOf('mullion.config'));
  surveyEnvFile(survey, root);
  return survey;
}

/**
 * Loads the site in a folder, with its `mullion.config.*`. `site.routes.get(route)` is the action that a route reaches.
 * The caller closes `app`.
 */
export async function openSite(folder = '.', overrides: Config = {}): Promise<{ app: App; site: Site }> {
  const root = findSite(folder);
  // First, since a site without its configuration may fail to start. There is no logger yet.
  if (overrides.logger !== false) surveyConfig(root).finish((message) => console.warn(message));
  loadEnvFile(root);
  const found = await loadSettingsFile(root, 'mullion.config');
  if (found !== undefined && (typeof found.settings !== 'object' || found.settings === null)) {
    throw errors.MULLION_BAD_CONFIG_FILE(found.file);
  }
  const config = await configureAsPackage(root, found?.settings ?? {});
  const whole = { ...config, basePath: toPath(config.basePath ?? '.', root), ...overrides };
  return createServer(whole, hasOtherHost(root) ? { moreViewPaths: [], rereads: whole.debug ?? false } : undefined);
}
