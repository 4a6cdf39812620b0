import path from 'node:path';
import type { Catalog } from '../../../view/files/catalog.js';
import { withoutEnding } from '../../../view/files/view-endings.js';
import type { ViewModule } from '../../../view/files/view-module.js';
import { ViewSpace } from '../../../view/files/view-space.js';
import type { WidgetType } from '../../../widgets/widget-type.js';

/** A template on disk, with the name that it would be rendered by. */
export interface Listed {
  file: string;
  /** Its path in its tree, which ends in `.eta` for a `.ejs` file too. */
  name: string;
  space: ViewSpace;
  module: ViewModule;
  /** Whether it stands where only overrides and their own partials do. */
  isOverride: boolean;
}

/** Every template in the trees of a site and its themes, shallowest first, with partials after the views beside them. */
export function listTemplates(catalog: Catalog, widgets: ReadonlyMap<WidgetType, ViewModule>): Listed[] {
  const { roots, themes, disk, site } = catalog;
  const { application } = roots;
  const spaces: [ViewSpace, ViewModule][] = [
    ...roots.modules.flatMap((module): [ViewSpace, ViewModule][] => [
      [module.views, module],
      [module.layouts.space, module],
    ]),
    ...[...widgets].map(([{ views }, module]): [ViewSpace, ViewModule] => [views, module]),
    [new ViewSpace(undefined, [site.widgetPath]), application],
  ];
  const themeViews = themes.inUse().map(({ folder }) => path.join(folder, 'views'));
  const places = spaces.flatMap(([space, module]) => {
    const themed = space.prefix === undefined ? [] : themeViews.map((folder) => path.join(folder, space.prefix!));
    return [...themed, ...space.directories].map((root) => ({ root, space, module, isThemed: themed.includes(root) }));
  });

  const listed = new Map<string, Listed>();
  // The deepest root has the best claim to a file.
  for (const { root, space, module, isThemed } of places.sort((a, b) => b.root.length - a.root.length)) {
    for (const inside of disk.templatesIn(root)) {
      const file = path.join(root, inside);
      const name = root === space.systemPath ? `system/${inside}` : inside;
      // In a theme's own folder there is no site, and so no original of a site's view.
      const isForASite = root === path.join(site.basePath, 'views') && !/^(?:widgets|system)\//.test(name);
      const isOverride = isThemed
        ? !isForASite
        : /^(?:widgets|modules)[\\/]/.test(path.relative(application.viewPath, file));
      if (!listed.has(file)) listed.set(file, { file, name: `${withoutEnding(name)}.eta`, space, module, isOverride });
    }
  }
  const rank = ({ name }: Listed): number => name.split('/').length + (/(?:^|\/)_[^/]*$/.test(name) ? 100 : 0);
  return [...listed.values()].sort((a, b) => rank(a) - rank(b));
}

/** The names of the folders that hold translated views. */
export function languagesOf(templates: Pick<Listed, 'name'>[]): string[] {
  const known = new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });
  const folders = new Set(templates.map(({ name }) => path.posix.basename(path.posix.dirname(name))));
  return [...folders].filter((folder) => {
    const [, language] = /^([a-z]{2,3})(?:[-_](?:[A-Z][a-z]{3}|[A-Z]{2}|\d{3}))*$/.exec(folder) ?? [];
    return language !== undefined && known.of(language) !== undefined;
  });
}
