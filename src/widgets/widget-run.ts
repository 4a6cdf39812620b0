import { awaitedLater, ignoreRejections, isThenable } from '../core/maybe-promise.js';
import { copyData, merge } from '../core/plain-data.js';
import { ViewOutput } from '../html/bytes/view-output.js';
import { Html, type Origin, promisedHtml } from '../html/html.js';
import { EMPTY, toHtml } from '../html/output.js';
import { PageAssets } from '../view/assets/page-assets.js';
import { includedFrame } from '../view/directives/call.js';
import { contextAt, type WidgetContext } from '../view/page/context.js';
import { expectData, expectName } from '../view/errors.js';
import type { ViewModule } from '../view/files/view-module.js';
import { type Data, Frame, type Scope } from '../view/rendering/frame.js';
import { type Page, pageAt } from '../view/page/page.js';
import { Place } from '../view/rendering/place.js';
import { endOutput, originOf, printView, runView, whenJoined } from '../view/rendering/run.js';
import { errors } from './errors.js';
import { checkSkin } from './themed-widgets.js';
import type { Props } from './props.js';
import type { ResolvedWidget } from './resolved-widget.js';
import { type Placement, Widget } from './widget.js';

type Slots = Record<string, Html | undefined>;

// Slots inherit nothing, so that any name is free. An object made straight from null would be a slow dictionary.
const NO_SLOTS = Object.freeze(Object.create(null) as Slots);

// eslint-disable-next-line @typescript-eslint/unbound-method -- only compared
const DEFAULT_RUN = Widget.prototype.run;

/**
 * One use of a widget, from its props to its markup. This one record is the widget's place on the page and the scope of
 * its views. Its id, page handle, context and slots are made when something asks for them.
 */
export class WidgetRun extends Place implements Placement, Scope {
  declare readonly parent: Place;
  /** The template that called the widget, and that writes its body. */
  declare frame: Frame;
  declare readonly resolved: ResolvedWidget;
  declare self: Widget;
  /** The widget itself, or a plain object if it has no class. */
  declare props: object;
  declare content: Html;
  declare private filled: Slots | undefined;
  /** While its body is open, what the caller was writing to. A function that runs too late has nothing. */
  declare private outer: ViewOutput | undefined;

  constructor(resolved: ResolvedWidget, caller: Frame, parent: Place) {
    const { type, site } = resolved;
    super(parent.render, parent, type, site, parent.depthInside(type, site));
    this.frame = caller;
    this.resolved = resolved;
    this.self = this.props = undefined!;
    this.content = EMPTY;
    this.filled = undefined;
    this.outer = undefined;
  }

  override get id(): string {
    return super.id;
  }

  override set id(id: string) {
    this.explicitId = id == null ? undefined : String(id);
  }

  get module(): ViewModule {
    return this.resolved.module;
  }

  get page(): Page {
    return pageAt(this);
  }

  get context(): WidgetContext {
    return contextAt(this);
  }

  get slots(): Slots {
    return (this.filled ??= Object.create(NO_SLOTS) as Slots);
  }

  /** Makes the widget, sets its props and calls `init`. */
  setUp(props: unknown): this {
    const { type, assign, defaults, mayHaveSkin } = this.resolved;
    this.render.tracer?.begin(this);
    try {
      expectData("A widget's props", props);
      const widget = (this.self = new (type.Class ?? Widget)());
      this.props = assign === undefined ? {} : widget;
      Widget.place(widget, this);
      if (defaults !== undefined) this.assign(defaults);
      if (mayHaveSkin) this.wear(props?.skin ?? defaults?.skin);
      if (props != null && assign !== undefined) assign(widget, props);
      else if (props != null) this.assign(props);
      if (type.bundles.length > 0) this.registerAssets();
      const result: unknown = widget.init();
      if (isThenable(result)) {
        void awaitedLater(Promise.resolve(result));
        throw errors.MULLION_ASYNC_INIT(type.name);
      }
    } catch (error) {
      throw this.fault(error);
    }
    return this;
  }

