import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { type Aliases, toPath } from '../../core/aliases.js';
import { errors } from '../../core/errors.js';

/** The folders of the `themes` option, each given as a path, an alias or the name of an installed package. */
export function themeFolders(
  themes: Record<string, string | URL>,
  basePath: string,
  aliases: Aliases,
): Record<string, string> {
  const entries = Object.entries(themes).map(([name, location]): [string, string] => {
    const text = String(location);
    const local = toPath(aliases.has(text.split('/')[0]!) ? aliases.resolve(text) : text, basePath);
    const installed = createRequire(path.join(basePath, 'package.json')).resolve.paths(text) ?? [];
    const folder = [local, ...installed.map((modules) => path.join(modules, text))].find((each) => existsSync(each));
    if (folder !== undefined) return [name, folder];
    throw errors.MULLION_BAD_OPTION(
      `themes.${name}`,
      `is "${text}", which is neither a folder nor an installed package.`,
    );
  });
  return Object.fromEntries(entries);
}
