import { randomBytes } from 'node:crypto';
import path from 'node:path';
import type { Readable } from 'node:stream';
import type { ComputingCache } from '../core/cache/contract.js';
import { andThen, ignoreRejections } from '../core/maybe-promise.js';
import { forKeeping } from '../html/bytes/view-output.js';
import type { Html } from '../html/html.js';
import { warnOfLostFills } from '../layouts/blocks/lost-fills.js';
import { applyLayoutFile } from '../layouts/ejs-mate.js';
import { applyLayout, type LayoutChoice } from '../layouts/layouts.js';
import { surroundWithAssets } from '../view/assets/landmarks.js';
import { Engine, type EngineSetup } from '../view/engine.js';
import { expectData, expectName } from '../view/errors.js';
import type { Themes } from '../view/files/themes.js';
import type { ViewModule } from '../view/files/view-module.js';
import type { ModulePaths } from '../view/files/view-roots.js';
import type { Folder } from '../view/files/view-space.js';
import { View } from '../view/files/view.js';
import { FragmentSearch } from '../view/directives/fragments.js';
import { Frame, plainScope } from '../view/rendering/frame.js';
import type { Host } from '../view/page/host.js';
import { keepingNonces } from '../view/page/nonce.js';
import type { EngineOptions } from '../view/options.js';
import type { Page } from '../view/page/page.js';
import { setChangingId } from '../view/page/stable-ids.js';
import type { Tokens } from '../view/rendering/page-state.js';
import { runView } from '../view/rendering/run.js';
import { syntaxOf } from '../view/files/template.js';
import { streamPage } from '../view/stream/stream-page.js';
import { builtInDirectives } from './built-in-directives.js';
import { EarlyUser } from './early-user.js';
import { ejsDirectives } from './ejs-directives.js';
import { addLanguageLinks } from './language-links.js';
import { numberPage } from './page-number.js';
import { addThemeAssets } from './theme-assets.js';
import { Source } from '../view/compiler/source.js';
import { WidgetsFromCode } from '../widgets/from-code.js';
import { Fingerprint } from '../markup-cache/fingerprint.js';
import { fragmentForCache } from '../markup-cache/fragment.js';
import { MarkupCache } from '../markup-cache/markup-cache.js';
import { type WidgetOptions, WidgetRegistry } from '../widgets/finding/registry.js';
import { METHODS_THAT_GIVE_WAY } from '../widgets/widget.js';

export type { ViewModule };

export interface ViewOptions extends EngineOptions, WidgetOptions {}

export interface RendererSetup extends EngineSetup {
  /** Further folders of widgets, which come after the application's own. */
  widgetPaths?: string[];
  /** Where markup is cached. It is asked for on first use. */
  cache: () => ComputingCache;
  /** Whatever else shapes the site's markup, such as its URL rules. */
  settings?: unknown;
}

export interface RenderOptions {
  /** The view's `this`. */
  self?: object;
  module?: ViewModule;
  /** Where a bare name is looked for in the module's views: a controller's id. */
  folder?: string;
  /** Where it is looked for before that: a controller's `viewPath`. */
  firstFolder?: Folder;
  layout?: LayoutChoice;
  /**
   * A `page` gets its assets, round its content if it has nowhere else for them. So does an `addition` to a page that
   * the browser already shows, and its ids are new. A `part` leaves its assets to the page that it becomes part of.
   * Only a `page` gets its theme's bundles, and an `excerpt` differs from it in that alone.
   */
  as?: 'page' | 'excerpt' | 'addition' | 'part';
  /** The names of the fragments to render, in place of the whole view. */
  fragment?: string | readonly string[];
  /** @internal Whether a stream's deferred regions wait in their places. */
  inOrder?: boolean;
}

export async function createRenderer(options: ViewOptions, setup: RendererSetup): Promise<Renderer> {
  const renderer = new Renderer(options, setup);
  await renderer.loadWidgets(renderer.root, [renderer.engine.site.widgetPath, ...(setup.widgetPaths ?? [])]);
  for (const theme of renderer.themes.inUse()) await renderer.widgets.themeWidgets.import(theme);
  return renderer;
}

