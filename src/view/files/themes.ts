import { readFileSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { errors as coreErrors } from '../../core/errors.js';
import { findSpelling } from '../../core/names.js';
import { SHIPPED_THEMES } from '../../core/package.js';
import { nearest, suggest } from '../../core/suggest.js';
import { decodeText } from '../../core/text-file.js';
import { errors } from '../errors.js';
import { Source } from '../compiler/source.js';
import type { Disk } from './disk.js';
import { ThemeFile } from './theme-file.js';
import { packagedParent } from './theme-folders.js';
import { mergeSettings, type Settings } from './theme-settings.js';

export class Theme {
  /** Itself, then its parents. */
  readonly line: readonly Theme[];
  /** Its own folder, then its parents'. */
  readonly folders: readonly string[];
  /** What `$page.settings` gives. */
  readonly pageSettings: Settings;

  constructor(
    readonly name: string,
    readonly folder: string,
    readonly settings: ThemeFile,
    readonly parent: Theme | undefined,
    siteSettings: Settings | undefined,
  ) {
    this.line = [this, ...(parent?.line ?? [])];
    this.folders = this.line.map((theme) => theme.folder);
    this.pageSettings = mergeSettings(parent?.pageSettings, settings.settings, siteSettings);
  }

  get isShipped(): boolean {
    return path.dirname(this.folder) === SHIPPED_THEMES;
  }
}

/** What a site's options say of its themes. */
export interface ThemeOptions {
  basePath: string;
  /** The folder that has a folder for each of its themes. */
  themePath: string;
  /** Themes that live outside `themes/`, by name. */
  themePaths: Record<string, string>;
  themeSettings: ReadonlyMap<string, Settings>;
  /** The theme of a page that chooses none. */
  usualTheme: string | undefined;
}

/**
 * The themes of a site. A name is only ever looked up among them, never made into a path.
 *
 * A theme that Mullion ships is one of the site's only if the options name it. Code may still `get` it, and a theme may
 * extend it, but it is not listed.
 */
export class Themes {
  private readonly folders: Map<string, string>;
  private readonly shipped: Map<string, string>;
  /** By name and folder, since a theme may extend the shipped one of its own name. */
  private readonly loaded = new Map<string, Theme>();
  private readonly byName = new Map<string, Theme>();

  constructor(
    private readonly disk: Disk,
    private readonly options: ThemeOptions,
    private readonly show: (file: string) => string,
  ) {
    const { themePath, themePaths, themeSettings, usualTheme } = options;
    this.shipped = this.foldersIn(SHIPPED_THEMES);
    this.folders = new Map([...Object.entries(themePaths), ...this.foldersIn(themePath)]);
    for (const name of [...(usualTheme === undefined ? [] : [usualTheme]), ...themeSettings.keys()]) {
      const folder = this.has(name) ? undefined : this.shipped.get(name);
      if (folder !== undefined) this.folders.set(name, folder);
    }
  }

  names(): string[] {
    return [...this.folders.keys()];
  }

  /** Every name that `get` takes: the site's themes, then the rest of those that Mullion ships. */
  allNames(): string[] {
    return [...new Set([...this.names(), ...this.shipped.keys()])];
  }

  has(name: string): boolean {
    return findSpelling(name, this.folders) !== undefined;
  }

  /**
   * Whether a `theme` function may choose this name. A site whose themes owe nothing to the shipped ones is not offered
   * those, since its function may well answer `basic` to mean no theme.
   */
  offers(name: string): boolean {
    if (this.has(name)) return true;
    return this.shipped.has(name) && (this.folders.size === 0 || this.inUse().some(({ isShipped }) => isShipped));
  }

  /** The folder of each theme, whether or not its `theme.json` can be read. */
  paths(): string[] {
    return [...this.folders.values()];
  }

  /** The site's themes and all that they extend, each after its parent. */
  inUse(): Theme[] {
    return [...new Set(this.names().flatMap((name) => this.get(name).line.toReversed()))];
  }

  get(asked: string): Theme {
    let theme = this.byName.get(asked);
    if (theme === undefined) {
      const name = findSpelling(asked, this.folders) ?? asked;
      const folder = this.folders.get(name) ?? this.shipped.get(name);
      if (folder === undefined) throw errors.MULLION_UNKNOWN_THEME(name, this.hint(String(name), this.names()));
      this.byName.set(asked, (theme = this.load({ name, folder }, [])));
    }
    return theme;
  }

  /** Refuses settings for a theme that the site does not have. */
  checkSettings(): void {
    for (const name of this.options.themeSettings.keys()) {
      const names = this.inUse().map((theme) => theme.name);
      if (!this.has(name) && !names.includes(name))
        throw coreErrors.MULLION_BAD_OPTION(`themeSettings.${name}`, `names no theme.${this.hint(name, names)}`);
    }
  }

  private foldersIn(parent: string): Map<string, string> {
    const names = [...this.disk.list(parent)].filter(([name, kind]) => kind === 'folder' && !name.startsWith('.'));
    return new Map(names.map(([name]) => [name, path.join(parent, name)]));
  }

  private hint(name: string, own: string[]): string {
    const shipped = nearest(name, this.shipped.keys());
    return suggest(name, shipped === undefined ? own : [...own, shipped]);
  }

  private load(home: Home, heirs: Home[]): Theme {
    const { name, folder } = home;
    const known = this.loaded.get(`${name}\0${folder}`);
    if (known !== undefined) return known;
    const file = path.join(folder, 'theme.json');
    const text = this.disk.has(folder, 'theme.json') ? decodeText(readFileSync(file), this.show(file)) : '';
    const settings = new ThemeFile(new Source(file, this.show(file), text));
    const parent = this.parentOf(settings, [...heirs, home]);
    const { themeSettings } = this.options;
    const siteSettings = themeSettings.get(findSpelling(name, themeSettings) ?? name);
    const theme = new Theme(name, folder, settings, parent, siteSettings);
    this.loaded.set(`${name}\0${folder}`, theme);
    return theme;
  }

  private parentOf(settings: ThemeFile, line: Home[]): Theme | undefined {
    const given = settings.values.extends;
    if (given == null) return undefined;
    const refuse = (error: Error): Error => settings.locate(error, 'extends');
    if (typeof given !== 'string') throw refuse(errors.MULLION_BAD_THEME('"extends" must be the name of one theme.'));
    const names = line.map(({ name }) => name);
    const name = findSpelling(given, this.folders) ?? given;
    const isInLine = (home: Home): boolean => line.some(({ folder }) => folder === home.folder);
    const homes = [this.folders.get(name), this.shipped.get(name)].flatMap((folder) =>
      folder ? { name, folder } : [],
    );
    const home = homes.find((each) => !isInLine(each)) ?? homes[0] ?? this.packaged(name, line.at(-1)!);
    if (home === undefined) {
      const others = this.names().filter((other) => !names.includes(other));
      throw refuse(errors.MULLION_UNKNOWN_THEME(name, this.hint(name, others)));
    }
    if (!isInLine(home)) return this.load(home, line);
    const start = line.findIndex(({ folder }) => folder === home.folder);
    throw refuse(errors.MULLION_THEME_CYCLE([...names.slice(start), home.name]));
  }

  /** A package keeps the name that the `themes` option gives it, so that the site's settings for it apply. */
  private packaged(name: string, heir: Home): Home | undefined {
    const folder = packagedParent(name, heir.folder, this.options.basePath);
    if (folder === undefined) return undefined;
    const named = [...this.folders, ...this.shipped].find(([, other]) => realpathSync(other) === realpathSync(folder));
    return named === undefined ? { name, folder } : { name: named[0], folder: named[1] };
  }
}

interface Home {
  name: string;
  folder: string;
}
