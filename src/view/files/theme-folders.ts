import { existsSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { type Aliases, toPath } from '../../core/aliases.js';
import { errors } from '../../core/errors.js';
import { findInstalled } from '../../core/installed-package.js';
import { SHIPPED_THEMES } from '../../core/package.js';

const SHIPPED_NAME = /^mullion\/themes\/(\w+)$/;
const PACKAGE_NAME = /^(?:@[\w.-]+\/)?\w[\w.-]*(?:\/\w[\w.-]*)*$/;
const MARKS_A_THEME = ['theme.json', 'views', 'widgets', 'public', 'messages'];

/** The folders of the `themes` option, each given as a path, an alias or the name of an installed package. */
export function themeFolders(
  themes: Record<string, string | URL>,
  basePath: string,
  aliases: Aliases,
): Record<string, string> {
  const entries = Object.entries(themes).map(([name, location]): [string, string] => {
    const text = String(location);
    const local = toPath(aliases.has(text.split('/')[0]!) ? aliases.resolve(text) : text, basePath);
    const folder = existsSync(local) ? local : installedTheme(text, basePath);
    if (folder !== undefined) return [name, folder];
    throw errors.MULLION_BAD_OPTION(
      `themes.${name}`,
      `is "${text}", which is neither a folder nor an installed package.`,
    );
  });
  return Object.fromEntries(entries);
}

/** The package that a theme extends by its name. It may be a dependency of that theme's own package, or of the site. */
export function packagedParent(name: string, heirFolder: string, basePath: string): string | undefined {
  if (!PACKAGE_NAME.test(name)) return undefined;
  const folder = installedTheme(name, realpathSync(heirFolder)) ?? installedTheme(name, basePath);
  return folder !== undefined && MARKS_A_THEME.some((mark) => existsSync(path.join(folder, mark))) ? folder : undefined;
}

function installedTheme(name: string, from: string): string | undefined {
  // This very copy of Mullion, wherever it is installed.
  const shipped = SHIPPED_NAME.exec(name)?.[1];
  if (shipped === undefined) return findInstalled(name, from);
  return [path.join(SHIPPED_THEMES, shipped)].find((folder) => existsSync(folder));
}
