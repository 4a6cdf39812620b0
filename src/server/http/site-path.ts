import { toPath, type Aliases } from '../../core/aliases.js';

/** Where a path that the site's code gives leads: from an alias, or else from `basePath`. */
export function pathInSite(name: string, aliases: Aliases): string {
  return toPath(aliases.resolve(name), aliases.resolve('@app'));
}
