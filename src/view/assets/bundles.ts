import { realpathSync } from 'node:fs';
import path from 'node:path';
import { type Aliases, confine, split, toPath } from '../../core/aliases.js';
import { MullionError } from '../../core/errors.js';
import { findInstalled } from '../../core/installed-package.js';
import { suggest } from '../../core/suggest.js';
import { isRouteValue, isWebPath, type RouteValue } from '../../core/url-values.js';
import type { Theme } from '../files/themes.js';
import { BUILT_IN_VIEWS } from '../files/view-roots.js';
import type { AssetEntry, AssetHome } from './entry.js';
import { errors } from './errors.js';
import type { Packages } from './scripts/packages.js';
import type { AssetBundle } from './types.js';

/** A bundle that has been checked, with its files as URLs or as entries to publish. */
export interface Bundle {
  css: (string | RouteValue | AssetEntry)[];
  js: (string | RouteValue | AssetEntry)[];
  depends: Bundle[];
  position: AssetBundle['position'];
  module: boolean | undefined;
  /** What a theme has in its place, on a page that runs from right to left. */
  rtl?: Bundle;
  /** Why a shipped theme's bundle is empty. */
  missing?: MullionError;
}

type ThemeBundle = AssetBundle & { rtl?: AssetBundle['css'] };

/** The bundle of the client script. */
export const CLIENT_BUNDLE = 'mullion';

export const BUNDLE_KEYS = ['file', 'css', 'js', 'depends', 'position', 'module'];
const IN_PACKAGE = /^npm:((?:@[\w.-]+\/)?\w[\w.-]*)\/(.+)$/;
const IS_URL = /^(?:[a-z][a-z\d+.-]+:|\/)/i;

/** Every bundle that a site declares. Only their files, and those under `public/`, can be served as assets. */
export class Bundles {
  /** Widgets' own source, which no asset may be. */
  readonly classFiles = new Set<string>();
  /** Each declared file, in the order of declaring. */
  readonly entries: AssetEntry[] = [];
  private readonly named: Map<string, AssetBundle>;
  private readonly declared = new WeakMap<AssetBundle, Bundle>();
  private readonly byTheme = new WeakMap<Theme, Bundle[]>();
  /** The theme whose bundles are being declared. */
  private declaring: Theme | undefined;
  private readonly byFileName = new Map<string, AssetEntry[]>();
  private onLateEntry: ((entry: AssetEntry) => void) | undefined;

  constructor(
    named: Record<string, AssetBundle>,
    private readonly aliases: Aliases,
    private readonly show: (file: string) => string,
    private readonly packages: Packages,
  ) {
    const client = { file: path.join(BUILT_IN_VIEWS, 'client/mullion.js'), js: ['mullion.js', 'libraries.js'] };
    const besideClient = (file: string): AssetBundle => ({ ...client, js: [file], depends: [CLIENT_BUNDLE] });
    const builtIn = {
      [CLIENT_BUNDLE]: client,
      'mullion-in-place': besideClient('in-place.js'),
      'mullion-grid': { ...besideClient('grid.js'), css: ['grid.css'] },
      'mullion-form-in-place': besideClient('form-in-place.js'),
    };
    this.named = new Map(Object.entries({ ...builtIn, ...named }));
    for (const name of this.named.keys()) this.get(name);
  }

  /** From now on, a file that is declared is known to this process alone, and `report` is told of it. */
  seal(report: (entry: AssetEntry) => void): void {
    this.onLateEntry = report;
  }

  /** Reports a late file under `public/` that turned out to need its declaration, as a compiled script does. */
  reportIfLate(entry: AssetEntry): void {
    if (entry.isLate && entry.home === undefined) this.onLateEntry?.(entry);
  }

  /** The entries whose path ends in this name. */
  entriesNamed(fileName: string): readonly AssetEntry[] {
    return this.byFileName.get(fileName) ?? [];
  }

  get(bundle: string | AssetBundle, trail: [AssetBundle, string][] = []): Bundle {
    const spec = typeof bundle === 'string' ? this.byName(bundle, trail.at(-1)?.[1]) : bundle;
    const known = this.declared.get(spec);
    if (known !== undefined) return known;
    const name = typeof bundle === 'string' ? bundle : undefined;
    const file = spec?.file === undefined ? undefined : toPath(spec.file);
    const where =
      file === undefined ? (name ? 'in the "bundles" option' : 'that has no name') : `in ${this.show(file)}`;
    const folder = file && path.dirname(file);
    const home = folder ? { prefix: `bundles/${name ?? path.basename(folder)}`, folder } : undefined;
    const made = this.declare(spec, home, `the bundle ${name ? `"${name}" ` : ''}${where}`, trail);
    this.declared.set(spec, made);
    return made;
  }

  /** The bundles of a theme's `theme.json`, after those of its parents. */
  ofTheme(theme: Theme): readonly Bundle[] {
    let bundles = this.byTheme.get(theme);
    if (bundles === undefined) {
      const { parent, settings } = theme;
      bundles = [...(parent ? this.ofTheme(parent) : [])];
      this.declaring = theme;
      try {
        for (const spec of settings.bundles as (string | ThemeBundle)[])
          bundles.push(this.unlessNotInstalled(theme, () => this.declareForTheme(spec, `the theme "${theme.name}"`)));
      } catch (error) {
        throw settings.locate(error, 'bundles');
      } finally {
        this.declaring = undefined;
      }
      this.byTheme.set(theme, bundles);
    }
    return bundles;
  }

