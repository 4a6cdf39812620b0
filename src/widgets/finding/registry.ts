import path from 'node:path';
import { defaultClass, extendsClass } from '../../core/class-files.js';
import { errors as coreErrors } from '../../core/errors.js';
import { loadModule, loadModuleSync } from '../../core/module-loader.js';
import { nearest, suggest } from '../../core/suggest.js';
import type { Engine } from '../../view/engine.js';
import { describeType, errors as viewErrors } from '../../view/errors.js';
import type { Theme } from '../../view/files/themes.js';
import type { ViewModule } from '../../view/files/view-module.js';
import { BUILT_IN_VIEWS } from '../../view/files/view-roots.js';
import { BUILT_IN_WIDGETS } from '../builtin/index.js';
import { errors } from '../errors.js';
import { ThemeWidgets } from './theme-widgets.js';
import { ThemedWidgets } from './themed-widgets.js';
import type { Props } from '../props/props.js';
import { isClassless, listWidgetFiles } from './widget-files.js';
import type { WidgetType } from '../widget-type.js';
import { WidgetTypes } from './widget-types.js';
import { Widget, type WidgetClass } from '../widget.js';

export interface WidgetOptions {
  /** Widgets by name, beside those in `widgets/`. */
  widgets?: Record<string, WidgetClass>;
  /** Props for every use of a widget, by its name. */
  widgetDefaults?: Record<string, Props>;
}

/** A module's `widgets/` folders, and the widgets that were found in them. */
interface ModuleWidgets {
  folders: string[];
  types: Map<string, WidgetType>;
}

/** Finds a site's widgets, by name or by class. */
export class WidgetRegistry {
  private readonly modules = new Map<ViewModule, ModuleWidgets>();
  private readonly byAlias = new Map<string, WidgetType>();
  private readonly types: WidgetTypes;
  readonly themeWidgets: ThemeWidgets;
  readonly themedWidgets = new ThemedWidgets(
    (name, theme) => this.find(name, this.engine.roots.application, theme),
    (name, theme) => this.themeWidgets.named(name, theme),
  );

  constructor(
    private readonly engine: Engine,
    private readonly options: WidgetOptions,
  ) {
    this.types = new WidgetTypes(engine, new Map(Object.entries(options.widgetDefaults ?? {})));
    const isTaken = (name: string): boolean => [...this.modules.values()].some(({ types }) => types.has(name));
    this.themeWidgets = new ThemeWidgets(engine, this.types, isTaken);
  }

  /** Loads the widgets of the application or a module. */
  async load(module: ViewModule, folders: string[]): Promise<void> {
    const moduleWidgets: ModuleWidgets = { folders, types: new Map() };
    const classes = new Map<string, WidgetClass>();
    for (const [name, Class] of Object.entries(module.parent ? {} : BUILT_IN_WIDGETS)) {
      const folder = path.join(BUILT_IN_VIEWS, 'widgets', name);
      this.types.introduce(Class, { name, folder, views: folder });
      classes.set(name, Class);
    }
    for (const folder of folders) this.engine.preload(folder);
    // A module's widget whose name is taken has a longer one too, so that defaults and overrides tell the two apart.
    const taken = new Set(module.parent ? namesIn([...this.modules.values()]) : []);
    const longer = new Map<string, string>();
    for (const [short, file] of listWidgetFiles(folders, this.engine.disk.list)) {
      const name = taken.has(short) ? `modules/${module.id}/${short}` : short;
      if (name !== short) longer.set(short, name);
      classes.delete(name);
      if (isClassless(file)) moduleWidgets.types.set(name, this.types.classless(name, file));
      else classes.set(name, this.classIn(await loadModule(file), name, file));
    }
    for (const [name, Class] of Object.entries(module.parent ? {} : (this.options.widgets ?? {}))) {
      if (!extendsClass(Class, Widget)) {
        throw coreErrors.MULLION_BAD_OPTION(`widgets.${name}`, 'must be a class that extends Widget.');
      }
      this.types.introduce(Class, { name, folder: folders[0]! });
      classes.set(name, Class);
    }
    // Only now, so that a class which extends another finds that one's home.
    for (const [name, Class] of classes) moduleWidgets.types.set(name, this.types.named(name, Class));
    for (const [short, name] of longer) moduleWidgets.types.set(short, moduleWidgets.types.get(name)!);
    this.modules.set(module, moduleWidgets);
  }

