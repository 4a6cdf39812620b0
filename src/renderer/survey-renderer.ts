import path from 'node:path';
import { walkFolders } from '../core/folders.js';
import { classSpelling, pascalCase } from '../core/survey/class-spelling.js';
import { CODE, FOLDER, WIDGET_SCRIPT, WIDGET_STYLE } from '../core/survey/kinds.js';
import { type Entry, oneOf, Survey } from '../core/survey/survey.js';
import { surveyAddedMessages, surveyMessages } from '../i18n/survey-messages.js';
import { errors as scriptErrors } from '../view/assets/scripts/errors.js';
import { ViewSurvey } from '../view/files/survey-views.js';
import type { ViewModule } from '../view/files/view-module.js';
import { pathBelow, ViewSpace } from '../view/files/view-space.js';
import { folderOf } from '../widgets/finding/theme-widgets.js';
import type { WidgetOptions } from '../widgets/finding/registry.js';
import type { Renderer } from './renderer.js';
import { surveyParts } from './survey-parts.js';
import { defaultViewOf } from '../widgets/widget-type.js';

/** The views and the layouts that a module's controllers ask for by themselves. */
export type ExpectedViews = ReadonlyMap<ViewModule, { views: string[]; layouts: string[] }>;

/** A survey that goes by the listings and templates which start-up has read already. */
export function startSurvey({ engine: { disk, templates } }: Renderer): Survey {
  return new Survey({
    list: disk.list,
    show: (file) => templates.show(file),
    readTemplate: (file) => templates.bytesOf(file),
  });
}

/** Surveys a site's widgets, views, themes and messages. */
export function surveyRenderer(
  survey: Survey,
  renderer: Renderer,
  options: WidgetOptions,
  expected?: ExpectedViews,
): void {
  const { basePath, roots, site, templates } = renderer.engine;
  const { themeWidgets } = renderer.widgets;
  const themes = renderer.themes.inUse().filter(({ isShipped }) => !isShipped);
  const modules = [
    ...roots.modules.map((module) => renderer.widgets.widgetsOf(module)),
    ...themes.map((theme) => ({ folders: [folderOf(theme)], types: themeWidgets.of(theme) })),
  ];
  const widgetFolders = modules.flatMap(({ folders }) => folders);
  const types = new Set(modules.flatMap((moduleWidgets) => [...moduleWidgets.types.values()]));
  const names = [...types].map(({ name }) => path.posix.basename(name));

  const views = new ViewSurvey(
    survey,
    themes.map(({ folder }) => folder),
    site.language,
    templates.options.viewExt,
  );
  for (const module of roots.modules) {
    const { views: own = [], layouts = [] } = expected?.get(module) ?? {};
    survey.expectFolder(module.viewPath);
    const { space, path: layoutPath } = module.layouts;
    const inTree = layouts.map((name) => path.posix.join(layoutPath, name));
    views.add(module.views, space === module.views ? [...own, ...inTree] : own);
    if (space !== module.views) {
      survey.expectFolder(space.places[0]!);
      views.add(space, inTree);
    }
  }
  for (const type of types) views.add(type.views, [defaultViewOf(type.name)]);
  for (const folder of widgetFolders) {
    views.add(new ViewSpace(undefined, [folder]), []);
    surveyWidgetClasses(survey, folder, names, options);
  }

  // A template that lies among the widgets' classes is a widget itself.
  const isAmongClasses = ({ file }: Entry): boolean =>
    widgetFolders.some(
      (folder) => file.startsWith(folder) && !/(?:^|\/)views\//i.test(pathBelow(folder, file) ?? 'views/'),
    );
  views.inspect((entry) => {
    const name = /^\p{L}[^.]*$/u.test(entry.stem) && isAmongClasses(entry) ? pascalCase(entry.stem) : '';
    return name === '' || names.includes(name) ? entry.stem : name;
  });

  survey.inspect(basePath, FOLDER, oneOf('themes', 'messages', 'public'));
  survey.inspectLinks(site.themePath);
  for (const { file, error, line } of themes.flatMap(({ settings }) => settings.mistakes))
    survey.report(file, error, line);
  for (const [file, error] of themeWidgets.strays) survey.report(file, error);
  surveyParts(survey, renderer.engine.catalog, themes, [...types], options);
  surveyMessages(survey, path.join(basePath, 'messages'));
  for (const folder of [...themes.map((theme) => path.join(theme.folder, 'messages')), ...site.i18n.addedFolders])
    surveyAddedMessages(survey, folder, (file) => templates.show(file));
}

/** The names of the widgets in a folder, by the endings of their files. */
function stemsIn(survey: Survey, folder: string, endings: string): string[] {
  const pattern = new RegExp(`^([A-Z][A-Za-z\\d]*)\\.(?:${endings})$`);
  return [...survey.list(folder).keys()].flatMap((name) => pattern.exec(name)?.[1] ?? []);
}

/** The stylesheet and script of a widget without a class are named after its template. */
function surveyWidgetAssets(survey: Survey, folder: string): void {
  const templates = stemsIn(survey, folder, 'eta|ejs');
  if (templates.length === 0) return;
  for (const kind of [WIDGET_STYLE, WIDGET_SCRIPT]) survey.inspect(folder, kind, oneOf(...templates));
}

/** A class has only the scripts that it lists, since a site may build one that lies beside it by other means. */
function surveyUnlistedScripts(survey: Survey, folder: string): void {
  const beside = survey.list(folder);
  for (const stem of stemsIn(survey, folder, 'ts|m?js')) {
    const name = [`${stem}.client.ts`, `${stem}.client.js`].find((each) => beside.has(each));
    if (name !== undefined && !survey.mentions(new RegExp(`(?:${stem}|\\})\\.client\\b`)))
      survey.report(path.join(folder, name), scriptErrors.MULLION_UNLISTED_SCRIPT(name, stem));
  }
}

function surveyWidgetClasses(survey: Survey, root: string, names: string[], { widgets = {} }: WidgetOptions): void {
  const bases = ['\\w*Widget', ...names.filter((name) => /^\w+$/.test(name))];
  const spelling = classSpelling(survey, {
    suffix: '',
    code: new RegExp(`\\bextends\\s+(?:\\w+\\.)?(?:${bases.join('|')})\\b`),
    supplied: Object.entries(widgets).flatMap(([name, Class]) => [name, Class.name]),
  });
  survey.expectFolder(root);
  for (const folder of walkFolders(root, survey.list)) {
    survey.inspect(folder, CODE, spelling);
    surveyWidgetAssets(survey, folder);
    survey.inspect(folder, FOLDER, oneOf('views'));
  }
  for (const folder of walkFolders(root, survey.list)) surveyUnlistedScripts(survey, folder);
}
