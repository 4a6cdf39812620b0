import { createRequire } from 'node:module';
import path from 'node:path';
import type { Site } from '../../server/application/site.js';
import { BUILT_IN_VIEWS, isMullions } from '../../view/files/view-roots.js';
import { pathBelow } from '../../view/files/view-space.js';
import type { Sources } from './channel.js';

/** What to watch for the site that this process has loaded. */
export function sourcesOf({ app, renderer: { engine } }: Site): Sources {
  const isEditable = (file: string): boolean =>
    !file.split(path.sep).includes('node_modules') &&
    !isMullions(file) &&
    pathBelow(path.join(BUILT_IN_VIEWS, '../dist'), file) === undefined;
  const modules = Object.keys(createRequire(import.meta.url).cache).filter(isEditable);
  const paths = [
    app.basePath,
    ...engine.roots.modules.map(({ viewPath }) => viewPath),
    ...Object.values(engine.site.themePaths),
    ...engine.site.publicPaths,
    ...Array.from(engine.templates.loaded(), ({ source }) => source.file),
  ];
  return { paths: paths.filter(isEditable), modules, runtimePath: app.runtimePath };
}