  /** Checks what the options and the themes say about widgets, once all are loaded. */
  check(): void {
    const modules = [...this.modules.values()];
    const themes = this.engine.catalog.themes.inUse();
    const names = [...namesIn(modules), ...this.namesInThemes(themes)];
    // A name that is near no other may belong to a widget that is only ever passed by class.
    const isSlip = (name: string): boolean => !names.includes(name) && nearest(name, names) !== undefined;
    for (const name of Object.keys(this.options.widgetDefaults ?? {}).filter(isSlip)) {
      throw coreErrors.MULLION_BAD_OPTION(`widgetDefaults.${name}`, `names no widget.${suggest(name, names)}`);
    }
    for (const theme of themes) {
      for (const [section, name] of this.themedWidgets.namesIn(theme)) {
        if (isSlip(name))
          throw theme.settings.locate(errors.MULLION_UNKNOWN_WIDGET(name, suggest(name, names)), section, name);
        const type = this.themeWidgets.named(name, theme) ?? modules.map(({ types }) => types.get(name)).find(Boolean);
        if (type !== undefined) this.themedWidgets.of(type, theme);
      }
    }
  }

  /** A name is looked for in the module and those round it, then in the theme and its parents, then in the site. */
  find(widget: unknown, module: ViewModule, theme?: Theme): WidgetType {
    if (typeof widget === 'string') return this.named(widget, module, theme) ?? this.search(widget, module, theme);
    if (extendsClass(widget, Widget)) {
      const type = this.types.ofClass(widget);
      // The `widgets` option swaps a class everywhere, also where it is passed rather than named.
      return Object.hasOwn(this.options.widgets ?? {}, type.name) && this.types.isKnown(widget) && !type.views.theme
        ? this.find(type.name, module)
        : type;
    }
    throw viewErrors.MULLION_BAD_ARGUMENT('A widget', 'a name, or a class that extends Widget', describeType(widget));
  }

  /** A name by which a widget can be found again, if it has one. */
  nameOf(widget: unknown, module: ViewModule, theme?: Theme): string | undefined {
    const type = this.find(widget, module, theme);
    return typeof widget === 'string' ? widget : this.named(type.name, module, theme) === type ? type.name : undefined;
  }

  /** The widgets that the application or a module has of its own, and the folders that it keeps them in. */
  widgetsOf(module: ViewModule): Readonly<ModuleWidgets> {
    return this.modules.get(module)!;
  }

  private named(name: string, module: ViewModule, theme?: Theme): WidgetType | undefined {
    const own = this.modules.get(module)?.types.get(name);
    const type = own && this.types.current(own);
    if (module.parent === undefined) return this.themeWidgets.named(name, theme) ?? type;
    return type ?? this.named(name, module.parent, theme);
  }

  private namesInThemes(themes: readonly Theme[]): string[] {
    return themes.flatMap((theme) => [...this.themeWidgets.of(theme).keys()]);
  }

  private search(name: string, module: ViewModule, theme: Theme | undefined): WidgetType {
    if (name.startsWith('@')) return this.types.current(this.byAlias.get(name) ?? this.follow(name));
    const modules: ModuleWidgets[] = [];
    for (let next: ViewModule | undefined = module; next; next = next.parent) modules.push(this.modules.get(next)!);
    for (const { folders, types } of this.engine.debug ? modules : []) {
      const file = listWidgetFiles(folders).get(name);
      if (file !== undefined) types.set(name, this.loadNow(name, file));
    }
    const type = this.named(name, module);
    if (type !== undefined) return type;
    const owner = this.engine.catalog.themes.inUse().find((each) => this.themeWidgets.of(each).has(name));
    const names = [...namesIn(modules), ...this.namesInThemes(theme?.line ?? [])];
    const hint = owner ? ` It exists only under the theme "${owner.name}" and its children.` : suggest(name, names);
    throw errors.MULLION_UNKNOWN_WIDGET(name, hint);
  }

  /** A widget named by an alias is loaded on first use, since nothing says beforehand which files are widgets. */
  private follow(alias: string): WidgetType {
    const { dir, base: name } = path.parse(this.engine.roots.aliases.resolve(alias));
    const files = listWidgetFiles([dir]);
    const file = files.get(name);
    if (file === undefined) throw errors.MULLION_UNKNOWN_WIDGET(alias, suggest(name, files.keys()) || ` Check ${dir}.`);
    const type = this.loadNow(name, file);
    this.byAlias.set(alias, type);
    return type;
  }

  private loadNow(name: string, file: string): WidgetType {
    if (isClassless(file)) return this.types.classless(name, file);
    return this.types.ofClass(this.classIn(loadModuleSync(file), name, file));
  }

  private classIn(module: Record<string, unknown>, name: string, file: string): WidgetClass {
    const Class = defaultClass(module, Widget, file);
    this.types.introduce(Class, { name, folder: path.dirname(file), file });
    return Class;
  }
}

function namesIn(modules: ModuleWidgets[]): string[] {
  return modules.flatMap(({ types }) => [...types.keys()]);
}
