import path from 'node:path';
import { type Aliases, toPath } from '../core/aliases.js';
import { errors } from '../core/errors.js';
import { createAttrs } from '../html/attributes.js';
import { createHtmlTag } from '../html/template.js';
import type { Directive } from './directive.js';
import { viewDirectives } from './directives.js';
import { Catalog, type Site } from './files/catalog.js';
import { Templates } from './files/templates.js';
import type { ViewModule } from './files/view-module.js';
import { ViewRoots } from './files/view-roots.js';
import type { Frame } from './frame.js';
import { type Host, HOST_NAMES } from './host.js';
import { checkEngineOptions, type EngineOptions } from './options.js';
import type { Page } from './page.js';
import { Render } from './render.js';

export interface EngineSetup {
  aliases: Aliases;
  warn: (message: string) => void;
  /** Further folders of views, which come after the application's own. */
  viewPaths?: string[];
  /** Themes that live outside `themes/`, by name. */
  themePaths?: Record<string, string>;
}

/** What is decided once for a site: where its views are, and what their names mean. */
export class Engine {
  readonly basePath: string;
  readonly debug: boolean;
  readonly roots: ViewRoots;
  readonly templates: Templates;
  private readonly site: Site;
  private readonly fixed: Catalog | undefined;

  constructor(options: EngineOptions, setup: EngineSetup, directives: Record<string, Directive>) {
    checkEngineOptions(options);
    const basePath = (this.basePath = toPath(options.basePath ?? '.'));
    this.debug = options.debug ?? false;
    this.roots = new ViewRoots({ ...options, basePath }, setup.viewPaths ?? [], setup.aliases);
    const names = variables(options, setup);
    this.templates = new Templates(basePath, this.debug, {
      ...options,
      warn: setup.warn,
      directives: merge('directives', { ...viewDirectives, ...directives }, options.directives),
      variables: new Map(Object.entries(names)),
      globals: merge('globals', {}, options.globals, Object.keys(names)),
    });
    const { roots, templates } = this;
    const sourceLanguage = options.sourceLanguage ?? 'en-US';
    this.site = { basePath, sourceLanguage, themePaths: setup.themePaths ?? {}, roots, templates };
    if (this.debug) return;

    const catalog = (this.fixed = new Catalog(this.site));
    for (const name of catalog.themes.names())
      catalog.preload(path.join(catalog.themes.get(name).folders[0]!, 'views'));
    this.preloadModule(roots.application);
  }

  get catalog(): Catalog {
    return this.fixed ?? new Catalog(this.site);
  }

  newPage(host: Host): Page {
    return new Render(this.catalog, host).root.page;
  }

  preload(folder: string): void {
    this.fixed?.preload(folder);
  }

  preloadModule({ views, layouts }: ViewModule): void {
    for (const folder of new Set([...views.places, ...layouts.space.places])) this.preload(folder);
  }
}

/** How each of the engine's `$` names is read. */
function variables(options: EngineOptions, { warn }: EngineSetup): Record<string, (frame: Frame) => unknown> {
  const attrs = createAttrs(options);
  const html = createHtmlTag(options, warn);
  const fromHost = HOST_NAMES.map((name) => {
    const read = (frame: Frame): unknown => (frame.render.host as Record<typeof name, unknown>)[name];
    return [`$${name}`, read] as const;
  });
  return {
    $content: (frame) => frame.scope.content,
    $page: (frame) => frame.here.page,
    $attrs: () => attrs,
    $html: () => html,
    ...Object.fromEntries(fromHost),
  };
}

function merge<T>(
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
