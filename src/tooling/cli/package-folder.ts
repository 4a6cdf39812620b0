import path from 'node:path';
import { listFolder } from '../../core/folders.js';
import { loadExtension } from '../../server/application/startup/extensions.js';
import type { Config } from '../../server/fastify/config.js';
import { packageName } from '../overrides/homes.js';

/** A site has one of these, and a theme has none. */
const ONLY_IN_A_SITE = ['controllers', 'commands', 'modules', 'themes'];

/**
 * The configuration that makes a site of a theme's or an extension's own folder, so that its author can use the commands
 * there. Any other folder's configuration is returned as it is.
 */
export async function configureAsPackage(root: string, config: Config): Promise<Config> {
  const listing = listFolder(root);
  if (config.basePath !== undefined || config.viewPath !== undefined || listing.has('controllers')) return config;
  if (listing.has('theme.json') && config.theme === undefined && !ONLY_IN_A_SITE.some((name) => listing.has(name))) {
    return configureAsTheme(root, config);
  }
  if (![...listing.keys()].some((name) => /^mullion\.extension\.(?:ts|m?js)$/.test(name))) return config;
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
