import path from 'node:path';
import { canonicalLanguage } from '../../i18n/language.js';
import type { Site } from '../../server/application/site.js';
import type { Catalog } from '../../view/files/catalog.js';
import type { Theme } from '../../view/files/themes.js';
import type { WidgetExamples } from '../../widgets/examples.js';
import { languagesOf, listTemplates } from '../check/names/trees.js';
import {
  listSystemViews,
  listWidgets,
  loadExamples,
  placeOfSystemView,
  type WidgetExhibit,
} from '../dev/gallery/exhibits.js';

/** One thing to render: a widget's example or a system view, under one theme, skin and language. */
export interface Case {
  /** Such as `Card`, `shop:Cart` or `system/error404`. */
  subject: string;
  theme: string | undefined;
  language: string;
  example?: {
    widget: WidgetExhibit;
    title: string;
    value: WidgetExamples[string];
    skin: string;
    /** The widget has no examples of its own, so it may well need props that this one lacks. */
    isGuess: boolean;
  };
}

export interface Cases {
  cases: Case[];
  /** The files of examples that could not be loaded, by their widgets. */
  failures: Map<string, unknown>;
}

export function describeCase({ subject, theme, language, example }: Case): string {
  const what = example === undefined ? subject : `${subject} "${example.title}"`;
  return [what, theme && `theme ${theme}`, example?.skin && `skin ${example.skin}`, language]
    .filter(Boolean)
    .join(', ');
}

export async function listCases(site: Site): Promise<Cases> {
  const { catalog } = site.renderer.engine;
  const { widgets } = site.renderer;
  const failures = new Map<string, unknown>();
  const exhibits = [];
  for (const widget of listWidgets(site)) {
    try {
      exhibits.push({ widget, ...(await loadExamples(widget)) });
    } catch (error) {
      failures.set(widget.id, error);
    }
  }

  // With a theme in the configuration, a page always has one.
  const themes = [
    ...(typeof site.theme === 'string' ? [] : [undefined]),
    ...catalog.themes.names().map((name) => catalog.themes.get(name)),
  ];
  const systemViews = listSystemViews(site);
  const languages = listLanguages(site, catalog);
  const cases: Case[] = [];
  for (const theme of themes) {
    for (const language of languages) {
      const setting = { theme: theme?.name, language };
      for (const { widget, examples, file } of exhibits.filter(({ widget }) => existsUnder(site, widget, theme))) {
        const subject = widget.theme ? widget.name : widget.id;
        const isGuess = file === undefined && !widget.isBuiltIn;
        for (const skin of ['', ...widgets.themedWidgets.of(widget.type, theme).skins.keys()]) {
          for (const [title, value] of Object.entries(examples)) {
            cases.push({ subject, ...setting, example: { widget, title, value, skin, isGuess } });
          }
        }
      }
      for (const subject of systemViews) {
        const { name, module } = placeOfSystemView(site, subject);
        if (catalog.searchPath(theme, language).lookUp(name, module.views.root, module))
          cases.push({ subject, ...setting });
      }
    }
  }
  return { cases, failures };
}

/** A theme's widget exists under that theme and its children, where it hides any other of its name but a module's. */
function existsUnder({ renderer }: Site, widget: WidgetExhibit, theme: Theme | undefined): boolean {
  const owner = theme?.line.find((each) => renderer.widgets.themeWidgets.of(each).has(widget.name));
  return widget.module.parent !== undefined || owner?.folder === widget.theme?.folder;
}

/** The site's own, and those that it or its themes and modules have messages or views for. */
function listLanguages(site: Site, catalog: Catalog): string[] {
  const { app, modules } = site;
  const themes = catalog.themes.inUse().filter(({ isShipped }) => !isShipped);
  const homes = [...modules.map(({ module }) => module.basePath), ...themes.map(({ folder }) => folder)];
  const withMessages = homes
    .flatMap((home) => [...catalog.disk.list(path.join(home, 'messages'))])
    .flatMap(([name, kind]) => (kind === 'folder' && canonicalLanguage(name)) || []);
  const templates = listTemplates(catalog, new Map(listWidgets(site).map(({ type, module }) => [type, module])));
  // A folder such as views/it/ may be a controller's, so it counts only if it translates a view beside it.
  const names = new Set(templates.map(({ name, space }) => `${space.prefix}/${name}`));
  const translations = templates.filter(({ name, space }) =>
    names.has(`${space.prefix}/${name.replace(/[^/]+\/(?=[^/]+$)/, '')}`),
  );
  return [...new Set([app.language, app.sourceLanguage, ...[...withMessages, ...languagesOf(translations)].sort()])];
}