/** The names that each place is asked for, in order. */
export function systemViewsFor(status: number): string[] {
  return [status, `${Math.floor(status / 100)}xx`, ''].map((suffix) => `system/error${suffix}`);
}

function isWholePage({ as = 'page', fragment }: RenderOptions): boolean {
  return as === 'page' && fragment === undefined;
}

const CONTROLLER_CODE = new Source('(a controller)', '(a controller)', '');

/** The view engine with layouts and widgets plugged in. */
export class Renderer {
  readonly engine: Engine;
  readonly widgets: WidgetRegistry;
  readonly root: ViewModule;
  readonly cache: MarkupCache;
  /** Folders of widgets and messages. */
  private readonly sourceFolders: string[];
  private readonly earlyUser: EarlyUser;
  private readonly fromCode = new WidgetsFromCode({ source: CONTROLLER_CODE, at: 0 });

  constructor(options: ViewOptions, setup: RendererSetup) {
    const taken = { ...options.globals, ...options.directives };
    const builtIn = builtInDirectives(
      () => this.widgets,
      () => this.cache,
      taken,
    );
    this.engine = new Engine(
      options,
      { ...setup, notData: METHODS_THAT_GIVE_WAY, ejsDirectives: ejsDirectives(taken) },
      builtIn,
    );
    this.sourceFolders = [path.join(this.engine.basePath, 'messages'), ...(setup.messagePaths ?? [])];
    const { widgetDefaults, bundles, globals, directives, urlSchemes, attributeTypes, tags, autoTrim } = options;
    const settings = [
      widgetDefaults,
      options.widgets,
      bundles,
      globals,
      directives,
      urlSchemes,
      attributeTypes,
      tags,
      autoTrim,
      options.formats,
      options.messageSource,
      setup.baseUrl,
      setup.settings,
    ];
    this.cache = new MarkupCache(this.engine, new Fingerprint(this.engine, this.sourceFolders, settings), setup.cache);
    this.widgets = new WidgetRegistry(this.engine, options);
    this.earlyUser = new EarlyUser(this.widgets);
    this.root = this.engine.roots.application;
  }

  get themes(): Themes {
    return this.engine.catalog.themes;
  }

  async addModule(parent: ViewModule, id: string, paths: ModulePaths): Promise<ViewModule> {
    const module = this.engine.roots.addModule(parent, id, paths);
    this.engine.preloadModule(module);
    const messages = path.join(paths.basePath, 'messages');
    this.engine.site.i18n.addModule(module.id, messages);
    this.sourceFolders.push(messages);
    await this.loadWidgets(module, [path.join(paths.basePath, 'widgets')]);
    return module;
  }

  loadWidgets(module: ViewModule, folders: string[]): Promise<void> {
    this.sourceFolders.push(...folders);
    return this.widgets.load(module, folders);
  }

  /** Ends the start-up, once every module has been added. */
  ready(): void {
    const { site, debug, templates } = this.engine;
    const { themes } = this;
    themes.checkSettings();
    for (const theme of themes.inUse()) site.bundles.ofTheme(theme);
    this.engine.catalog.publisher.packageFiles.declare();
    this.widgets.check();
    this.cache.fingerprint.fix();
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
    return this.run(this.frameFor(page, name, data, options), options);
  }

  renderString(page: Page, source: string, data: object | undefined, options: RenderOptions): Html | Promise<Html> {
    const view = new View('(string)', this.engine.templates.fromString(source), this.root.views.root);
    return this.run(this.frameFor(page, view, data, options), options);
  }

  /** A widget alone, as a part of a page. `args` are those of the `widget` directive. */
  renderWidget(page: Page, args: [unknown, unknown, unknown], options: RenderOptions): Html | Promise<Html> {
    const { self, module = this.root, folder = '' } = options;
    const view = new View(CONTROLLER_CODE.shownAs, this.engine.templates.fromString(''), module.views.folder(folder));
    const place = page.place.nest(view, undefined);
    const markup = this.fromCode.render(new Frame(view, {}, plainScope(module, self), place), place, ...args);
    place.render.isPage = false;
    return andThen(place.render.complete(markup), forKeeping);
  }

