import { copyData } from '../core/plain-data.js';
import type { AssetMaker } from '../view/assets/asset-maker.js';
import type { Asset } from '../view/assets/types.js';
import type { Compiled } from '../view/compiler/compile.js';
import type { CallSite } from '../view/compiler/vocabulary.js';
import type { SearchPath } from '../view/files/search-path.js';
import type { ViewModule } from '../view/files/view-module.js';
import type { View } from '../view/files/view.js';
import { droppedAttribute } from './props/dropped-attributes.js';
import { WidgetsFromCode } from './from-code.js';
import { PropSorter } from './props/prop-sorter.js';
import type { Props } from './props/props.js';
import { ContentWatch } from './slots/content-watch.js';
import { SlotRules } from './slots/slot-rules.js';
import { type Stage, WidgetParts } from './widget-parts.js';
import type { Make } from './widget-maker.js';
import type { ThemedWidget, WidgetType } from './widget-type.js';

/** What one call in a template comes to under one theme and language, so that the next page need look nothing up. */
export class ResolvedWidget {
  /** The widget that the theme has in place of the one that was `named`. */
  readonly type: WidgetType;
  readonly sorter: PropSorter;
  readonly make: Make;
  readonly slotRules: SlotRules;
  readonly requiresSlots: boolean;
  readonly contentWatch: ContentWatch;
  /** Its default view and that view's code, from when it is known that this only prints values. */
  plain: { view: View; run: Compiled['run'] } | undefined;
  private readonly hasPlainDefaults: boolean;
  private parts: WidgetParts | undefined;
  private lastName: string | undefined;
  private lastView: View | undefined;
  private readonly rendered = new Set<View>();
  private unreplaced: ResolvedWidget | undefined;
  private widgetsFromCode: WidgetsFromCode | undefined;
  private assets: (readonly Asset[])[] | undefined;

  constructor(
    readonly named: WidgetType,
    readonly themed: ThemedWidget,
    readonly site: CallSite,
    readonly searchPath: SearchPath,
    readonly module: ViewModule,
  ) {
    const { type, defaults } = themed;
    this.sorter = new PropSorter(type.props, site, (name) => droppedAttribute(name, type, searchPath, module));
    const { first, keys } = this.sorter;
    this.type = type;
    const make = type.maker.forCall({ keys, isThemed: defaults !== undefined || (keys?.includes('skin') ?? true) });
    this.make = first === undefined ? make : (run, props) => make(run, first(run, props ?? {}));
    this.hasPlainDefaults = Object.values(defaults ?? {}).every((value) => typeof value !== 'object');
    this.slotRules = SlotRules.of(type, () => this.knownViews());
    this.requiresSlots = this.slotRules.required.length > 0;
    this.contentWatch = new ContentWatch(this, this.slotRules.declared !== undefined);
  }

  /** The same call with the widget that it names, where the theme has replaced that. */
  get original(): ResolvedWidget {
    const { named, site, searchPath, module } = this;
    return (this.unreplaced ??= new ResolvedWidget(named, named.themed, site, searchPath, module));
  }

  get fromCode(): WidgetsFromCode {
    return (this.widgetsFromCode ??= new WidgetsFromCode(this.site));
  }

  /** Its default view and those that it has rendered, each followed by the views that it overrides. */
  knownViews(): View[] {
    const own = this.type.lookUp(this.searchPath, undefined, this.module);
    return [...new Set([own, ...this.rendered])].flatMap((view) => view?.withOriginals() ?? []);
  }

  /** The site's and the theme's props, in a form that no widget can change for the next. */
  get defaults(): Props | undefined {
    return this.hasPlainDefaults ? this.themed.defaults : copyData(this.themed.defaults);
  }

  /** One of the widget's views, or its default view. */
  findView(name: string | undefined): View {
    if (this.lastView !== undefined && this.lastName === name) return this.lastView;
    const view = this.type.findView(this.searchPath, name, this.module);
    // A name that starts with "@" may be defined anew.
    if (!name?.startsWith('@')) {
      [this.lastName, this.lastView] = [name, view];
      this.rendered.add(view);
    }
    return view;
  }

  /** Called once its default view has run, and so is compiled. */
  learnAbout(view: View): void {
    const run = view.template.inline;
    if (run !== undefined && view.template.compiled.isPlain && !this.type.props?.hasGetters) this.plain = { view, run };
  }

  partsOn(page: Stage): WidgetParts {
    return (this.parts ??= WidgetParts.of(this.named, this.type, page));
  }

  /** The tags of each of its bundles. */
  assetsOn(page: { assetMaker: AssetMaker }): (readonly Asset[])[] {
    return (this.assets ??= declare(this.type, page.assetMaker));
  }
}

function declare({ bundles }: WidgetType, maker: AssetMaker): Asset[][] {
  return bundles.map((bundle) => maker.declared(bundle));
}
