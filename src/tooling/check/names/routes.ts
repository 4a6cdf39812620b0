import { nearest } from '../../../core/suggest.js';
import { isWebPath } from '../../../core/url-values.js';
import { joinRoute } from '../../../server/application/module.js';
import type { Site } from '../../../server/application/site.js';
import { trimSlashes } from '../../../server/routing/slashes.js';
import { errors } from '../errors.js';
import type { Scene } from './graph.js';

/** Refuses a route, as `$url` takes one, that reaches no action. */
export function checkRoute(written: string, { module, owner }: Scene, { routes, aliases, app, renderer }: Site): void {
  // Without controllers, the routes are some other server's.
  if (routes.size === 0 || written === '' || isWebPath(written)) return;
  const route = aliases.resolve(written);
  const startsAt = (): string[] => {
    if (route.startsWith('/') || written.startsWith('@')) return [''];
    const isAction = !route.includes('/');
    if (owner?.kind === 'controller') return [isAction ? joinRoute(module.id, owner.type.id) : module.id];
    if (!isAction) return [module.id, ...renderer.engine.roots.modules.map(({ id }) => id)];
    return [...routes.values()].map(({ route: full, id }) => full.slice(0, -id.length - 1));
  };
  const starts = startsAt();
  const meanings = starts.map((start) => joinRoute(start, trimSlashes(route)));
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
  const meaning = owner?.kind === 'controller' && meanings[0] !== plain ? meanings[0]! : '';
  throw errors.MULLION_DEAD_LINK(
    written,
    meaning,
    meant ? ` Did you mean "${meant}"?` : ' "mullion routes" lists them all.',
  );
}
