import { awaitedLater, expectFailures, isThenable } from '../core/maybe-promise.js';
import { copyData, merge } from '../core/plain-data.js';
import { Html, type Origin, promisedHtml } from '../html/html.js';
import { toHtml } from '../html/output.js';
import { PageAssets } from '../view/assets/page-assets.js';
import type { Call } from '../view/call.js';
import { contextAt, type WidgetContext } from '../view/context.js';
import { expectData, expectName } from '../view/errors.js';
import type { ViewModule } from '../view/files/view-module.js';
import { type Data, Frame, type Scope } from '../view/frame.js';
import type { Page } from '../view/page.js';
import type { Place } from '../view/place.js';
import type { Opener } from '../view/region.js';
import { originOf, runView, whenJoined } from '../view/run.js';
import { errors } from './errors.js';
import { checkSkin, type Outfit } from './outfits.js';
import type { Props } from './props.js';
import type { WidgetType } from './widget-type.js';
import { type Placement, Widget } from './widget.js';

const NO_BODY = new Html('');

/** One use of a widget, from its props to its markup. It is also the scope of the widget's views. */
export class WidgetRun implements Placement, Opener, Scope {
  // Declared, not initialised, because class fields cost a call for each of the many widgets on a page.
  /** The widget that was asked for, and the one that the theme has in its place. */
  declare readonly named: WidgetType;
  declare readonly type: WidgetType;
  declare readonly call: Call;
  declare readonly place: Place;
  declare readonly module: ViewModule;
  declare readonly self: Widget;
  /** The widget itself, or a plain object if it has no class. */
  declare readonly props: object;
  declare content: Html;
  declare private filled: Record<string, Html | undefined> | undefined;

  /** Makes the widget, sets its props and calls `init`. */
  constructor(named: WidgetType, outfit: Outfit, call: Call, props: unknown) {
    const { type, defaults } = outfit;
    this.named = named;
    this.type = type;
    this.call = call;
    this.place = call.place.nest(type, call);
    this.module = call.frame.scope.module;
    this.content = NO_BODY;
    this.filled = undefined;
    this.place.render.tracer?.begin(this.place);
    try {
      expectData("A widget's props", props);
      const widget = (this.self = new (type.Class ?? Widget)());
      this.props = type.Class === undefined ? {} : widget;
      Widget.place(widget, this);
      // Copied, so that no widget can change them for the next.
      if (defaults !== undefined) this.assign(copyData(defaults));
      const skin = props?.skin ?? defaults?.skin;
      if (skin != null) this.wear(skin, outfit);
      if (props != null) this.assign(props);
      if (type.bundles.length > 0) this.registerAssets();
      const result: unknown = widget.init();
      if (isThenable(result)) {
        void awaitedLater(Promise.resolve(result));
        throw errors.MULLION_ASYNC_INIT(type.name);
      }
    } catch (error) {
      throw this.locate(error);
    }
  }

  get id(): string {
    return this.place.id;
  }

  set id(id: string) {
    this.place.explicitId = id == null ? undefined : String(id);
  }

  get page(): Page {
    return this.place.page;
  }

  get context(): WidgetContext {
    return contextAt(this.place);
  }

  get slots(): Record<string, Html | undefined> {
    return (this.filled ??= Object.create(null) as Record<string, Html>);
  }

  leftOpen(): Error {
    return this.locate(errors.MULLION_WIDGET_LEFT_OPEN(this.type.name));
  }

  /** Calls `run` as soon as the body is complete. */
  finish(content = NO_BODY): Html {
    if (content.waiting === null) return this.run(content);
    this.place.detached = true;
    return promisedHtml(
      content.waiting.then(() => this.run(content)),
      this.origin,
    );
  }

  render(name: string | undefined, data: object | undefined): Html | Promise<Html> {
    if (name !== undefined) expectName("A view's name", name);
    expectData("A view's data", data);
    const { render } = this.place;
    const view = this.type.findView(render.searchPath, name, this.module);
    // Called from one of its own views, it is a level deeper, so that endless recursion is caught.
    const place = render.out.frame?.scope === this ? render.out.place.nest(view, undefined) : this.place.part(view);
    const markup = runView(new Frame(view, (data == null ? this.props : merge(this.props, data)) as Data, this, place));
    return markup.waiting === null ? markup : whenJoined(markup, place);
  }

  renderInCaller(name: string, data: object | undefined): Html | Promise<Html> {
    const { view, data: all, scope, place } = this.call.frameFor(name, data, this.place);
    const { self, module, props } = scope;
    const markup = runView(new Frame(view, all, { self, module, props, content: this.content }, place));
    return markup.waiting === null ? markup : whenJoined(markup, place);
  }

  private wear(skin: unknown, { skins }: Outfit): void {
    expectName("A skin's name", skin);
    const props = skins.get(skin);
    const { theme, catalog } = this.place.render;
    if (props === undefined) checkSkin(skin, this.named.name, theme, catalog.themes);
    else this.assign(copyData(props));
  }

  private registerAssets(): void {
    const { place } = this;
    const { assetMaker } = place.render;
    for (const bundle of this.type.bundles) place.ledger.state(PageAssets).add(place, assetMaker.declared(bundle));
  }

  private assign(props: Props): void {
    if (this.type.props !== undefined) return this.type.props.assign(this.self, props);
    expectFailures(props);
    const own = this.props as Props;
    for (const name of Object.keys(props)) {
      if (name !== '__proto__' && (props[name] !== undefined || !(name in own))) own[name] = props[name];
    }
    if (own.id !== undefined) this.id = own.id as string;
  }

  private run(content: Html): Html {
    this.content = content;
    this.place.join();
    try {
      const result = this.self.run();
      const isPlain = result instanceof Html && result.parts === null;
      if (!isPlain) this.place.detached ||= isThenable(result);
      const markup = isPlain ? result : toHtml(result, this.origin);
      this.place.render.tracer?.end(this.place, markup);
      return markup;
    } catch (error) {
      throw this.locate(error);
    }
  }

  private get origin(): Origin {
    return originOf(this.place, (error) => this.locate(error));
  }

  private locate(error: unknown): Error {
    return this.call.locate(error, this.place);
  }
}
