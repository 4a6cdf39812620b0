import path from 'node:path';
import type TS from 'typescript';
import { IS_SOURCE } from '../../../core/package.js';
import { toPath } from '../../../core/aliases.js';
import { listClassFiles } from '../../../core/class-files.js';
import { walkFiles } from '../../../core/folders.js';
import { loadModule } from '../../../core/module-loader.js';
import type { Controller } from '../../../server/application/controller.js';
import type { ControllerType } from '../../../server/application/site.js';
import type { Source } from '../../../view/compiler/source.js';
import type { ViewModule } from '../../../view/files/view-module.js';
import { BUILT_IN_WIDGETS } from '../../../widgets/builtin/index.js';
import { isClassless, listWidgetFiles } from '../../../widgets/finding/widget-files.js';
import type { WidgetType } from '../../../widgets/widget-type.js';
import { Widget } from '../../../widgets/widget.js';
import { readSource } from '../load-failure.js';
import type { OpenSite } from '../load.js';
import { type Compiler, ENTRIES } from '../types/compiler.js';
import { describeRunning } from './running-classes.js';
import { type AnyClass, type SiteClass, SiteClasses } from './site-classes.js';

export interface ControllerOwner {
  kind: 'controller';
  type: ControllerType;
  class: SiteClass;
  /** Its `layout` before any action has run. */
  layout: string | boolean | undefined;
  /** Its `csrf` at that time. It is false if its code may turn the check off. */
  csrf: Controller['csrf'];
}

export interface WidgetOwner {
  kind: 'widget';
  type: WidgetType;
  class: SiteClass | undefined;
  /** The names that its views can read without being passed them. */
  locals: Set<string>;
}

/** A view's `this`. */
export type Owner = ControllerOwner | WidgetOwner;

/** A site's controllers and widgets. */
export class Owners {
  readonly controllers: ControllerOwner[] = [];
  /** The widgets that have a name at start-up, with the module that each belongs to. */
  readonly homes = new Map<WidgetType, ViewModule>();
  /** The files that TypeScript starts from. */
  readonly roots = [path.join(ENTRIES, IS_SOURCE ? 'index.ts' : 'index.d.ts')];
  /** Has the classes as they are written. */
  program: TS.Program | undefined;
  private readonly widgets = new Map<WidgetType, WidgetOwner>();
  private classes!: Pick<SiteClasses, 'of'>;

  /** Without a compiler, what the running classes show is all that is known of them. */
  static async load({ site, config, configFile }: OpenSite, compiler?: Compiler): Promise<Owners> {
    const owners = new Owners();
    const { app, renderer, routes } = site;
    const controllers = new Set([...routes.values()].map(({ controller }) => controller));
    const probes = new Map(
      [...controllers].map((type) => [type, type.create({ type, exchange: undefined, action: '' })]),
    );
    const files = new Map<AnyClass, string>();
    const addClass = async (file: string): Promise<void> => {
      // One that fails now was not loaded at start-up, because the configuration has another in its place.
      const exports = isClassless(file) ? undefined : await loadModule(file).catch(() => undefined);
      if (typeof exports?.default === 'function' && !files.has(exports.default as AnyClass))
        files.set(exports.default as AnyClass, file);
    };

    for (const views of renderer.engine.roots.modules.toReversed()) {
      const module = views.parent ? app.getModule(views.id) : app;
      const widgetFiles = listWidgetFiles(renderer.widgets.widgetsOf(views).folders);
      const others = views.parent ? [] : Object.keys({ ...BUILT_IN_WIDGETS, ...config.widgets });
      for (const name of [...widgetFiles.keys(), ...others])
        owners.homes.set(renderer.widgets.find(name, views), views);

      const classFiles = listClassFiles(toPath(app.getAlias(module.controllerPath), module.basePath));
      const controllerFiles = site.isViewsOnly ? [] : [...classFiles].filter(([name]) => name.endsWith('Controller'));
      for (const [, file] of [...controllerFiles, ...widgetFiles]) await addClass(file);
    }
    const { themeWidgets } = renderer.widgets;
    for (const theme of renderer.themes.inUse()) {
      for (const type of themeWidgets.of(theme).values()) owners.homes.set(type, renderer.root);
      for (const file of themeWidgets.filesOf(theme).values()) await addClass(file);
    }

    const builtIn = path.join(ENTRIES, 'widgets/builtin');
    const declared = [...walkFiles(builtIn)].filter((name) => name.endsWith('.ts'));
    owners.roots.push(
      ...files.values(),
      ...(configFile ? [configFile] : []),
      ...declared.map((name) => path.join(builtIn, name)),
    );
    const show = (file: string): string => renderer.engine.templates.show(file);
    const sourceOf = (Class: AnyClass): Source | undefined =>
      files.has(Class) ? readSource(files.get(Class)!, app.basePath) : undefined;
    const classes = compiler && new SiteClasses(compiler, files, owners.roots, show);
    owners.classes = classes ?? { of: (Class, role) => describeRunning(Class, role, sourceOf(Class)) };
    owners.program = classes?.program;
    for (const [type, { constructor, layout, csrf }] of probes) {
      const described = owners.classes.of(constructor as AnyClass, 'controller');
      const mayTurnOff = csrf === true && described.members.has('csrf');
      owners.controllers.push({ kind: 'controller', type, class: described, layout, csrf: !mayTurnOff && csrf });
    }
    return owners;
  }

  widget(type: WidgetType): WidgetOwner {
    let owner = this.widgets.get(type);
    if (owner === undefined) {
      const described = type.Class && this.classes.of(type.Class, 'widget');
      const locals = new Set(type.Class ? [...namesIn(new type.Class()), ...described!.members] : []).add('attributes');
      this.widgets.set(type, (owner = { kind: 'widget', type, class: described, locals }));
    }
    return owner;
  }
}

function namesIn(holder: object): string[] {
  const own = Object.getOwnPropertyNames(holder);
  return holder === Widget.prototype ? own : [...own, ...namesIn(Object.getPrototypeOf(holder) as object)];
}
