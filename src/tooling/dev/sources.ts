import type { Site } from '../../server/application/site.js';
import type { Sources } from './channel.js';
import { isEditable, LoadedCode } from './loaded-code.js';

/** What to watch for the site that this process has loaded. */
export function sourcesOf({ app, renderer: { engine } }: Site, { files, mayRunOthers } = new LoadedCode()): Sources {
  const templates = Array.from(engine.templates.loaded(), ({ source }) => source.file).filter(isEditable);
  const folders = { widgets: engine.site.widgetPath, themes: engine.site.themePath };
  const paths = [
    app.basePath,
    ...Object.values(folders),
    ...(engine.roots.application.views.systemPath === undefined ? [] : [engine.roots.application.views.systemPath]),
    ...engine.roots.modules.map(({ viewPath }) => viewPath),
    ...Object.values(engine.site.themePaths),
    ...engine.site.publicPaths,
  ];
  return {
    paths: paths.filter(isEditable),
    modules: files,
    mayRunOthers,
    templates,
    folders,
    runtimePath: app.runtimePath,
  };
}
