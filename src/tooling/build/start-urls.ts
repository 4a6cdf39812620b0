import { realpathSync } from 'node:fs';
import path from 'node:path';
import { inspect } from 'node:util';
import { toPath } from '../../core/aliases.js';
import { errors } from '../../core/errors.js';
import { listFolder } from '../../core/folders.js';
import { isRouteValue } from '../../core/url-values.js';
import type { Site } from '../../server/application/site.js';
import type { Config } from '../../server/fastify/config.js';
import { pathInSite } from '../../server/http/site-path.js';
import type { Addresses } from './addresses.js';

/** A folder whose files the site serves as they are. */
export interface ServedFolder {
  root: string;
  /** From the base URL, with no final slash. */
  prefix: string;
}

/** The `public/` folders of the site, its themes and its extensions, and those of the `static` option. */
export function servedFolders({ renderer, aliases }: Site, config: Config): ServedFolder[] {
  const { themes, site } = renderer.engine.catalog;
  const ofThemes = themes.inUse().map(({ folder }) => path.join(folder, 'public'));
  const mounted = [config.static ?? []].flat().flatMap(({ root, prefix }) =>
    [root].flat().map((each) => ({
      root: pathInSite(each instanceof URL ? toPath(each) : each, aliases),
      prefix: (prefix ?? '').replace(/^\/?/, '/').replace(/\/$/, ''),
    })),
  );
  return [...[...ofThemes, ...site.publicPaths].map((root) => ({ root, prefix: '' })), ...mounted];
}

/** The path of each file in a folder, encoded. The site itself decides which of them it serves. */
export function* filePaths({ root, prefix }: ServedFolder, above: readonly string[] = []): Generator<string> {
  const listing = listFolder(root);
  const real = listing.size === 0 ? root : realpathSync(root);
  // A link may lead back up.
  for (const [name, kind] of above.includes(real) ? [] : listing) {
    if (name.startsWith('.') && name !== '.well-known') continue;
    const below = `${prefix}/${encodeURIComponent(name.toWellFormed())}`;
    if (kind === 'file') yield below;
    else yield* filePaths({ root: path.join(root, name), prefix: below }, [...above, real]);
  }
}

/** The URLs of the `build.urls` option. A path may be written with the base URL or without it. */
export async function listedUrls({ app, aliases }: Site, { build }: Config, addresses: Addresses): Promise<URL[]> {
  const given: unknown = await (typeof build?.urls === 'function' ? build.urls(app) : (build?.urls ?? []));
  const refuse = (problem: string): Error => errors.MULLION_BAD_OPTION('build.urls', problem);
  if (typeof given !== 'object' || !(Symbol.iterator in Object(given) || Symbol.asyncIterator in Object(given)))
    throw refuse(`must give a list of URLs, but gave ${inspect(given, { depth: 0 })}.`);

  const urls: URL[] = [];
  for await (const item of given as AsyncIterable<unknown>) {
    const written = isRouteValue(item) ? app.urlManager.create(aliases.resolve(item[0]), item[1]) : item;
    if (typeof written !== 'string' && !(written instanceof URL))
      throw refuse(
        `must hold paths, URLs or routes such as ['post/view', { id: 7 }], but holds ${inspect(item, { depth: 0 })}.`,
      );
    const text = String(written);
    const url = addresses.resolve(text.replace(/^@web(?:\/|$)/, `${addresses.baseUrl}/`), addresses.at('/'));
    if (url === undefined)
      throw refuse(`holds "${text}", which is not on this site. Write a path, or set urlManager.hostInfo.`);
    urls.push(addresses.isBelowBase(url) ? url : addresses.at(url.pathname + url.search));
  }
  return urls;
}
