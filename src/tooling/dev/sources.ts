import type { Site } from '../../server/application/site.js';
import type { Sources } from './channel.js';
import { isEditable, LoadedCode } from './loaded-code.js';

/** What to watch for the site that this process has loaded. */
export function sourcesOf({ app, renderer: { engine } }: Site, { files, mayRunOthers } = new LoadedCode()): Sources {
  const templates = Array.from(engine.templates.loaded(), ({ source }) => source.file).filter(isEditable);
  const paths = [
    app.basePath,
    ...engine.roots.modules.map(({ viewPath }) => viewPath),
    ...Object.values(engine.site.themePaths),
    ...engine.site.publicPaths,
  ];
  return { paths: paths.filter(isEditable), modules: files, mayRunOthers, templates, runtimePath: app.runtimePath };
}
