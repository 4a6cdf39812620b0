import path from 'node:path';
import type { Warn } from '../../core/kinds/mismatch.js';
import type { RouteValue } from '../../core/url-values.js';
import { unlessUnreadable } from '../../core/code-file.js';
import { walkFiles } from '../../core/folders.js';
import type { Attrs } from '../../html/attributes.js';
import type { Report } from '../../html/output.js';
import type { I18n } from '../../i18n/i18n.js';
import { withParents } from '../../i18n/language.js';
import { AssetMaker } from '../assets/asset-maker.js';
import type { Bundles } from '../assets/bundles.js';
import { Publisher } from '../assets/publisher.js';
import type { ScriptCompiler } from '../assets/scripts/script-compiler.js';
import type { Vite } from '../assets/vite/vite.js';
import { Disk } from './disk.js';
import { SearchPath } from './search-path.js';
import type { Templates } from './templates.js';
import { type Theme, type ThemeOptions, Themes } from './themes.js';
import { isOtherTemplate } from './view-endings.js';
import type { ViewRoots } from './view-roots.js';

/** A page's language may come from a visitor, so the number of them that are remembered is bounded. */
const MOST_LANGUAGES = 100;

/** What is decided once for a site, in debug too. */
export interface Site extends ThemeOptions {
  /** What its URLs start with; undefined when there is no server. */
  baseUrl: string | undefined;
  /** What `@web` stands for in a URL, with no final slash. */
  webRoot: string | undefined;
  /** The URL of a route from the application's root, if there is a server. */
  createUrl: ((...route: RouteValue) => string) | undefined;
  /** The site's `public/`, then its extensions'. */
  publicPaths: string[];
  /** The folder of its own widgets. */
  widgetPath: string;
  sourceLanguage: string;
  language: string;
  timeZone: string | undefined;
  renderTimeout: number;
  i18n: I18n;
  bundles: Bundles;
  scripts: ScriptCompiler;
  vite: Vite | undefined;
  attrs: Attrs;
  report: Report;
  warnAtCaller: Warn;
  roots: ViewRoots;
  templates: Templates;
}

/** What a site has on disk, as of one moment. Production keeps one for good; in debug each page makes its own. */
export class Catalog {
  readonly themes: Themes;
  readonly roots: ViewRoots;
  readonly templates: Templates;
  readonly publisher = new Publisher(this);
  private readonly makers = new Map<Theme | undefined, AssetMaker>();
  private readonly paths = new Map<Theme | undefined, Map<string, SearchPath>>();

  constructor(
    readonly site: Site,
    readonly disk = new Disk(),
  ) {
    const { roots, templates } = site;
    this.roots = roots;
    this.templates = templates;
    this.themes = new Themes(this.disk, site, (file) => templates.show(file));
  }

  searchPath(theme: Theme | undefined, language: string): SearchPath {
    let byLanguage = this.paths.get(theme);
    let searchPath = byLanguage?.get(language);
    if (searchPath === undefined) {
      if (byLanguage === undefined || byLanguage.size >= MOST_LANGUAGES)
        this.paths.set(theme, (byLanguage = new Map<string, SearchPath>()));
      byLanguage.set(language, (searchPath = new SearchPath(this, theme, this.languageFolders(language))));
    }
    return searchPath;
  }

  assetMaker(theme: Theme | undefined): AssetMaker {
    let maker = this.makers.get(theme);
    if (maker === undefined) this.makers.set(theme, (maker = new AssetMaker(this, theme)));
    return maker;
  }

  hasDirective(name: string): boolean {
    return this.templates.options.directives.has(name);
  }

  /** Reads every template below a folder now, so that no request has to. Each is compiled when it is first used. */
  preload(folder: string): void {
    for (const file of walkFiles(folder, this.disk.list)) {
      const load = (): unknown => this.templates.fromFile(path.join(folder, file));
      if (file.endsWith('.eta')) load();
      // It may be no template at all, so it fails only if it is rendered.
      else if (file.endsWith('.ejs') || isOtherTemplate(file, this.templates.options.viewExt)) unlessUnreadable(load);
    }
  }

  private languageFolders(language: string): string[] {
    if (language === this.site.sourceLanguage || !/^[a-z]{2,8}(?:[-_][a-z\d]{1,8}){0,4}$/i.test(language)) return [];
    return withParents(String(language)).filter((folder) => folder !== this.site.sourceLanguage);
  }
}