  /** Sends a page as it becomes ready. `onError` is told of what fails after the first byte. */
  stream(
    page: Page,
    name: string,
    data: object | undefined,
    options: RenderOptions,
    onError: (error: unknown) => void,
  ): Promise<Readable> {
    const frame = this.frameFor(page, name, data, options);
    return streamPage(frame, options.inOrder ?? false, onError).then((chunks) =>
      chunks.once('end', () => warnOfLostFills(frame.place)),
    );
  }

  /** Tries each of a status's views in these modules, on a fresh page, until one renders. An `exception` has a view of its own. */
  async renderSystemView(
    newPage: (module?: ViewModule) => Page,
    modules: ViewModule[],
    status: number,
    data: object,
    onError: (error: unknown) => void,
  ): Promise<Html | undefined> {
    const { searchPath } = newPage().place.render;
    const first = 'exception' in data ? searchPath.each(['system/exception'], modules) : [];
    for (const [view, module] of [...first, ...searchPath.each(systemViewsFor(status), modules)]) {
      try {
        return await this.run(this.frameFor(newPage(module), view, { ...data }, { module }), {});
      } catch (error) {
        onError(error);
      }
    }
    return undefined;
  }

  private frameFor(page: Page, named: string | View, data: unknown, options: RenderOptions): Frame {
    const { self, module = this.root, layout: choice } = options;
    if (!(named instanceof View)) expectName("A view's name", named);
    expectData("A view's data", data);
    ignoreRejections(data);
    const { searchPath } = page.place.render;
    const folder = module.views.folder(options.folder ?? '');
    const view = named instanceof View ? named : searchPath.find(named, folder, module, options.firstFolder);
    if (isWholePage(options)) {
      addThemeAssets(page, view);
      addLanguageLinks(page, view);
    }
    const place = page.place.nest(view, undefined);
    // As a whole page, the same view would be w0.
    if (options.as === 'addition') setChangingId(place, `w${randomBytes(6).toString('hex')}`, 'w0');
    else if (options.as !== 'part') numberPage(place, data, self);
    const frame = new Frame(view, data ?? {}, plainScope(module, self), place);
    // An inherited layout is a web page, which a feed or a plain text must not be put in.
    if (choice !== undefined && (view.template.syntax === 'html' || syntaxOf(choice.name) !== 'html')) {
      applyLayout(frame, choice, folder);
    }
    if (view.template.isEjs) applyLayoutFile(frame);
    if (place.render.host.loadUser !== undefined && this.earlyUser.isNeededBy(frame, choice))
      place.more.loadsUser = true;
    return frame;
  }

  private run(frame: Frame, options: RenderOptions): Html | Promise<Html> {
    const { as, fragment } = options;
    const { render, place, view } = frame;
    const search = fragment === undefined ? undefined : new FragmentSearch(fragment);
    // An addition needs new ids each time.
    if (as === 'addition') place.ledger.preventCaching();
    const markup = render.complete(search === undefined ? runView(frame) : search.run(frame));
    const finish = (content: Html): Html => {
      if (isWholePage(options)) warnOfLostFills(place);
      return forKeeping(content);
    };
    render.isPage = view.template.syntax === 'html' && as !== 'part';
    if (search !== undefined && place.ledger.cacheScope !== undefined) {
      if (!render.isPage) place.ledger.preventCaching();
      else return andThen(markup, (content) => fragmentForCache(finish(content), search.gatherAssets(), render.root));
    }
    // A page that is being cached gets its assets when it is replayed, with those of its dynamic widgets.
    if (!render.isPage || place.ledger.cacheScope !== undefined) return andThen(markup, finish);
    return andThen(markup, (content) =>
      keepingNonces(surroundWithAssets(finish(content), search?.gatherAssets() ?? place), render.tokens),
    );
  }
}
