import path from 'node:path';
import { confine } from '../../core/aliases.js';
import { canonicalLanguage } from '../../i18n/language.js';
import type { Site } from '../../server/application/site.js';
import type { Theme } from '../../view/files/themes.js';
import { withoutEnding } from '../../view/files/view-endings.js';
import { modulesRound, type ViewModule } from '../../view/files/view-module.js';
import type { Folder, ViewSpace } from '../../view/files/view-space.js';
import { systemViewsFor } from '../../renderer/renderer.js';
import { defaultViewOf, type WidgetType } from '../../widgets/widget-type.js';
import { errors } from './errors.js';

export interface Attempt {
  file: string;
  /** Whether it is there, and could be the view. */
  exists: boolean;
  /** It is a `.ejs` file, and a `.eta` file wins over it. */
  isOutranked: boolean;
  /** The tree that the view belongs to. */
  space: ViewSpace;
}

export interface ViewSearch {
  /** In the order that a page makes them. */
  attempts: Attempt[];
  /** For an error page, the tree that it was asked for in. It may fall back on the pages of other trees. */
  ownSpace: ViewSpace | undefined;
  /** Says what was probably meant. */
  notFound(): Error;
}

type Lookup = [name: string, from: Folder, module: ViewModule];

export function readLanguage(given: string): string {
  const language = canonicalLanguage(given);
  if (language === undefined) throw errors.MULLION_BAD_USAGE(`"${given}" is not a language tag, such as de or de-DE.`);
  return language;
}

/** Looks for a view that is named by its path in a theme's `views/`, as `layouts/main` or `widgets/Card/card` are. */
export function searchFor(site: Site, given: string, theme: Theme | undefined, language: string): ViewSearch {
  const { catalog } = site.renderer.engine;
  const searchPath = catalog.searchPath(theme, language);
  const name = withoutEnding(given.startsWith('@') ? given : confine(given));
  const lookups = lookupsFor(site, name, theme);
  const tried = lookups.flatMap((lookup) => {
    const { space, candidates } = searchPath.tried(...lookup);
    return candidates.map(({ root, file, isOutranked = false }) => {
      const exists = !isOutranked && catalog.disk.has(root, file);
      return { root, space, file: path.join(root, file), exists, isOutranked };
    });
  });
  // For an error, each place is asked for every name before the next place is.
  const roots = tried.map(({ root }) => root);
  if (statusOf(name)) tried.sort((a, b) => roots.indexOf(a.root) - roots.indexOf(b.root));
  const [first, from, module] = lookups[0]!;
  const ownSpace = statusOf(name) ? module.views : undefined;
  return { attempts: tried, ownSpace, notFound: () => searchPath.notFound('view', first, [from], module) };
}

function statusOf(name: string): number {
  return Number(/^(?:modules\/.+\/)?system\/error(\d{3})$/.exec(name)?.[1] ?? 0);
}

function lookupsFor(site: Site, name: string, theme: Theme | undefined): Lookup[] {
  const { root, engine } = site.renderer;
  const ofWidget = name.startsWith('widgets/') ? widgetLookups(site, name.slice('widgets/'.length), theme) : [];
  if (ofWidget.length > 0) return ofWidget;
  const module = engine.roots.modules.find(({ id }) => id !== '' && name.startsWith(`modules/${id}/`)) ?? root;
  if (statusOf(name)) {
    const names = systemViewsFor(statusOf(name));
    return modulesRound(module).flatMap((each) => names.map((view): Lookup => [view, each.views.root, each]));
  }
  const rest = module === root ? name : name.slice(`modules/${module.id}/`.length);
  const isLayout = rest.startsWith('layouts/');
  return [isLayout ? [rest.slice('layouts/'.length), module.layouts, module] : [rest, module.views.root, module]];
}

/** `Card/card`, or `Card` for its default view. A subclass inherits the views that it lacks. */
function widgetLookups({ renderer }: Site, name: string, theme: Theme | undefined): Lookup[] {
  const { widgets, engine } = renderer;
  const homes = [
    ...(theme?.line ?? []).map((each) => ({ module: renderer.root, types: widgets.themeWidgets.of(each) })),
    ...engine.roots.modules.toReversed().map((module) => ({ module, types: widgets.widgetsOf(module).types })),
  ];
  for (const { module, types } of homes) {
    const [widget, named] = [...types].find(([each]) => `${name}/`.startsWith(`${each}/`)) ?? [];
    if (widget === undefined || named === undefined) continue;
    const view = name.slice(widget.length + 1);
    const lookups: Lookup[] = [];
    // Asked for as a whole, a widget is the one that the theme has in its place.
    let type: WidgetType | undefined = view === '' ? widgets.themedWidgets.of(named, theme).type : named;
    for (; type; type = type.base) lookups.push([view || defaultViewOf(type.name), type.views.root, module]);
    return lookups;
  }
  return [];
}
