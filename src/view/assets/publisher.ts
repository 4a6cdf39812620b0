import path from 'node:path';
import { confine } from '../../core/aliases.js';
import { MullionError } from '../../core/errors.js';
import { walkFiles } from '../../core/folders.js';
import type { Template } from '../files/template.js';
import type { Theme } from '../files/themes.js';
import type { ViewRoots } from '../files/view-roots.js';
import { type AssetFile, openAssetFile } from './asset-file.js';
import { type AssetDisk, AssetGraph, type AssetNode, reachableFrom } from './asset-graph.js';
import { AssetIndex, hasOriginal, type ServedAsset } from './asset-index.js';
import { ASSET_PATH, AssetUrls, IN_PACKAGE, ORIGINAL } from './asset-urls.js';
import type { Bundles } from './bundles.js';
import type { AssetEntry } from './entry.js';
import { PackageFiles } from './package-files.js';
import { ImportMaps } from './scripts/import-maps.js';
import { type ScriptCompiler, TYPESCRIPT } from './scripts/script-compiler.js';
import { type Vite, VITE_FOLDER } from './vite/vite.js';

/** What a publisher needs of a catalog. */
export interface PublisherHost {
  disk: AssetDisk;
  themes: { names(): string[]; allNames(): string[]; get(name: string): Theme };
  templates: { all(): Template[]; show(file: string): string; options: { warn(message: string): void } };
  site: {
    basePath: string;
    baseUrl: string | undefined;
    publicPaths: string[];
    bundles: Bundles;
    scripts: ScriptCompiler;
    roots: ViewRoots;
    vite: Vite | undefined;
  };
}

/**
 * The index that last answered for a package's file, by site. In debug each request has a publisher of its own, and a
 * package may have hundreds of files, all of which each of those would read again.
 */
const recentIndex = new WeakMap<object, AssetIndex>();

/**
 * Gives files URLs of the form `/_assets/<version>/<path>`, and finds them again from such a URL alone, so that any
 * instance can serve what another rendered.
 */
export class Publisher {
  private readonly files = new Map<string, AssetFile>();
  private readonly byTheme = new Map<Theme | undefined, ThemeAssets>();
  private readonly reported = new Set<AssetNode>();
  private readonly originalUrls = new Map<string, string>();
  private ownIndex: AssetIndex | undefined;
  private fullIndex: AssetIndex | undefined;
  private inPackages: PackageFiles | undefined;
  private importMaps: ImportMaps | undefined;

  constructor(private readonly host: PublisherHost) {}

  get packageFiles(): PackageFiles {
    return (this.inPackages ??= new PackageFiles(this.host.templates, this.host.site.bundles));
  }

  /** `entry` is a declared one, a path under `public/` or an `npm:` name. It throws if the entry cannot be served. */
  publish(entry: AssetEntry | string, theme: Theme | undefined): AssetNode {
    if (isInPackage(entry)) return this.publish(this.packageFiles.entryOf(entry), theme);
    const node = this.under(theme).urls.graph.load(typeof entry === 'string' ? { name: confine(entry) } : entry);
    const reached = [...reachableFrom(node, this.reported)];
    for (const each of reached) this.reportProblems(each);
    if (typeof entry !== 'string' && reached.some(({ file, home }) => file.compiled ?? home))
      this.host.site.bundles.reportIfLate(entry);
    return node;
  }

  /** As `publish`, but it also throws what a running site only warns of. */
  verify(entry: AssetEntry | string, theme: Theme | undefined): void {
    for (const { mistakes } of reachableFrom(this.publish(entry, theme), new Set()))
      for (const mistake of mistakes.values()) throw mistake;
  }

  urlsUnder(theme: Theme | undefined): AssetUrls {
    return this.under(theme).urls;
  }

  url(entry: AssetEntry | string, theme: Theme | undefined): string {
    const { urls, known } = this.under(theme);
    let url = known.get(entry);
    if (url === undefined) {
      if (isInPackage(entry)) return this.url(this.packageFiles.entryOf(entry), theme);
      const node = this.publish(entry, theme);
      // Kept under its plain spelling alone, since a name may come from a visitor.
      known.set(typeof entry === 'string' ? node.name : entry, (url = urls.url(node)));
      if (hasOriginal(node)) this.originalUrls.set(url, urls.url(node, ORIGINAL));
    }
    return url;
  }

  /** For a tag whose `integrity` is a hash of the file on disk. Only the URL of a file that is served rewritten changes. */
  originalUrl(url: string): string {
    return this.originalUrls.get(url) ?? url;
  }

  /** Whether the version in an asset's URL is one that a page would get today. */
  isCurrent(version: string): boolean {
    return this.index.isCurrent(version) || this.indexWithShipped.isCurrent(version);
  }

