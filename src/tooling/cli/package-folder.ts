import path from 'node:path';
import { listFolder } from '../../core/folders.js';
import { loadExtension } from '../../server/application/startup/extensions.js';
import type { Config } from '../../server/fastify/config.js';
import { packageName } from '../overrides/homes.js';

/** A folder with one of these is a site, whatever else it has. */
const SITE_FOLDERS = ['controllers', 'commands'];
const SITE_OPTIONS = ['basePath', 'viewPath', 'controllerMap', 'controllerPath', 'modules'] as const;
const EXTENSION_FILE = /^mullion\.extension\.(?:ts|m?js)$/;

/** Whether a folder is a theme's or an extension's, whose views are meant for other sites. */
export function isPackageFolder(root: string): boolean {
  const names = [...listFolder(root).keys()];
  const isSite = names.some((name) => SITE_FOLDERS.includes(name));
  return !isSite && names.some((name) => name === 'theme.json' || EXTENSION_FILE.test(name));
}

/**
 * The configuration that makes a site of a theme's or an extension's own folder, so that its author can use the commands
 * there. Any other folder's configuration is returned as it is.
 */
export async function configureAsPackage(root: string, config: Config): Promise<Config> {
  const listing = listFolder(root);
  if (SITE_FOLDERS.some((name) => listing.has(name)) || SITE_OPTIONS.some((key) => config[key] !== undefined))
    return config;
  if (listing.has('theme.json') && config.theme === undefined && !listing.has('themes') && !listing.has('modules')) {
    return configureAsTheme(root, config);
  }
  const isExtension = [...listing.keys()].some((name) => EXTENSION_FILE.test(name));
  const listsItself = [config.extensions]
    .flat()
    .some((each) => typeof each === 'string' && path.resolve(root, each) === root);
  if (!isExtension || listsItself) return config;
  // Its folders are the site's already, so only its settings are added.
  const settings = Object.entries(await loadExtension(root, root)).filter(
    ([key]) => key !== 'basePath' && key !== 'themes',
  );
  return { ...config, extensions: [Object.fromEntries(settings), ...(config.extensions ?? [])] };
}

function configureAsTheme(root: string, config: Config): Config {
  const packaged = packageName(root);
  // One of a site's themes may extend the others, which only that site can load.
  if (packaged === undefined && path.basename(path.dirname(root)) === 'themes') return config;
  const named = Object.entries(config.themes ?? {}).find(([, folder]) => path.resolve(root, String(folder)) === root);
  // Never the folder's own name, which differs from one checkout to the next.
  const theme = named?.[0] ?? packaged?.replace(/^(?:@.*\/)?(?:mullion-theme-(?=.))?/, '') ?? 'theme';
  // Its views/ is the theme's, so the site has none.
  return { ...config, theme, themes: { ...config.themes, [theme]: root }, viewPath: '.mullion/no-views' };
}
