import path from 'node:path';
import { orNothing } from '../../../core/attempt.js';
import { suggest } from '../../../core/suggest.js';
import type { ErrorInfo } from '../../../server/application/pipeline/error-info.js';
import { suggestView } from '../../../view/files/suggest-view.js';
import { isTemplate } from '../../../view/files/view-endings.js';
import { View } from '../../../view/files/view.js';
import type { Owners } from '../classes/owners.js';
import { Contracts } from '../contracts/check-contracts.js';
import { errors } from '../errors.js';
import type { Findings } from '../findings.js';
import type { OpenSite } from '../load.js';
import { ANY_DATA, NO_DATA } from '../reference.js';
import type { ViewFiles } from '../views/view-file.js';
import { type Graph, type Scene, scenesOf } from './graph.js';
import { checkSettings } from './settings.js';
import { languagesOf, type Listed, listTemplates } from './trees.js';
import { Walk } from './walk.js';

const SYSTEM_VIEW = /^system\/error(?:\d(?:\d\d|xx))?\.eta$/;
const SYSTEM_DATA = ['status', 'name', 'message', 'details'] satisfies (keyof ErrorInfo)[];

/** Reaches every view in every theme and language, and reports the names that lead nowhere. */
export function checkNames(open: OpenSite, owners: Owners, files: ViewFiles, findings: Findings): Graph {
  const { site } = open;
  const { catalog, roots } = site.renderer.engine;
  const walk = new Walk(site, catalog, files, owners);
  const templates = listTemplates(catalog, owners.homes);
  const themes = [undefined, ...catalog.themes.names().map((name) => catalog.themes.get(name))];
  const languages = [...new Set([catalog.site.language, catalog.site.sourceLanguage, ...languagesOf(templates)])];
  const scenes = themes.flatMap((theme) =>
    languages.map((language): Scene => ({ theme, language, module: roots.application, owner: undefined })),
  );

  const reach = ({ name, space, module }: Listed, key: object, extra?: string[]): void => {
    for (const scene of scenesOf(space, scenes)) {
      const view = orNothing(() => walk.searchPath(scene).lookUp(`./${name}`, space.root, module));
      if (view) walk.view(view, { ...scene, module }, key, { data: extra ? NO_DATA : ANY_DATA, extra });
    }
  };
  for (const owner of owners.controllers) {
    for (const scene of scenes) walk.enter({ ...scene, module: owner.type.home.views, owner });
  }
  for (const listed of templates) {
    if (listed.space === listed.module.views && SYSTEM_VIEW.test(listed.name)) reach(listed, SYSTEM_DATA, SYSTEM_DATA);
  }
  for (const [type, home] of owners.homes) {
    const owner = owners.widget(type);
    for (const scene of scenesOf(type.views, scenes))
      walk.enter({ ...scene, module: walk.usedIn.get(owner) ?? home, owner });
  }
  // What is left is rendered by a computed name, or from outside the controllers.
  // A `.ejs` file that is no page by itself may be a script's code, which the view that includes it will show.
  const mayBeCode = ({ file }: Listed): boolean =>
    file.endsWith('.ejs') && findings.owns(file) && !orNothing(() => catalog.templates.fromFile(file).compiled);
  const last = new Set(templates.filter(mayBeCode));
  for (const listed of [...templates.filter((each) => !last.has(each)), ...last])
    if (!files.has(listed.file) && findings.owns(listed.file)) reach(listed, ANY_DATA);
  // An editor may also ask about a template that is in none of the trees.
  for (const file of findings.focus ?? []) {
    if (walk.graph.visits.has(file) || !isTemplate(file)) continue;
    const view = new View(path.parse(file).name, catalog.templates.fromFile(file), roots.application.views.root);
    walk.view(view, scenes[0]!, ANY_DATA, { data: ANY_DATA });
  }

  checkSettings(open, owners, walk, scenes);
  new Contracts(files, findings).check(templates, scenes, (scene) => walk.searchPath(scene));
  walk.verdicts.report(typeof site.theme === 'string' ? catalog.themes.get(site.theme) : undefined, findings);
  for (const listed of templates) {
    const view = listed.isOverride ? files.of(catalog.templates.fromFile(listed.file)) : undefined;
    const usage = view && walk.graph.views.get(view);
    if (view && usage?.originals.size === 0 && [...usage.edges.keys()].every((key) => key === ANY_DATA)) {
      findings.warn(errors.MULLION_OVERRIDES_NOTHING(originalFor(listed, templates, owners)), view.source, 0);
    }
  }
  return walk.graph;
}

function originalFor({ name, space }: Listed, templates: Listed[], owners: Owners): string {
  const [, widget] = space.prefix === '' ? (/^widgets\/(.*)\//.exec(name) ?? []) : [];
  if (widget !== undefined)
    return suggest(
      widget,
      Array.from(owners.homes.keys(), (type) => type.name),
    );
  const known = space.places.flatMap((root) => templates.filter(({ file }) => file.startsWith(root + path.sep)));
  return suggestView(
    name.slice(0, -4),
    name,
    known.map((other) => other.name).filter((other) => other !== name),
    '',
  );
}
