import { copyData } from '../core/plain-data.js';
import type { CallSite } from '../view/compiler/vocabulary.js';
import type { SearchPath } from '../view/files/search-path.js';
import type { ViewModule } from '../view/files/view-module.js';
import type { View } from '../view/files/view.js';
import type { Assign, Props } from './props.js';
import type { ThemedWidget, WidgetType } from './widget-type.js';

/** What one call in a template comes to under one theme and language, so that the next page need look nothing up. */
export class ResolvedWidget {
  /** The widget that the theme has in place of the one that was `named`. */
  readonly type: WidgetType;
  /** Copies the call's props onto a widget that has a class. */
  readonly assign: Assign | undefined;
  /** Whether the call or the defaults can name a skin. */
  readonly mayHaveSkin: boolean;
  private readonly hasPlainDefaults: boolean;
  private defaultView: View | undefined;

  constructor(
    readonly named: WidgetType,
    readonly themed: ThemedWidget,
    readonly site: CallSite,
    readonly searchPath: SearchPath,
    readonly module: ViewModule,
  ) {
    const { type, defaults = {} } = themed;
    const { keys } = site;
    this.type = type;
    this.assign = keys === undefined ? type.props?.assign : type.props?.assignerFor(keys);
    this.mayHaveSkin = keys === undefined || keys.includes('skin') || 'skin' in defaults;
    this.hasPlainDefaults = Object.values(defaults).every((value) => typeof value !== 'object');
  }

  /** The site's and the theme's props, in a form that no widget can change for the next. */
  get defaults(): Props | undefined {
    return this.hasPlainDefaults ? this.themed.defaults : copyData(this.themed.defaults);
  }

  /** One of the widget's views, or its default view. */
  findView(name: string | undefined): View {
    if (name !== undefined) return this.type.findView(this.searchPath, name, this.module);
    return (this.defaultView ??= this.type.findView(this.searchPath, name, this.module));
  }
}
