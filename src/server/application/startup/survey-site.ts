import path from 'node:path';
import { toPath } from '../../../core/aliases.js';
import { listFolder } from '../../../core/folders.js';
import { classSpelling, pascalCase } from '../../../core/survey/class-spelling.js';
import { CODE, FOLDER, SETTINGS } from '../../../core/survey/kinds.js';
import { oneOf, type Spelling, Survey } from '../../../core/survey/survey.js';
import { type ExpectedViews, startSurvey, surveyRenderer } from '../../../renderer/survey-renderer.js';
import type { SiteConfig } from '../config.js';
import type { Module } from '../module.js';
import type { Site } from '../site.js';
import { ID } from './module-definitions.js';

const INTO_SITE = "Move its files into the site's folder of that name.";
const INTO_MODULE = 'Move it into a module, under modules/.';

const MODULE_PARTS = ['controllers', 'commands', 'views', 'widgets', 'modules'];

/** Surveys every file and folder that a site's modules and extensions are expected to have. The caller finishes it. */
export function surveySite(site: Site, config: SiteConfig, extensionPaths: readonly string[]): Survey {
  const survey = startSurvey(site.renderer);
  if (site.isViewsOnly) {
    surveyRenderer(survey, site.renderer, config);
    return survey;
  }
  const { basePath } = site.renderer.engine;
  const homes = site.modules.map(({ module }) => module.basePath);
  for (const { module } of site.modules) surveyModule(survey, module);
  // A module may share its folder with the site or an extension, which do read these.
  for (const home of homes.filter((each) => each !== basePath && !extensionPaths.includes(each)))
    survey.expectNone(home, { public: INTO_SITE, themes: INTO_SITE, migrations: INTO_SITE });
  const named = [...Object.values(config.aliases ?? {}), ...Object.values(config.themes ?? {}), config.layoutPath];
  survey.addText(named.map((each) => JSON.stringify(String(each))).join());
  for (const home of [...homes, ...extensionPaths]) surveyUnloadedModules(survey, path.join(home, 'modules'), homes);
  for (const folder of extensionPaths) {
    survey.inspect(folder, SETTINGS, oneOf('mullion.extension'));
    survey.inspect(folder, FOLDER, oneOf('views', 'themes', 'public'));
    if (!homes.includes(folder))
      survey.expectNone(folder, { controllers: INTO_MODULE, commands: INTO_MODULE, migrations: INTO_SITE });
  }
  surveyMigrations(survey, path.join(basePath, 'migrations'), config.db !== undefined);
  surveyRenderer(survey, site.renderer, config, expectedViews(site));
  return survey;
}

/** Surveys what can be told without loading a site, since a misnamed file may be why it did not load. */
export function surveyFailedSite(basePath: string): Survey {
  const survey = new Survey({ list: listFolder, show: (file) => path.relative(basePath, file) });
  survey.inspect(basePath, FOLDER, oneOf(...MODULE_PARTS, 'themes'));
  survey.inspectLinks(path.join(basePath, 'themes'));
  surveyActions(survey, path.join(basePath, 'controllers'), 'Controller', []);
  surveyUnloadedModules(survey, path.join(basePath, 'modules'), []);
  return survey;
}

function surveyModule(survey: Survey, module: Module): void {
  const { app, basePath, controllerPath, controllerMap, parent } = module;
  const mapped = Object.entries(controllerMap).flatMap(([id, definition]) => [
    `${pascalCase(path.posix.basename(id))}Controller`,
    (typeof definition === 'function' ? definition : definition.class).name,
  ]);
  surveyActions(survey, toPath(app.getAlias(controllerPath), basePath), 'Controller', mapped);
  surveyActions(survey, path.join(basePath, 'commands'), 'Command', []);
  if (parent !== undefined) survey.inspect(basePath, CODE, moduleClass(survey, basePath, [module.constructor.name]));
}

function surveyActions(survey: Survey, folder: string, suffix: string, supplied: string[]): void {
  const code = new RegExp(`\\bextends\\s+[\\w.]*${suffix}\\b|\\baction[A-Z]\\w*\\s*\\(`);
  survey.expectFolder(folder);
  survey.inspectTree(folder, CODE, classSpelling(survey, { suffix, code, supplied }));
}

function moduleClass(survey: Survey, folder: string, supplied: string[]): Spelling {
  const spelling = classSpelling(survey, { suffix: 'Module', code: /\bextends\s+[\w.]*Module\b/, supplied });
  // Yii calls the class `Module`, and says which it is by its folder.
  const isBare = (stem: string): boolean => stem.toLowerCase() === 'module';
  return (entry) => spelling(isBare(entry.stem) ? { ...entry, stem: `${path.basename(folder)}-module` } : entry);
}

/** A folder in `modules/` is no module if its name, or that of all that it holds, is a little off. */
function surveyUnloadedModules(survey: Survey, folder: string, loaded: readonly string[]): void {
  survey.expectFolder(folder);
  survey.inspectLinks(folder);
  survey.inspect(folder, FOLDER, ({ file, stem }) => {
    if (loaded.includes(file)) return undefined;
    const plain = stem
      .normalize('NFD')
      .replace(/\p{Mark}/gu, '')
      .trim();
    if (!ID.test(stem))
      return ID.test(plain) && MODULE_PARTS.some((part) => survey.list(file).has(part)) ? plain : undefined;
    // One that has such a part is a module, and was disabled.
    if (MODULE_PARTS.some((part) => survey.list(file).has(part))) return undefined;
    survey.inspect(file, FOLDER, oneOf(...MODULE_PARTS));
    survey.inspect(file, CODE, moduleClass(survey, file, []));
    return undefined;
  });
}

function surveyMigrations(survey: Survey, folder: string, hasDatabase: boolean): void {
  // Without a database of its own, the site may keep another tool's migrations here.
  const code = hasDatabase ? /\b(?:module\.)?exports?\b[^]{0,200}\bup\b/ : /\bKysely\b|\bexport\b.*\bup\s*\(db\b/;
  survey.expectFolder(folder);
  survey.inspectLinks(folder);
  survey.inspect(folder, CODE, ({ file, stem, ending }) => {
    if (/^\d[\w-]*$/.test(stem) && CODE.endings.includes(ending)) return stem;
    if (!survey.holds(file, code, /\bup\b/)) return undefined;
    const plain = stem
      .normalize('NFD')
      .replace(/\p{Mark}/gu, '')
      .replace(/[^\w-]+/g, '-');
    return /^\d/.test(plain) ? plain : `001-${plain}`;
  });
}

function expectedViews({ modules, routes }: Site): ExpectedViews {
  const endpoints = [...new Set(routes.values())];
  return new Map(
    modules.map((home) => {
      const own = endpoints.filter(({ controller }) => controller.home === home);
      const { layout = home.parent === undefined && 'main' } = home.module;
      const layouts = typeof layout === 'string' && /^\w/.test(layout) ? [layout.replace(/\.eta$/, '')] : [];
      return [home.views, { views: own.map(({ controller, id }) => `${controller.id}/${id}`), layouts }];
    }),
  );
}
