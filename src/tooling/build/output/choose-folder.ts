import { existsSync, lstatSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import type { Site } from '../../../server/application/site.js';
import { pathBelow } from '../../../view/files/view-space.js';
import { errors } from '../errors.js';

/** The site reads these, or would once they existed. */
const READ_BY_NAME =
  'public views widgets themes controllers commands modules messages migrations node_modules .git .mullion';

/** The real path of the folder to write. Throws if the site would read the output as its own source. */
export function chooseFolder(out: string, root: string, { app, renderer }: Site, served: readonly string[]): string {
  const refuse = (problem: string): Error =>
    errors.MULLION_BAD_OUT_FOLDER(out, `${problem} Choose a folder of its own, such as --out dist.`);
  const folder = realPathOf(out);
  if (folder === undefined || (existsSync(folder) && !statSync(folder).isDirectory())) throw refuse('is not a folder.');
  const holds = (outer: string, inner: string): boolean => outer === inner || pathBelow(outer, inner) !== undefined;
  if ([root, app.basePath].some((each) => holds(folder, realpathSync.native(each))))
    throw refuse('holds the site itself.');

  const { catalog } = renderer.engine;
  const sources = [
    ...READ_BY_NAME.split(' ').map((name) => path.join(app.basePath, name)),
    ...catalog.roots.modules.flatMap(({ views, layouts }) => [...views.places, ...layouts.space.places]),
    ...catalog.themes.inUse().map((theme) => theme.folder),
    ...catalog.site.publicPaths,
    ...served,
    app.runtimePath,
  ].flatMap((source) => realPathOf(source) ?? []);
  // A package's own folder may be a theme, or hold its views at the top.
  const source = sources.find(
    (each) => !holds(each, realpathSync.native(app.basePath)) && (holds(each, folder) || holds(folder, each)),
  );
  if (source !== undefined)
    throw refuse(`would share files with ${path.relative(root, source)}, which the site reads.`);
  return folder;
}

/** For a path whose end need not exist. Undefined if a file or a broken link is on the way. */
function realPathOf(file: string): string | undefined {
  if (existsSync(file)) return realpathSync.native(file);
  const parent = path.dirname(file) === file ? undefined : realPathOf(path.dirname(file));
  if (parent === undefined || (existsSync(parent) && !statSync(parent).isDirectory())) return undefined;
  const joined = path.join(parent, path.basename(file));
  return lstatSync(joined, { throwIfNoEntry: false }) ? undefined : joined;
}
