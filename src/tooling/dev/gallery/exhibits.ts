import { readFileSync } from 'node:fs';
import path from 'node:path';
import { toPath } from '../../../core/aliases.js';
import { checkKeys } from '../../../core/configure.js';
import { isRecord } from '../../../html/merge-attributes.js';
import type { Site } from '../../../server/application/site.js';
import { loadSettingsFile } from '../../../server/application/startup/extensions.js';
import type { Theme } from '../../../view/files/themes.js';
import type { ViewModule } from '../../../view/files/view-module.js';
import { BUILT_IN_WIDGETS } from '../../../widgets/builtin/index.js';
import type { WidgetExamples } from '../../../widgets/examples.js';
import { folderOf } from '../../../widgets/finding/theme-widgets.js';
import { listWidgetFiles } from '../../../widgets/finding/widget-files.js';
import type { WidgetType } from '../../../widgets/widget-type.js';
import { errors } from '../errors.js';
import { BUILT_IN_EXAMPLES } from './built-in-examples.js';

export interface WidgetExhibit {
  /** Its name, after its module's if it has one: `shop:Cart`. */
  id: string;
  name: string;
  group: string;
  module: ViewModule;
  type: WidgetType;
  /** Its class or template, if that is known. */
  file: string | undefined;
  /** Where its examples belong, without `.examples.ts`. */
  stem: string;
  isBuiltIn: boolean;
  /** The theme that it belongs to, without which it does not exist. */
  theme?: Theme;
}

/** The site's widgets, then its modules' and its themes', then the built-in ones. */
export function listWidgets({ renderer }: Site): WidgetExhibit[] {
  let all: WidgetExhibit[] = renderer.engine.roots.modules.toReversed().flatMap((module) => {
    const { folders, types } = renderer.widgets.widgetsOf(module);
    const files = listWidgetFiles(folders);
    return [...types].flatMap(([name, type]) => {
      const isBuiltIn = type.Class !== undefined && type.Class === BUILT_IN_WIDGETS[name];
      // A built-in with no examples is a part of another.
      if (isBuiltIn && !Object.hasOwn(BUILT_IN_EXAMPLES, name)) return [];
      const stated = type.Class && Object.hasOwn(type.Class, 'file') ? type.Class.file : undefined;
      const file = files.get(name) ?? (stated && toPath(stated));
      const stem = file?.replace(/\.\w+$/, '') ?? path.join(folders[0]!, name);
      const group = isBuiltIn ? 'Built in' : module.id ? `Module ${module.id}` : 'This site';
      return { id: module.id ? `${module.id}:${name}` : name, name, group, module, type, file, stem, isBuiltIn };
    });
  });
  for (const theme of renderer.themes.inUse()) {
    const files = listWidgetFiles([folderOf(theme)]);
    for (const [name, type] of renderer.widgets.themeWidgets.of(theme)) {
      const file = files.get(name)!;
      // In a theme's own package, the theme's folder is also the site's.
      all = all.filter((other) => other.theme !== undefined || other.file !== file);
      const id = all.some((other) => other.id === name) ? `themes/${theme.name}:${name}` : name;
      const stem = file.replace(/\.\w+$/, '');
      all.push({
        id,
        name,
        group: `Theme ${theme.name}`,
        module: renderer.root,
        type,
        file,
        stem,
        isBuiltIn: false,
        theme,
      });
    }
  }
  return all.sort((a, b) => Number(a.isBuiltIn) - Number(b.isBuiltIn));
}

/** A widget that has none is shown with its defaults. */
export async function loadExamples({
  name,
  stem,
}: WidgetExhibit): Promise<{ examples: WidgetExamples; file?: string; source?: string }> {
  const found = await loadSettingsFile(path.dirname(stem), `${path.basename(stem)}.examples`);
  if (found === undefined) return { examples: BUILT_IN_EXAMPLES[name] ?? { Defaults: {} } };
  const { file, settings } = found;
  if (!isRecord(settings) || !Object.values(settings).every(isRecord)) throw errors.MULLION_BAD_EXAMPLES(file);
  for (const [title, example] of Object.entries(settings as WidgetExamples)) {
    checkKeys(example, 'template' in example ? ['template', 'data'] : ['props', 'body', 'slots'], `${title}.`);
  }
  return { examples: settings as WidgetExamples, file, source: readFileSync(file, 'utf8') };
}

/** Such as `system/error404` and `shop:system/error404`, from every place and theme. One with `_` is a part of others. */
export function listSystemViews({ renderer }: Site): string[] {
  const { disk, themes, roots } = renderer.engine.catalog;
  return roots.modules.toReversed().flatMap(({ id, views }) => {
    const themed = themes.inUse().map(({ folder }) => path.join(folder, 'views', views.prefix ?? ''));
    const folders = [...themed, ...views.places].map((root) => path.join(root, 'system'));
    const files = folders.concat(views.systemPath ?? []).flatMap((folder) => [...disk.list(folder).keys()]);
    const names = files.filter((file) => /^[^_.].*\.(?:eta|ejs)$/.test(file)).map((file) => file.slice(0, -4));
    return [...new Set(names)].sort().map((name) => `${id && `${id}:`}system/${name}`);
  });
}

/** The view that one of those names stands for, and the module that it belongs to. */
export function placeOfSystemView({ renderer }: Site, id: string): { name: string; module: ViewModule } {
  const module = renderer.engine.roots.modules.find((each) => id.startsWith(`${each.id}:`)) ?? renderer.root;
  return { name: module.id === '' ? id : id.slice(module.id.length + 1), module };
}
