import path from 'node:path';
import { kebabCase } from '../core/names.js';
import type { Bundle } from '../view/assets/bundles.js';
import type { SearchPath } from '../view/files/search-path.js';
import type { ViewModule } from '../view/files/view-module.js';
import type { ViewSpace } from '../view/files/view-space.js';
import type { View } from '../view/files/view.js';
import { MergedProps } from './props/merged-props.js';
import { PropNames, type Props } from './props/props.js';
import { WidgetMaker } from './widget-maker.js';
import { Widget, type WidgetClass } from './widget.js';

/** `shop/MaskedInput` gives `masked-input`. */
export function defaultViewOf(name: string): string {
  return kebabCase(path.posix.basename(name));
}

/** A widget as one theme has it. */
export interface ThemedWidget {
  /** Another widget, if the theme replaces this one. */
  type: WidgetType;
  /** The site's defaults, then the theme's. Only a `WidgetMaker` can read the value of a prop that merges. */
  defaults: Props | undefined;
  skins: ReadonlyMap<string, Props>;
}

/** All that is decided once about a widget: its name, its props and where its views are. */
export class WidgetType {
  readonly kind = 'widget';
  /** Undefined for a widget that has no class, and so takes any prop. */
  readonly props: PropNames | undefined;
  readonly merged: MergedProps;
  readonly maker: WidgetMaker;
  /** How it is used without a theme. */
  readonly themed: ThemedWidget;
  /** Its own assets, after those of the widgets that it extends. */
  readonly bundles: readonly Bundle[];
  private readonly defaultView: string;

  constructor(
    readonly name: string,
    readonly Class: WidgetClass | undefined,
    readonly views: ViewSpace,
    /** The widget that it extends, whose views it inherits. */
    readonly base: WidgetType | undefined,
    /** From the site's `widgetDefaults`. */
    defaults: Props | undefined,
    bundle?: Bundle,
  ) {
    this.props = Class && new PropNames(name, Class);
    this.themed = { type: this, defaults, skins: new Map() };
    this.bundles = [...(base?.bundles ?? []), ...(bundle ? [bundle] : [])];
    this.merged = new MergedProps(Class);
    this.maker = new WidgetMaker(Class, this.props, this.merged, this.bundles.length > 0);
    this.defaultView = defaultViewOf(name);
    for (const prop of Object.keys(defaults ?? {})) this.props?.check(prop);
  }

  /** Whether it keeps `Widget.run`, which renders its default view and nothing else. */
  get hasDefaultRun(): boolean {
    return this.Class === undefined || this.Class.prototype.run === Widget.prototype.run;
  }

  /** One of its views, or its default view. */
  findView(searchPath: SearchPath, name: string | undefined, module: ViewModule): View {
    return this.lookUp(searchPath, name, module) ?? searchPath.find(name ?? this.defaultView, this.views.root, module);
  }

  lookUp(searchPath: SearchPath, name: string | undefined, module: ViewModule): View | undefined {
    return (
      searchPath.lookUp(name ?? this.defaultView, this.views.root, module) ??
      this.base?.lookUp(searchPath, name, module)
    );
  }
}
