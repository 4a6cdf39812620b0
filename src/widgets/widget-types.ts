import path from 'node:path';
import { toPath } from '../core/aliases.js';
import type { Engine } from '../view/engine.js';
import type { Props } from './props.js';
import { defaultViewOf, WidgetType } from './widget-type.js';
import { Widget, type WidgetClass } from './widget.js';

/** Where a class was found, which gives it its name, its views and its assets. */
export interface Home {
  name: string;
  folder: string;
  /** The default is `views` in the folder. */
  views?: string;
  file?: string;
}

/** Makes each widget's type, once. */
export class WidgetTypes {
  private readonly byClass = new WeakMap<WidgetClass, WidgetType>();
  private readonly homes = new WeakMap<WidgetClass, Home>();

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
  named(name: string, Class: WidgetClass): WidgetType {
    const type = this.ofClass(Class);
    if (type.name === name) return type;
    return new WidgetType(name, Class, this.engine.roots.space(`widgets/${name}`, []), type, this.defaults.get(name));
  }

  classless(name: string, file: string): WidgetType {
    const own = [path.join(path.dirname(file), 'views'), path.dirname(file)];
    const views = this.engine.roots.space(`widgets/${name}`, own, { path: `${defaultViewOf(name)}.eta`, file });
    return new WidgetType(name, undefined, views, undefined, this.defaults.get(name));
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
    const prefix = `widgets/${name}`;
    const assets = Object.hasOwn(Class, 'assets') ? Class.assets : undefined;
    const declaredBy = file === undefined ? `the widget ${name}` : templates.show(file);
    const assetFolder = assets?.file
      ? path.dirname(toPath(assets.file))
      : (folder ?? path.join(site.basePath, 'widgets'));
    const bundle = assets && site.bundles.declare(assets, { prefix, folder: assetFolder }, declaredBy);

    const Base = Object.getPrototypeOf(Class) as WidgetClass;
    const base = Base === Widget ? undefined : this.ofClass(Base);
    return new WidgetType(name, Class, roots.space(prefix, own), base, this.defaults.get(name), bundle);
  }
}
