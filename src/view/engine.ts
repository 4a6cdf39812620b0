import path from 'node:path';
import { type Aliases, toPath } from '../core/aliases.js';
import { warnOfCallers } from '../core/caller-log.js';
import { errors } from '../core/errors.js';
import { withTagHelpers } from '../html/tags/tag-helpers.js';
import { createHtmlTag } from '../html/template.js';
import { I18n } from '../i18n/i18n.js';
import { Bundles } from './assets/bundles.js';
import { ScriptCompiler } from './assets/scripts/script-compiler.js';
import { Vite } from './assets/vite/vite.js';
import { forCompiler } from './directives/call.js';
import type { CompiledDirective } from './compiler/vocabulary.js';
import { Catalog, type Site } from './files/catalog.js';
import { Disk } from './files/disk.js';
import { namedFolder } from './files/named-folder.js';
import { Templates } from './files/templates.js';
import { themeFolders } from './files/theme-folders.js';
import { readThemeSettings } from './files/theme-settings.js';
import type { ViewModule } from './files/view-module.js';
import { ViewRoots } from './files/view-roots.js';
import type { Host } from './page/host.js';
import { checkEngineOptions, type EngineOptions } from './options.js';
import { type Listener, PageEvents } from './rendering/page-events.js';
import type { Tokens } from './rendering/page-state.js';
import { type Page, pageAt } from './page/page.js';
import './page/signatures.js';
import { RenderState } from './rendering/place.js';
import { withTagBodies } from './rendering/tag-functions.js';
import type { Tracer } from './rendering/tracer.js';
import { GIVES_WAY, type Vocabulary } from './compiler/vocabulary.js';
import { variables } from './directives/variables.js';

export interface EngineSetup {
  aliases: Aliases;
  warn: (message: string) => void;
  /** Further folders of views, which come after the application's own. */
  viewPaths?: string[];
  /** Themes that live outside `themes/`, by name. */
  themePaths?: Record<string, string>;
  /** The theme of a page that chooses none. */
  usualTheme?: string;
  /** Further folders of messages and of public files, which come after the application's own. */
  messagePaths?: string[];
  publicPaths?: string[];
  /** What the site's URLs start with. */
  baseUrl?: string;
  createUrl?: Site['createUrl'];
  /** Nothing will serve assets, so they are written into the page. */
  serverless?: boolean;
  listener?: Listener;
  notData?: Vocabulary['notData'];
  ejsDirectives?: Vocabulary['directives'];
  /** The endings besides `.ejs` of views in EJS's syntax. */
  ejsEndings?: readonly string[];
}

/** What is decided once for a site: where its views are, and what their names mean. */
export class Engine {
  readonly basePath: string;
  readonly debug: boolean;
  readonly roots: ViewRoots;
  readonly templates: Templates;
  readonly site: Site;
  /** The site's folders as of start-up. Whatever looks for files then shares it, so that each is listed once. */
  disk = new Disk();
  /** Set by a tool that follows each page. */
  trace: ((host: Host) => Tracer | undefined) | undefined;
  private readonly listener: Listener | undefined;
  /** Logs a mistake in a call to a helper or a method, with the caller's file and line. */
  readonly warnAtCaller = warnOfCallers((mistake, caller) => this.templates.warnAt(mistake, caller));
  private fixed: Catalog | undefined;

