import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

/**
 * The folder of a package, or of a path in one, as code in the folder `from` would find it. It goes by folders, since
 * a package of views or stylesheets may have no entry for Node to resolve.
 */
export function findInstalled(name: string, from: string): string | undefined {
  const parents = createRequire(path.join(from, 'package.json')).resolve.paths(name) ?? [];
  return parents.map((parent) => path.resolve(parent, name)).find((folder) => existsSync(folder));
}
