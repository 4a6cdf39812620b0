import { merge } from '../core/plain-data.js';
import { type Html, PinnedOrigin, promisedHtml } from '../html/html.js';
import type { OwnDirective } from '../view/directives/call.js';
import { expectData, expectName } from '../view/errors.js';
import type { SearchPath } from '../view/files/search-path.js';
import type { ViewModule } from '../view/files/view-module.js';
import type { Folder } from '../view/files/view-space.js';
import type { View } from '../view/files/view.js';
import { Frame, withContent } from '../view/rendering/frame.js';
import type { Place } from '../view/rendering/place.js';
import { runView } from '../view/rendering/run.js';
import type { SourcePoint } from '../view/rendering/template-error.js';
import { errors } from './errors.js';

/** A layout that was chosen outside the view: by a controller, a module or the application. */
export interface LayoutChoice {
  name: string;
  /** Whose `layouts/` holds it. */
  module: ViewModule;
  /** Whether a site may lack it. */
  optional?: boolean;
}

/** Wraps a view in the chosen layout, unless the view names its own. */
export function applyLayout(frame: Frame, { name, module, optional }: LayoutChoice, from: Folder): void {
  expectName("A layout's name", name);
  // Looked for only after the view has run, since it may choose another.
  frame.wrapWith((content) => {
    const { searchPath } = frame.render;
    const [folder] = layoutFolders(name, module, from) as [Folder];
    const view = searchPath.lookUp(name, folder, module);
    if (view !== undefined && optional && isForEjsAlone(view, frame.view))
      frame.warn(errors.MULLION_EJS_LAYOUT_UNNAMED(view.template.source.shownAs, name), 0);
    else if (view !== undefined) return wrap(content, frame, view);
    if (optional) return content;
    throw searchPath.notFound('layout', name, [folder], module);
  });
}

/** Another engine's layout may lie where the default one does, so it wraps a `.eta` view only if the site names it. */
export function isForEjsAlone(layout: View, view: View): boolean {
  return layout.template.isEjs && !view.template.isEjs;
}

export const layout: OwnDirective = {
  takes: ['name', 'data?'],
  run(call, name: string | false, data: unknown) {
    const { frame } = call;
    if (name === false) {
      frame.wrapWith(undefined);
      return;
    }
    expectName("A layout's name", name);
    expectData("A layout's data", data);
    const { module } = frame.scope;
    const folders = layoutFolders(name, module, frame.view.folder);
    const view = name === '@parent' ? frame.view.parent : findLayout(frame.render.searchPath, name, folders, module);
    frame.wrapWith((content) => wrap(content, frame, view, data, call.site));
  },
};

/** Whether a place is that of the page's own view, or of one of its layouts. */
function isPage(place: Place): boolean {
  return place.depth === 1 || (place.label?.kind === 'layout' && isPage(place.parent!));
}

/** Where a layout's name is looked for, in order. */
export function layoutFolders(name: string, { layouts }: ViewModule, beside: Folder): Folder[] {
  return /^(?:\.{0,2}\/|@)/.test(name) || layouts === beside ? [beside] : [layouts, beside];
}

function findLayout(searchPath: SearchPath, name: string, folders: Folder[], module: ViewModule): View {
  const view = searchPath.lookUpIn(name, folders, module);
  if (view !== undefined) return view;
  throw searchPath.notFound('layout', name, folders, module);
}

/** A layout starts once its view is complete, so it sees every title and block that the view's widgets set. */
export function wrap(content: Html, inner: Frame, view: View, data?: object | null, call?: SourcePoint): Html {
  const run = (): Html => {
    inner.place.join();
    const place = inner.place.nest({ kind: 'layout', name: view.name }, call);
    place.runsInOrder = false;
    const wraps = (inner.place.more.wrapped = { by: place, printedAt: undefined });
    const all = merge(inner.data, { body: content, ...data });
    return runView(new Frame(view, all, withContent(inner.scope, content, wraps), place));
  };
  // A streamed page cannot wait for its widgets before it sends its head.
  if (content.waiting === null || (inner.place.stream !== undefined && isPage(inner.place))) return run();
  inner.place.hasWaited = true;
  return promisedHtml(
    content.waiting.then(run),
    new PinnedOrigin(inner.place, (error) => inner.locate(error, call?.at, inner.place)),
  );
}
