import { statSync } from 'node:fs';
import { type Aliases, toPath } from '../../core/aliases.js';
import { errors } from '../../core/errors.js';

/** The folder that an option names, from the site's folder or an alias. The usual folder may be missing, but this may not. */
export function namedFolder(option: string, given: string, basePath: string, aliases: Aliases): string {
  const folder = toPath(aliases.resolve(given), basePath);
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return folder;
  throw errors.MULLION_BAD_OPTION(option, `must be a folder, but there is none at ${folder}.`);
}
