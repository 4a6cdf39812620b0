import path from 'node:path';
import { toPath } from '../../core/aliases.js';
import { unlessUnreadable } from '../../core/code-file.js';
import { listFolder } from '../../core/folders.js';
import type { Renderer } from '../../renderer/renderer.js';
import { type Folder, pathBelow, ViewSpace } from '../../view/files/view-space.js';
import { errors } from './errors.js';
import type { ControllerType } from './site.js';

/** An action may make a path from what a visitor sent. */
const MOST_PATHS = 100;

const known = new WeakMap<ControllerType, Map<string, Folder | undefined>>();

/** The folder that a controller's `viewPath` names. A field of that name which holds no text is the controller's own affair. */
export function viewFolderOf(renderer: Renderer, type: ControllerType, viewPath: unknown): Folder | undefined {
  if (typeof viewPath !== 'string' && !(viewPath instanceof URL)) return undefined;
  const given = String(viewPath);
  let folders = known.get(type);
  if (folders === undefined || folders.size > MOST_PATHS)
    known.set(type, (folders = new Map<string, Folder | undefined>()));
  if (!folders.has(given) || (renderer.engine.debug && !folders.get(given)))
    folders.set(given, find(renderer, type, given));
  return folders.get(given);
}

function find({ engine }: Renderer, { id, name, home }: ControllerType, given: string): Folder | undefined {
  const { roots, site } = engine;
  const directory = [home.module.basePath, home.views.viewPath]
    .map((base) => unlessUnreadable(() => toPath(roots.aliases.resolve(given), base)))
    .find((each) => each !== undefined && (unlessUnreadable(() => listFolder(each).size) ?? 0) > 0);
  if (directory === undefined) {
    site.report(errors.MULLION_BAD_VIEW_PATH(name, given).message);
    return undefined;
  }
  for (const { viewPath, views } of roots.modules) {
    const inside = pathBelow(viewPath, directory);
    if (inside !== undefined) return views.folder(inside);
  }
  engine.preload(directory);
  // A theme overrides these views where it would any other controller's.
  return new ViewSpace(path.posix.join(home.views.views.prefix ?? '', id), [directory]).root;
}
