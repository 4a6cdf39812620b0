import { randomBytes } from 'node:crypto';
import path from 'node:path';
import { andThen } from '../core/maybe-promise.js';
import type { Html } from '../html/html.js';
import { block, blockAsync } from '../layouts/blocks.js';
import { applyLayout, layout, type LayoutChoice } from '../layouts/layouts.js';
import { surroundWithAssets } from '../view/assets/landmarks.js';
import { Engine, type EngineSetup } from '../view/engine.js';
import { expectData, expectName } from '../view/errors.js';
import type { Themes } from '../view/files/themes.js';
import type { ViewModule } from '../view/files/view-module.js';
import type { ModulePaths } from '../view/files/view-roots.js';
import type { Folder } from '../view/files/view-space.js';
import { View } from '../view/files/view.js';
import { Frame } from '../view/frame.js';
import type { Host } from '../view/host.js';
import type { EngineOptions } from '../view/options.js';
import type { Page } from '../view/page.js';
import type { Tokens } from '../view/render.js';
import { runView } from '../view/run.js';
import { widgetDirectives } from './directives.js';
import { errors } from './errors.js';
import { type WidgetOptions, WidgetRegistry } from './registry.js';

export type { ViewModule };

export interface ViewOptions extends EngineOptions, WidgetOptions {}

export const VIEW_OPTIONS: readonly string[] = [
  'aliases',
  'attributeTypes',
  'autoTrim',
  'basePath',
  'bundles',
  'debug',
  'directives',
  'globals',
  'language',
  'layoutPath',
  'sourceLanguage',
  'tags',
  'themes',
  'timeZone',
  'urlSchemes',
  'viewPath',
  'widgetDefaults',
  'widgets',
] satisfies (keyof ViewOptions)[];

export interface RendererSetup extends EngineSetup {
  /** Further folders of widgets, which come after the application's own. */
  widgetPaths?: string[];
}

export interface RenderOptions {
  /** The view's `this`. */
  self?: object;
  module?: ViewModule;
  /** Where a bare name is looked for in the module's views: a controller's id. */
  folder?: string;
  layout?: LayoutChoice;
  /**
   * A `page` gets its assets, round its content if it has nowhere else for them. So does an `addition` to a page that
   * the browser already shows, and its ids are new. A `part` leaves its assets to the page that it becomes part of.
   */
  as?: 'page' | 'addition' | 'part';
}

export async function createRenderer(options: ViewOptions, setup: RendererSetup): Promise<Renderer> {
  const renderer = new Renderer(options, setup);
  await renderer.widgets.load(renderer.root, [
    path.join(renderer.engine.basePath, 'widgets'),
    ...(setup.widgetPaths ?? []),
  ]);
  return renderer;
}

/** The view engine with layouts and widgets plugged in. */
export class Renderer {
  readonly engine: Engine;
  readonly widgets: WidgetRegistry;
  readonly root: ViewModule;

  constructor(options: ViewOptions, setup: RendererSetup) {
    this.engine = new Engine(options, setup, { layout, block, blockAsync, ...widgetDirectives(() => this.widgets) });
    this.widgets = new WidgetRegistry(this.engine, options);
    this.root = this.engine.roots.application;
  }

  get themes(): Themes {
    return this.engine.catalog.themes;
  }

  async addModule(parent: ViewModule, id: string, paths: ModulePaths): Promise<ViewModule> {
    const module = this.engine.roots.addModule(parent, id, paths);
    this.engine.preloadModule(module);
    await this.widgets.load(module, [path.join(paths.basePath, 'widgets')]);
    return module;
  }

  /** Ends the start-up, once every module has been added. */
  ready(): void {
    const { site, debug, templates } = this.engine;
    this.widgets.check();
    if (debug || site.baseUrl === undefined) return;
    site.bundles.seal(({ declaredBy }) =>
      templates.options.warn(
        `The assets of ${declaredBy} were unknown at start-up, so another instance cannot serve them. ` +
          'List it in the "widgets" or "bundles" option.',
      ),
    );
  }

  newPage(host: Host, tokens: Tokens = {}): Page {
    return this.engine.newPage(host, tokens);
  }

  render(page: Page, name: string, data: object | undefined, options: RenderOptions): Html | Promise<Html> {
    expectName("A view's name", name);
    const module = options.module ?? this.root;
    const folder = module.views.folder(options.folder ?? '');
    return this.run(page, page.place.render.searchPath.find(name, folder, module), data, options, folder);
  }

  renderString(page: Page, source: string, data: object | undefined, options: RenderOptions): Html | Promise<Html> {
    const { root } = this.root.views;
    return this.run(page, new View('(string)', this.engine.templates.fromString(source), root), data, options, root);
  }

  /** Tries each of a status's views in turn, on a fresh page, until one renders. */
  async renderSystemView(
    newPage: () => Page,
    status: number,
    data: object,
    onError: (error: unknown) => void,
  ): Promise<Html> {
    const names = [status, `${Math.floor(status / 100)}xx`, ''].map((suffix) => `system/error${suffix}`);
    for (const view of newPage().place.render.searchPath.each(names)) {
      try {
        return await this.run(newPage(), view, { ...data }, {}, view.folder);
      } catch (error) {
        onError(error);
      }
    }
    throw errors.MULLION_NO_SYSTEM_VIEW(status);
  }

  private run(page: Page, view: View, data: unknown, options: RenderOptions, folder: Folder): Html | Promise<Html> {
    expectData("A view's data", data);
    const scope = { self: options.self, module: options.module ?? this.root, content: undefined, props: undefined };
    const place = page.place.nest(view, undefined);
    if (options.as === 'addition') place.explicitId = `w${randomBytes(6).toString('hex')}`;
    const frame = new Frame(view, data ?? {}, scope, place);
    const isHtml = view.template.syntax === 'html';
    // An inherited layout is a web page, which a feed or a plain text must not be put in.
    if (options.layout !== undefined && (isHtml || /\.(?:txt|xml)(?:\.eta)?$/.test(options.layout.name))) {
      applyLayout(frame, options.layout, folder);
    }
    const markup = place.render.complete(runView(frame));
    return isHtml && options.as !== 'part' ? andThen(markup, (content) => surroundWithAssets(content, place)) : markup;
  }
}
