import path from 'node:path';
import { defaultClass } from '../../core/class-files.js';
import { MullionError } from '../../core/errors.js';
import { loadModule, loadModuleSync } from '../../core/module-loader.js';
import type { Engine } from '../../view/engine.js';
import type { Theme } from '../../view/files/themes.js';
import type { SpaceTheme } from '../../view/files/view-space.js';
import { isClassless, listWidgetFiles } from './widget-files.js';
import type { WidgetType } from '../widget-type.js';
import type { WidgetTypes } from './widget-types.js';
import { Widget, type WidgetClass } from '../widget.js';

type Types = ReadonlyMap<string, WidgetType>;

/** The widgets in themes' own `widgets/` folders. */
export class ThemeWidgets {
  /** By file: the modules that are named as widgets, and hold none. */
  readonly strays = new Map<string, MullionError>();
  /** In debug each page has themes of its own, so their folders are listed again. */
  private readonly byTheme = new WeakMap<Theme, Types>();
  private readonly modules = new Map<string, Record<string, unknown>>();
  private readonly classTypes = new Map<string, WidgetType>();

  constructor(
    private readonly engine: Engine,
    private readonly types: WidgetTypes,
    /** Whether the site has a widget of this name without any theme. */
    private readonly isTaken: (name: string) => boolean,
  ) {}

  /** Imports a theme's classes, which may await at their top level. */
  async import(theme: Theme): Promise<void> {
    this.engine.preload(folderOf(theme));
    for (const file of this.filesOf(theme).values()) {
      if (!isClassless(file)) this.modules.set(file, await loadModule(file));
    }
  }

  /** The widget that a name means under a theme, if that is the theme's own or one of its parents'. */
  named(name: string, theme: Theme | undefined): WidgetType | undefined {
    return theme && (this.of(theme).get(name) ?? this.named(name, theme.parent));
  }

  /** The widgets that a theme has of its own. */
  of(theme: Theme): Types {
    let types = this.byTheme.get(theme);
    if (types === undefined) this.byTheme.set(theme, (types = this.load(theme)));
    return types;
  }

  filesOf(theme: Theme): Map<string, string> {
    return listWidgetFiles([folderOf(theme)], this.engine.debug ? undefined : this.engine.disk.list);
  }

  private load(theme: Theme): Types {
    // First, so that a class which extends one of a parent's finds that one's home.
    const inherited = theme.line.slice(1).map((parent) => this.of(parent));
    const homeOf = (name: string): SpaceTheme => ({
      folder: theme.folder,
      hidesAnother: this.isTaken(name) || inherited.some((types) => types.has(name)),
    });
    const types = new Map<string, WidgetType>();
    const classes: [name: string, file: string, Class: WidgetClass][] = [];
    for (const [name, file] of this.filesOf(theme)) {
      const Class = isClassless(file) ? undefined : this.classIn(file);
      if (isClassless(file)) types.set(name, this.types.classless(name, file, homeOf(name)));
      if (Class === undefined) continue;
      this.types.introduce(Class, { name, folder: path.dirname(file), file, theme: homeOf(name) });
      classes.push([name, file, Class]);
    }
    for (const [name, file, Class] of classes) {
      if (!this.classTypes.has(file)) this.classTypes.set(file, this.types.named(name, Class, homeOf(name)));
      types.set(name, this.classTypes.get(file)!);
    }
    return types;
  }

  private classIn(file: string): WidgetClass | undefined {
    if (!this.modules.has(file)) this.modules.set(file, loadModuleSync(file));
    try {
      return defaultClass(this.modules.get(file)!, Widget, file);
    } catch (error) {
      if (!(error instanceof MullionError)) throw error;
      this.strays.set(file, error);
      return undefined;
    }
  }
}

export function folderOf(theme: Theme): string {
  return path.join(theme.folder, 'widgets');
}
