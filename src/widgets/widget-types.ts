import path from 'node:path';
import { toPath } from '../core/aliases.js';
import type { Engine } from '../view/engine.js';
import type { Props } from './props.js';
import { defaultViewOf, WidgetType } from './widget-type.js';
import { Widget, type WidgetClass } from './widget.js';

/** Makes each widget's type, once. */
export class WidgetTypes {
  private readonly byClass = new WeakMap<WidgetClass, WidgetType>();
  private readonly homes = new WeakMap<WidgetClass, { name: string; folder: string }>();

  constructor(
    private readonly engine: Engine,
    private readonly defaults: ReadonlyMap<string, Props>,
  ) {}

  /** Notes where a class was first found. That gives it its name and its views when it is passed, or extended. */
  introduce(Class: WidgetClass, name: string, folder: string): void {
    if (!this.homes.has(Class)) this.homes.set(Class, { name, folder });
  }

  ofClass(Class: WidgetClass): WidgetType {
    let type = this.byClass.get(Class);
    if (type === undefined) {
      const home = this.homes.get(Class);
      const file = Object.hasOwn(Class, 'file') ? Class.file : undefined;
      const folder = file === undefined ? home?.folder : path.dirname(toPath(file));
      const Base = Object.getPrototypeOf(Class) as WidgetClass;
      const own = folder === undefined ? [] : [path.join(folder, 'views')];
      for (const views of own) this.engine.preload(views);
      type = this.make(home?.name ?? Class.name, Class, own, Base === Widget ? undefined : this.ofClass(Base));
      this.byClass.set(Class, type);
    }
    return type;
  }

  /** A class under a name. Under a second name, it keeps the views that it has under its first. */
  named(name: string, Class: WidgetClass): WidgetType {
    const type = this.ofClass(Class);
    return type.name === name ? type : this.make(name, Class, [], type);
  }

  classless(name: string, file: string): WidgetType {
    const own = [path.join(path.dirname(file), 'views'), path.dirname(file)];
    const views = this.engine.roots.space(`widgets/${name}`, own, { path: `${defaultViewOf(name)}.eta`, file });
    return new WidgetType(name, undefined, views, undefined, this.defaults.get(name));
  }

  private make(name: string, Class: WidgetClass, own: string[], base: WidgetType | undefined): WidgetType {
    return new WidgetType(name, Class, this.engine.roots.space(`widgets/${name}`, own), base, this.defaults.get(name));
  }
}