  /** What to serve for the version and the path in an asset's URL, if that is of a published file. */
  find(version: string, name: string): ServedAsset | undefined {
    if (version === VITE_FOLDER) return this.host.site.vite?.build?.files.get(name);
    if (name.startsWith(IN_PACKAGE)) {
      const recent = recentIndex.get(this.host.site)?.find(version, name);
      if (recent?.isExact) return recent;
      recentIndex.set(this.host.site, this.index);
    }
    const own = this.index.find(version, name);
    if (own?.isExact) return own;
    const shipped = this.indexWithShipped.find(version, name);
    return shipped?.isExact ? shipped : (own ?? shipped);
  }

  /**
   * Every asset that a page can link to under any theme, by its URL, with no need to render one. It leaves out
   * a broken entry, which fails the page that uses it.
   */
  all(): Map<string, ServedAsset> {
    this.packageFiles.declare();
    const checksIntegrity = this.host.templates
      .all()
      .some(({ content }) => typeof content !== 'number' && content.includes('integrity'));
    const { baseUrl, vite } = this.host.site;
    const built = Array.from(vite?.build?.files ?? [], ([name, asset]): [string, ServedAsset] => [
      `${baseUrl}${ASSET_PATH}${VITE_FOLDER}/${encodeURI(name)}`,
      asset,
    ]);
    return new Map([...this.indexWithShipped.all(checksIntegrity), ...built]);
  }

  /** Whether a file under `public/` is the source of a script, which is served only once it is compiled. */
  isSource(file: string): boolean {
    return TYPESCRIPT.test(file) && this.index.compiles(file);
  }

  private get index(): AssetIndex {
    return (this.ownIndex ??= this.indexOf(this.host.themes.names()));
  }

  /** Code may choose a shipped theme that the options do not name. Those are read only for a URL that needs them. */
  private get indexWithShipped(): AssetIndex {
    return (this.fullIndex ??= this.indexOf(this.host.themes.allNames()));
  }

  private indexOf(names: string[]): AssetIndex {
    const { themes, site, disk } = this.host;
    const chosen = names.map((name) => themes.get(name));
    for (const theme of chosen) {
      try {
        site.bundles.ofTheme(theme);
      } catch (error) {
        // That is reported to the pages of the theme, and to no other.
        if (!(error instanceof MullionError)) throw error;
      }
    }
    const urls = [undefined, ...chosen].map((theme) => this.under(theme).urls);
    return new AssetIndex(urls, site.bundles, disk);
  }

  private under(theme: Theme | undefined): ThemeAssets {
    let assets = this.byTheme.get(theme);
    if (assets === undefined) {
      const { disk, site, templates } = this.host;
      const show = (file: string): string => templates.show(file);
      const open = (file: string): AssetFile => {
        if (!this.files.has(file)) this.files.set(file, openAssetFile(file, show(file)));
        return this.files.get(file)!;
      };
      const folders = [...(theme?.folders ?? []).map((folder) => path.join(folder, 'public')), ...site.publicPaths];
      const importMaps = (): ImportMaps => (this.importMaps ??= new ImportMaps(this.pageSources()));
      const { basePath, scripts: compiler } = site;
      const { classFiles } = site.bundles;
      const graph = new AssetGraph({ disk, basePath, compiler, classFiles, importMaps, open, show }, folders);
      this.byTheme.set(theme, (assets = { urls: new AssetUrls(graph, site), known: new Map() }));
    }
    return assets;
  }

  /** The templates and the code that may write a page's head. */
  private pageSources(): string[] {
    const { site, themes, disk } = this.host;
    const themeFolders = themes.names().flatMap((name) => themes.get(name).folders);
    const folders = new Set([
      ...site.roots.modules.flatMap(({ views, layouts }) => [...views.places, ...layouts.space.places]),
      ...themeFolders.flatMap((folder) => [path.join(folder, 'views'), path.join(folder, 'widgets')]),
      ...['widgets', 'controllers', 'modules'].map((name) => path.join(site.basePath, name)),
    ]);
    return [
      ...[...folders].flatMap((folder) => [...walkFiles(folder, disk.list)].map((file) => path.join(folder, file))),
      ...[...disk.list(site.basePath).keys()].map((name) => path.join(site.basePath, name)),
    ].filter((file) => /\.(?:eta|ejs|html?|[cm]?[jt]s)$/.test(file));
  }

  private reportProblems({ file, targets, mistakes }: AssetNode): void {
    const { templates } = this.host;
    for (const { message } of mistakes.values()) templates.options.warn(message);
    if (file.problem !== undefined) templates.options.warn(file.problem);
    // A library's stylesheet often names a font or an image that was left out, and works all the same.
    for (const { path, role } of file.references) {
      if ((role === undefined || role === 'extra') && !targets.has(path) && !mistakes.has(path))
        templates.options.warn(`${templates.show(file.path)} refers to "${path}", which does not exist.`);
    }
  }
}

function isInPackage(entry: AssetEntry | string): entry is `npm:${string}` {
  return typeof entry === 'string' && entry.startsWith('npm:');
}

interface ThemeAssets {
  urls: AssetUrls;
  known: Map<AssetEntry | string, string>;
}
