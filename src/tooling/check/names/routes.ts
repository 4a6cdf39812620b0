import { nearest } from '../../../core/suggest.js';
import { isWebPath } from '../../../core/url-values.js';
import { joinRoute } from '../../../server/application/module.js';
import type { Site } from '../../../server/application/site.js';
import { trimSlashes } from '../../../server/routing/slashes.js';
import { errors } from '../errors.js';
import type { Scene } from './graph.js';

/** Refuses a route, as `$url` takes one, that reaches no action. */
export function checkRoute(written: string, scene: Scene, site: Site): void {
  const { routes, aliases, app } = site;
  // Without controllers, the routes are some other server's.
  if (routes.size === 0 || written === '' || isWebPath(written)) return;
  const route = aliases.resolve(written);
  const starts = startsOf(written, scene, site);
  const meanings = meaningsOf(written, scene, site);
  // A rule that only creates URLs may lead out of the site.
  const exists = (full: string): boolean =>
    routes.has(full) || app.urlManager.rules.some((rule) => rule.mode === 'create' && rule.reaches(full));
  if (meanings.some(exists)) return;

  const all = [...routes.keys()].filter(Boolean);
  const plain = trimSlashes(route);
  const spellings = [...new Set(starts)].flatMap((start) =>
    all.flatMap((full) => (start === '' ? full : full.startsWith(`${start}/`) ? full.slice(start.length + 1) : [])),
  );
  const near = routes.has(plain) ? undefined : nearest(plain, spellings);
  const elsewhere = routes.has(plain) ? plain : nearest(plain, all);
  const needsSlash = route.startsWith('/') || (starts[0] === '' && !near?.includes('/'));
  const meant = near === undefined ? elsewhere && `/${elsewhere}` : needsSlash ? `/${near}` : near;
  const meaning = scene.owner?.kind === 'controller' && meanings[0] !== plain ? meanings[0]! : '';
  throw errors.MULLION_DEAD_LINK(
    written,
    meaning,
    meant ? ` Did you mean "${meant}"?` : ' "mullion routes" lists them all.',
  );
}

/** The full routes that one may stand for, as `$url` takes it. */
export function meaningsOf(written: string, scene: Scene, site: Site): string[] {
  const route = trimSlashes(site.aliases.resolve(written));
  return startsOf(written, scene, site).map((start) => joinRoute(start, route));
}

function startsOf(written: string, { module, owner }: Scene, { routes, renderer }: Site): string[] {
  if (/^[/@]/.test(written)) return [''];
  const isAction = !written.includes('/');
  if (owner?.kind === 'controller') return [isAction ? joinRoute(module.id, owner.type.id) : module.id];
  if (!isAction) return [module.id, ...renderer.engine.roots.modules.map(({ id }) => id)];
  return [...routes.values()].map(({ route: full, id }) => full.slice(0, -id.length - 1));
}
