import { pathOf } from '../../http/request.js';
import type { LoadedModule, Site } from '../site.js';

/**
 * The module that a request belongs to though it has reached no action: the innermost whose route starts the one that
 * its URL was parsed to, or else whose prefix starts its path.
 */
export function moduleAt({ app, modules }: Site, route: string | undefined, url: string): LoadedModule {
  const { urlManager } = app;
  const path = pathOf(url).slice(urlManager.startOf(urlManager.languages?.in(url)).length + 1);
  const innermost = (
    name: string,
    prefixesOf: (module: LoadedModule['module']) => string[],
  ): LoadedModule | undefined =>
    modules
      .flatMap((loaded) =>
        prefixesOf(loaded.module).map((prefix) => ({ loaded, prefix: prefix.replace(/^\/|\/$/g, '') })),
      )
      .filter(({ prefix }) => prefix !== '' && `${name}/`.startsWith(`${prefix}/`))
      .sort((a, b) => b.prefix.length - a.prefix.length)[0]?.loaded;
  return (
    innermost(route ?? '', (module) => [module.route]) ??
    innermost(path, (module) => [module.route, module.urlPrefix ?? '']) ??
    modules[0]!
  );
}
