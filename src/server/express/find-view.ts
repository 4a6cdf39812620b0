import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Application } from 'express';
import { orNothing } from '../../core/attempt.js';
import type { Renderer } from '../../renderer/renderer.js';
import { isTemplate } from '../../view/files/view-endings.js';
import { type Folder, pathBelow, ViewSpace } from '../../view/files/view-space.js';
import type { View } from '../../view/files/view.js';
import type { Page } from '../../view/page/page.js';
import { enginesOf } from './ejs-settings.js';

/** What to ask the renderer for. `view` is undefined if there is none, and rendering then says where it looked. */
export interface FoundView {
  name: string;
  firstFolder: Folder | undefined;
  view: View | undefined;
}

/** One for each root, since a folder keys the names found in it. Without a prefix, it would have only `.eta` files. */
const outsideFolders = new Map<string, Folder>();

/** Reads a view's name as Express does. Undefined means that the view is another engine's. */
export function findView(name: string, app: Application, renderer: Renderer, page: Page): FoundView | undefined {
  if (typeof name !== 'string' || name === '') return { name, firstFolder: undefined, view: undefined };
  const ending = path.extname(name);
  if (isForeign(ending, renderer) && isRegistered(ending, app)) return undefined;

  const { root } = renderer;
  const { searchPath } = page.place.render;
  const lookUp = (given: string, firstFolder?: Folder): FoundView | undefined => {
    const folder = firstFolder ?? root.views.root;
    const view = orNothing(() => searchPath.lookUp(given, folder, root));
    if (view !== undefined) return { name: given, firstFolder, view };
    const last = path.extname(given);
    const index = `${given.slice(0, given.length - last.length)}/index${last}`;
    const inside = orNothing(() => searchPath.lookUp(index, folder, root));
    return inside && { name: index, firstFolder, view: inside };
  };
  const isPath = path.isAbsolute(name) || name.startsWith('../');
  const find = (given: string): FoundView | undefined =>
    (isPath ? findByPath(path.resolve(root.viewPath, given), renderer, lookUp) : undefined) ?? lookUp(given);
  let found = find(name);
  for (const other of ending === '' ? (renderer.engine.templates.options.ejsEndings ?? []) : []) {
    const isPreferred = found === undefined || (found.view!.template.isEjs && other === defaultEnding(app));
    if (isPreferred) found = find(name + other) ?? found;
  }
  if (found !== undefined) return found;

  const isOthers =
    ending === ''
      ? isForeign(defaultEnding(app), renderer)
      : isForeign(ending, renderer) && root.views.places.some((folder) => existsSync(path.resolve(folder, name)));
  return isOthers ? undefined : { name, firstFolder: undefined, view: undefined };
}

/** A file among the views goes by its name there, so that themes apply, unless an earlier folder has that name too. */
function findByPath(
  file: string,
  renderer: Renderer,
  lookUp: (name: string, folder?: Folder) => FoundView | undefined,
): FoundView | undefined {
  const { places } = renderer.root.views;
  for (const [index, place] of places.entries()) {
    const name = pathBelow(place, file);
    const found = name ? lookUp(name) : undefined;
    const holder = found?.view!.template.source.file;
    if (holder !== undefined && !places.slice(0, index).some((earlier) => pathBelow(earlier, holder))) return found;
  }
  const top = path.parse(file).root;
  if (!outsideFolders.has(top)) outsideFolders.set(top, new ViewSpace('.outside', [top]).root);
  const found = lookUp(pathBelow(top, file)!, outsideFolders.get(top));
  // Outside the views, a file such as an uploaded `.html` is never taken for a template.
  return found && !isForeign(path.extname(found.view!.template.source.file), renderer) ? found : undefined;
}

function isForeign(ending: string, { engine }: Renderer): boolean {
  const { viewExt, ejsEndings } = engine.templates.options;
  return ending !== '' && !isTemplate(ending) && ending.slice(1) !== viewExt && !ejsEndings?.includes(ending);
}

function isRegistered(ending: string, app: Application): boolean {
  return ending in enginesOf(app) || ending === defaultEnding(app);
}

function defaultEnding(app: Application): string {
  const engine = app.get('view engine') as string | undefined;
  return engine ? engine.replace(/^\.?/, '.') : '';
}
