import { isRouteValue } from '../../../core/url-values.js';
import { layoutFolders } from '../../../layouts/layouts.js';
import type { Source } from '../../../view/compiler/source.js';
import type { Owners } from '../classes/owners.js';
import { findWords, readSource } from '../load-failure.js';
import type { OpenSite } from '../load.js';
import { NO_DATA, type Reference } from '../reference.js';
import { type Scene, scenesOf } from './graph.js';
import type { Walk } from './walk.js';

/** Tries the names that are settings and not calls: the layouts and bundles of the configuration, and widgets' assets. */
export function checkSettings(
  { site, config, configFile, basePath }: OpenSite,
  owners: Owners,
  walk: Walk,
  scenes: Scene[],
): void {
  const { catalog } = walk;
  const settings = configFile === undefined ? undefined : readSource(configFile, basePath);
  const attempt = (
    source: Source | undefined,
    words: string[],
    find: (scene: Scene) => unknown,
    where = scenes,
  ): void => {
    if (source === undefined) return;
    const name = { text: '', at: findWords(source, words) };
    const reference: Reference = { kind: 'asset', source, names: [name], data: NO_DATA };
    for (const scene of where) walk.verdicts.attempt(reference, name, scene, () => find(scene));
  };

  for (const module of catalog.roots.modules) {
    const { layout } = module.parent ? site.app.getModule(module.id) : site.app;
    // A relative name starts at each controller's folder.
    if (typeof layout !== 'string' || layout.startsWith('.')) continue;
    const [folder] = layoutFolders(layout, module, module.views.root);
    attempt(settings, ['layout', layout], (scene) => {
      const searchPath = walk.searchPath(scene);
      if (!searchPath.lookUp(layout, folder!, module)) throw searchPath.notFound('layout', layout, [folder!], module);
    });
  }

  const declared = [
    ...Object.keys(config.bundles ?? {}).map((name) => ({
      source: settings,
      start: name,
      bundle: catalog.site.bundles.get(name),
      where: scenes,
    })),
    ...catalog.themes.inUse().flatMap((theme) => {
      const { source, bundles } = theme.settings;
      const where = scenes.filter((scene) => scene.theme?.line.includes(theme));
      const own = bundles.length === 0 ? [] : catalog.site.bundles.ofTheme(theme).slice(-bundles.length);
      return own.map((bundle) => ({ source, start: 'bundles', bundle, where }));
    }),
    ...[...owners.homes.keys()].flatMap((type) => {
      if (type.bundles.length === (type.base?.bundles.length ?? 0)) return [];
      const { loose } = type.views;
      const source = loose ? readSource(loose.file, basePath) : owners.widget(type).class?.source;
      return { source, start: 'assets', bundle: type.bundles.at(-1)!, where: scenesOf(type.views, scenes) };
    }),
  ];
  for (const { source, start, bundle, where } of declared) {
    for (const entry of [...bundle.css, ...(bundle.rtl?.css ?? []), ...bundle.js]) {
      if (typeof entry === 'string' || isRouteValue(entry)) continue;
      const written = entry.name.slice(entry.home ? entry.home.prefix.length + 1 : 0);
      attempt(source, [start, written], ({ theme }) => catalog.publisher.verify(entry, theme), where);
    }
  }
}