  declare(
    spec: AssetBundle,
    home: AssetHome | undefined,
    declaredBy: string,
    trail: [AssetBundle, string][] = [],
  ): Bundle {
    check(spec, declaredBy);
    const loop = trail.findIndex(([other]) => other === spec);
    if (loop !== -1) throw errors.MULLION_BUNDLE_CYCLE([...trail.slice(loop).map(([, name]) => name), declaredBy]);
    const files = (names: AssetBundle['css'] = []): Bundle['css'] =>
      names.map((name) => (typeof name === 'string' ? this.file(name, home, declaredBy) : name));
    const depends = (spec.depends ?? []).map((other) => this.get(other, [...trail, [spec, declaredBy]]));
    return { css: files(spec.css), js: files(spec.js), depends, position: spec.position, module: spec.module };
  }

  /** A name such as `npm:bootstrap/dist/css/bootstrap.css`. The package may be a dependency of the site, or be `near`. */
  packageFile(written: string, near: string | undefined, declaredBy: string): AssetEntry {
    const [, name, inside] = IN_PACKAGE.exec(written) ?? [];
    if (name === undefined || inside === undefined)
      throw errors.MULLION_BAD_ASSET(`The asset "${written}"`, 'must name a package and a file: npm:package/file.css.');
    const folder =
      findInstalled(name, this.aliases.resolve('@app')) ?? (near && findInstalled(name, realpathSync(near)));
    if (!folder) throw errors.MULLION_PACKAGE_NOT_INSTALLED(name, declaredBy);
    // An import of the same file leads to its real path, and must get the same URL.
    const home = { prefix: `npm/${name}`, folder: this.packages.asSiteSpellsIt(realpathSync(folder)) };
    return this.entry(confine(inside, written), home, declaredBy);
  }

  /** A shipped theme's markup is of use without its package: the layout may link the same stylesheet from elsewhere. */
  private unlessNotInstalled(theme: Theme, declare: () => Bundle): Bundle {
    try {
      return declare();
    } catch (error) {
      if (!theme.isShipped || !(error instanceof MullionError) || error.code !== 'MULLION_PACKAGE_NOT_INSTALLED')
        throw error;
      return { ...this.declare({}, undefined, theme.name), missing: error };
    }
  }

  private declareForTheme(spec: string | ThemeBundle, declaredBy: string): Bundle {
    if (typeof spec === 'string') return this.declare({ depends: [spec] }, undefined, declaredBy);
    if (spec?.file !== undefined)
      throw errors.MULLION_BAD_ASSET(`The assets of ${declaredBy}`, 'take no "file". They are under public/.');
    check(spec, declaredBy, [...BUNDLE_KEYS, 'rtl']);
    const { rtl, ...usual } = spec;
    const bundle = this.declare(usual, undefined, declaredBy);
    return { ...bundle, rtl: rtl && this.declare({ ...usual, css: rtl }, undefined, declaredBy) };
  }

  private byName(name: string, wantedBy: string | undefined): AssetBundle {
    if (!this.named.has(name)) throw errors.MULLION_UNKNOWN_BUNDLE(name, wantedBy, suggest(name, this.named.keys()));
    return this.named.get(name)!;
  }

  private file(written: string, home: AssetHome | undefined, declaredBy: string): string | AssetEntry {
    if (written.startsWith('npm:'))
      return this.packageFile(written, this.declaring?.folder ?? home?.folder, declaredBy);
    if (IS_URL.test(written) || (isWebPath(written) && !this.aliases.has('@web'))) return written;
    if (written.startsWith('@')) {
      const [alias, rest] = split(written);
      const folder = this.aliases.resolve(alias);
      if (/^(?:[a-z][a-z\d+.-]+:)?\/\//i.test(folder)) return this.aliases.resolve(written);
      return this.file(confine(rest, written), { prefix: alias, folder }, declaredBy);
    }
    return this.entry(written, home, declaredBy);
  }

  private entry(written: string, home: AssetHome | undefined, declaredBy: string): AssetEntry {
    const name = confine(`${home?.prefix ?? ''}/${written}`, written);
    const fileName = path.posix.basename(name);
    const namesakes = this.entriesNamed(fileName);
    const known = namesakes.find((other) => other.name === name && other.home?.folder === home?.folder);
    if (known !== undefined) return known;
    const entry = { name, home, declaredBy, isLate: this.onLateEntry !== undefined };
    this.entries.push(entry);
    this.byFileName.set(fileName, [...namesakes, entry]);
    // Any instance can find a theme's files, by declaring them as this one did.
    if (home !== undefined && this.declaring === undefined) this.onLateEntry?.(entry);
    return entry;
  }
}

function check(spec: AssetBundle, declaredBy: string, keys = BUNDLE_KEYS): void {
  const refuse = (problem: string): Error => errors.MULLION_BAD_ASSET(`The assets of ${declaredBy}`, problem);
  if (typeof spec !== 'object' || spec === null) throw refuse('must be an object, such as { css: [...], js: [...] }.');
  for (const [key, value] of Object.entries(spec) as [string, unknown][]) {
    if (!keys.includes(key)) throw refuse(`have no key "${key}".${suggest(key, keys)}`);
    if (value === undefined || !['css', 'rtl', 'js', 'depends'].includes(key)) continue;
    const isItem = (item: unknown): boolean =>
      typeof item === 'string' || (key === 'depends' ? typeof item === 'object' : isRouteValue(item));
    if (!Array.isArray(value) || !value.every(isItem)) throw refuse(`must have a list of names as "${key}".`);
  }
}