  constructor(options: EngineOptions, setup: EngineSetup, directives: Record<string, CompiledDirective>) {
    checkEngineOptions(options);
    const basePath = (this.basePath = toPath(options.basePath ?? '.'));
    this.debug = options.debug ?? false;
    this.listener = setup.listener;
    const [systemViewPath, widgetPath, themePath] = (['systemViewPath', 'widgetPath', 'themePath'] as const).map(
      (option) => options[option] && namedFolder(option, options[option], basePath, setup.aliases),
    );
    this.roots = new ViewRoots({ ...options, basePath, systemViewPath }, setup.viewPaths ?? [], setup.aliases);
    const html = withTagHelpers(createHtmlTag(options, setup.warn), this.warnAtCaller);
    const names = variables(html);
    const added = Object.entries(options.directives ?? {}).map(([name, each]) => [name, forCompiler(each)] as const);
    this.templates = new Templates(basePath, this.debug, {
      ...options,
      warn: setup.warn,
      directives: extend('directives', directives, Object.fromEntries(added)),
      ejsDirectives: setup.ejsDirectives,
      ejsEndings: setup.ejsEndings,
      withTagBodies,
      notData: setup.notData ?? new Map(),
      variables: new Map(Object.entries(names)),
      globals: extend(
        'globals',
        {},
        options.globals,
        Object.keys(names).filter((name) => !GIVES_WAY.includes(name)),
      ),
    });
    const { roots, templates, debug } = this;
    const show = (file: string): string => templates.show(file);
    const { sourceLanguage = 'en-US', language = sourceLanguage, timeZone, formats, messageSource } = options;
    const messages = {
      folders: [path.join(basePath, 'messages')],
      extensionFolders: setup.messagePaths,
      messageSource,
    };
    const baseUrl = setup.serverless ? undefined : (setup.baseUrl ?? '');
    const scripts = new ScriptCompiler(basePath, debug, show);
    this.site = {
      basePath,
      baseUrl,
      webRoot: ownWebRoot(setup.aliases, basePath) ?? baseUrl,
      createUrl: setup.createUrl,
      publicPaths: [path.join(basePath, 'public'), ...(setup.publicPaths ?? [])],
      sourceLanguage,
      language,
      timeZone,
      renderTimeout: options.renderTimeout ?? 30_000,
      i18n: new I18n({
        ...messages,
        formats,
        sourceLanguage,
        debug,
        show,
        list: this.disk.list,
        warn: this.warnAtCaller,
      }),
      bundles: new Bundles(options.bundles ?? {}, setup.aliases, show, scripts.packages),
      scripts,
      vite: options.vite
        ? new Vite(options.vite === true ? {} : options.vite, { basePath, baseUrl, debug }, show)
        : undefined,
      attrs: html.attrs,
      report: onceEach(setup.warn),
      warnAtCaller: this.warnAtCaller,
      widgetPath: widgetPath ?? path.join(basePath, 'widgets'),
      themePath: themePath ?? path.join(basePath, 'themes'),
      themePaths: { ...setup.themePaths, ...themeFolders(options.themes ?? {}, basePath, setup.aliases) },
      themeSettings: readThemeSettings(options.themeSettings),
      usualTheme: setup.usualTheme,
      roots,
      templates,
    };
    if (this.debug) return;

    const catalog = (this.fixed = new Catalog(this.site, this.disk));
    for (const { folder } of catalog.themes.inUse()) {
      catalog.preload(path.join(folder, 'views'));
      this.site.i18n.preload(path.join(folder, 'messages'));
    }
    this.preloadModule(roots.application);
  }

  get catalog(): Catalog {
    return this.fixed ?? new Catalog(this.site);
  }

  /** Makes a site in debug see this snapshot of its folders, until it is given another. */
  freeze(disk: Disk): void {
    this.disk = disk;
    this.fixed = new Catalog(this.site, disk);
  }

  newPage(host: Host, tokens: Tokens): Page {
    const render = new RenderState(this.catalog, host, tokens);
    render.tracer = this.trace?.(host);
    render.events = this.listener && PageEvents.for(this.listener);
    render.isObserved = render.tracer !== undefined || render.events !== undefined;
    return pageAt(render.root);
  }

  preload(folder: string): void {
    if (!this.debug) this.fixed?.preload(folder);
  }

  preloadModule({ views, layouts }: ViewModule): void {
    for (const folder of new Set([...views.directories, ...layouts.space.places])) this.preload(folder);
  }
}

/** The site's own `@web`, unless that names one of its folders, whose path no page may show. */
function ownWebRoot(aliases: Aliases, basePath: string): string | undefined {
  const root = aliases.has('@web') ? aliases.resolve('@web') : undefined;
  return root?.startsWith(basePath) ? undefined : root?.replace(/\/+$/, '');
}

/** For problems that have no place in a template to be counted by. Their wordings are few. */
function onceEach(warn: (message: string) => void): (problem: string) => void {
  const told = new Set<string>();
  return (problem) => {
    if (!told.has(problem) && told.size < 100) warn(problem);
    if (told.size < 100) told.add(problem);
  };
}

function extend<T>(
  option: string,
  own: Record<string, T>,
  added: Record<string, T> = {},
  taken = Object.keys(own),
): Map<string, T> {
  const clash = Object.keys(added).find((name) => taken.includes(name) || name === 'it' || name.startsWith('$$'));
  if (clash !== undefined)
    throw errors.MULLION_BAD_OPTION(`${option}.${clash}`, "has a name that is Mullion's own. Choose another.");
  return new Map(Object.entries({ ...own, ...added }));
}
