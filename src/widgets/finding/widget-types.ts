import path from 'node:path';
import { toPath } from '../../core/aliases.js';
import { listFolder } from '../../core/folders.js';
import type { AssetHome } from '../../view/assets/entry.js';
import type { Engine } from '../../view/engine.js';
import type { SpaceTheme } from '../../view/files/view-space.js';
import { PropNames, type Props } from '../props/props.js';
import { defaultViewOf, WidgetType } from '../widget-type.js';
import { Widget, type WidgetClass } from '../widget.js';

/** Where a class was found, which gives it its name, its views and its assets. */
export interface Home {
  name: string;
  folder: string;
  /** The default is `views` in the folder. */
  views?: string;
  file?: string;
  theme?: SpaceTheme;
}

/** Makes each widget's type, once. */
export class WidgetTypes {
  private readonly byClass = new WeakMap<WidgetClass, WidgetType>();
  private readonly homes = new WeakMap<WidgetClass, Home>();
  private readonly byTemplate = new Map<string, WidgetType>();

  constructor(
    private readonly engine: Engine,
    private readonly defaults: ReadonlyMap<string, Props>,
  ) {}

  /** Notes where a class was first found, for when it is passed, extended or given a second name. */
  introduce(Class: WidgetClass, home: Home): void {
    if (!this.homes.has(Class)) this.homes.set(Class, home);
  }

  isKnown(Class: WidgetClass): boolean {
    return this.homes.has(Class);
  }

  ofClass(Class: WidgetClass): WidgetType {
    let type = this.byClass.get(Class);
    if (type === undefined) this.byClass.set(Class, (type = this.make(Class)));
    return type;
  }

  /** A class under a name. Under a second name, it keeps the views and assets that it has under its first. */
  named(name: string, Class: WidgetClass, theme?: SpaceTheme): WidgetType {
    const type = this.ofClass(Class);
    if (type.name === name) return type;
    const views = this.engine.roots.space(`widgets/${name}`, [], undefined, theme);
    return new WidgetType(name, Class, views, type, this.defaultsFor(name, Class, theme));
  }

  /** `Badge.css`, and `Badge.client.js` or `Badge.client.ts`, beside `Badge.eta` are its assets. */
  classless(name: string, file: string, theme?: SpaceTheme): WidgetType {
    const { roots, site, templates, debug, disk } = this.engine;
    const { dir: folder, name: stem } = path.parse(file);
    const beside = debug ? listFolder(folder) : disk.list(folder);
    const firstOf = (...ends: string[]): string[] =>
      ends
        .map((end) => stem + end)
        .filter((each) => beside.get(each) === 'file')
        .slice(0, 1);
    const [css, js] = [firstOf('.css'), firstOf('.client.js', '.client.ts')];
    const key = JSON.stringify([name, file, css, js, theme]);
    let type = this.byTemplate.get(key);
    if (type === undefined) {
      const loose = { path: `${defaultViewOf(name)}.eta`, file };
      const views = roots.space(`widgets/${name}`, [path.join(folder, 'views'), folder], loose, theme);
      const home = { ...assetHome(name, folder, theme), isUnlisted: true };
      const bundle =
        [...css, ...js].length > 0 ? site.bundles.declare({ css, js }, home, templates.show(file)) : undefined;
      this.byTemplate.set(
        key,
        (type = new WidgetType(name, undefined, views, undefined, this.defaults.get(name), bundle)),
      );
    }
    return type;
  }

  /** In debug, the assets of a widget without a class may have come or gone since its type was made. */
  current(type: WidgetType): WidgetType {
    const { loose, theme } = type.views;
    return this.engine.debug && loose !== undefined ? this.classless(type.name, loose.file, theme) : type;
  }

  /** The site's defaults are meant for its own widget. A theme's widget that hides it takes those that fit. */
  private defaultsFor(name: string, Class: WidgetClass, theme: SpaceTheme | undefined): Props | undefined {
    const defaults = this.defaults.get(name);
    if (defaults === undefined || !theme?.hidesAnother) return defaults;
    const props = new PropNames(name, Class);
    return Object.fromEntries(Object.entries(defaults).filter(([prop]) => props.has(prop)));
  }

  private make(Class: WidgetClass): WidgetType {
    const { roots, site, templates } = this.engine;
    const home = this.homes.get(Class);
    const name = home?.name ?? Class.name;
    const stated = Object.hasOwn(Class, 'file') && Class.file ? toPath(Class.file) : undefined;
    const folder = stated === undefined ? home?.folder : path.dirname(stated);
    const own = folder === undefined ? [] : [home?.views ?? path.join(folder, 'views')];
    for (const views of own) this.engine.preload(views);

    const file = stated ?? home?.file;
    if (file !== undefined) site.bundles.classFiles.add(file);
    const theme = home?.theme;
    const assets = Object.hasOwn(Class, 'assets') ? Class.assets : undefined;
    const declaredBy = file === undefined ? `the widget ${name}` : templates.show(file);
    const assetFolder = assets?.file ? path.dirname(toPath(assets.file)) : (folder ?? site.widgetPath);
    const bundle = assets && site.bundles.declare(assets, assetHome(name, assetFolder, theme), declaredBy);

    const Base = Object.getPrototypeOf(Class) as WidgetClass;
    const base = Base === Widget ? undefined : this.ofClass(Base);
    const views = roots.space(`widgets/${name}`, own, undefined, theme);
    return new WidgetType(name, Class, views, base, this.defaultsFor(name, Class, theme), bundle);
  }
}

function assetHome(name: string, folder: string, theme: SpaceTheme | undefined): AssetHome {
  const lastOverrider = theme?.hidesAnother ? path.join(theme.folder, 'public') : undefined;
  return { prefix: `widgets/${name}`, folder, lastOverrider };
}