  /** Makes what the caller writes next the widget's body. */
  beginBody(): void {
    const { render } = this;
    this.outer = render.isIdle ? undefined : render.out;
    render.here = this.parent.open = this;
    render.out = new ViewOutput();
  }

  endBody(): Html {
    const { render, parent } = this;
    const { out } = render;
    parent.open = undefined;
    if (this.outer === undefined) render.rest();
    else {
      render.here = parent;
      render.out = this.outer;
    }
    return endOutput(this.frame, this, out);
  }

  /** Calls `run` as soon as the body is complete. If the caller prints the result, it may be written there instead. */
  finish(content: Html, isPrinted: boolean): Html {
    return content.waiting === null ? this.run(content, isPrinted) : this.runLater(content, content.waiting);
  }

  renderView(name: string | undefined, data: object | undefined, run = runView): Html | Promise<Html> {
    if (name !== undefined) expectName("A view's name", name);
    expectData("A view's data", data);
    const view = this.resolved.findView(name);
    const { here } = this.render;
    // Called from one of its own views, it is a level deeper, so that endless recursion is caught.
    const place = here.frame?.scope === this ? here.nest(view, undefined) : this.part(view);
    const markup = run(new Frame(view, (data == null ? this.props : merge(this.props, data)) as Data, this, place));
    return markup.waiting === null ? markup : whenJoined(markup, place);
  }

  renderInCaller(name: string, data: object | undefined): Html | Promise<Html> {
    const { self, module, props } = this.frame.scope;
    const scope = { self, module, props, content: this.content };
    const frame = includedFrame(this.frame, this, this.resolved.site, name, data, scope);
    const markup = runView(frame);
    return markup.waiting === null ? markup : whenJoined(markup, frame.place);
  }

  private wear(skin: unknown): void {
    if (skin == null) return;
    expectName("A skin's name", skin);
    const props = this.resolved.themed.skins.get(skin);
    const { theme, catalog } = this.render;
    if (props === undefined) checkSkin(skin, this.resolved.named.name, theme, catalog.themes);
    else this.assign(copyData(props));
  }

  private registerAssets(): void {
    const { assetMaker } = this.render;
    const assets = this.ledger.state(PageAssets);
    for (const bundle of this.resolved.type.bundles) assets.add(this, assetMaker.declared(bundle));
  }

  private assign(props: Props): void {
    const setter = this.resolved.type.props;
    if (setter !== undefined) return setter.assign(this.self, props);
    ignoreRejections(props);
    const own = this.props as Props;
    for (const name of Object.keys(props)) {
      if (name !== '__proto__' && (props[name] !== undefined || !(name in own))) own[name] = props[name];
    }
    if (own.id !== undefined) this.id = own.id as string;
  }

  private run(content: Html, isPrinted: boolean): Html {
    this.content = content;
    this.join();
    try {
      // What a widget's own `run` renders, it may also look at or keep, so that needs an output of its own.
      const printsView = isPrinted && this.self.run === DEFAULT_RUN;
      const result = printsView ? this.renderView(undefined, undefined, printView) : this.self.run();
      const isPlain = result instanceof Html && result.parts === null;
      if (!isPlain) this.hasWaited ||= isThenable(result);
      const markup = isPlain ? result : toHtml(result, this.origin);
      this.render.tracer?.end(this, markup);
      return markup;
    } catch (error) {
      throw this.fault(error);
    }
  }

  private runLater(content: Html, waiting: Promise<void>): Html {
    this.hasWaited = true;
    return promisedHtml(
      waiting.then(() => this.run(content, false)),
      this.origin,
    );
  }

  private get origin(): Origin {
    return originOf(this, (error) => this.fault(error));
  }

  private fault(error: unknown): Error {
    return this.locate(error, this.resolved.site);
  }
}
