import { awaitedLater, isThenable } from '../core/maybe-promise.js';
import { copyData, merge } from '../core/plain-data.js';
import { ViewOutput } from '../html/bytes/view-output.js';
import { Html, PinnedOrigin, promisedHtml } from '../html/html.js';
import { EMPTY, toHtml } from '../html/output.js';
import { PageAssets } from '../view/assets/page-assets.js';
import { includedFrame } from '../view/directives/include.js';
import { contextAt, type WidgetContext } from '../view/page/context.js';
import { expectData, expectName } from '../view/errors.js';
import type { ViewModule } from '../view/files/view-module.js';
import { type Data, Frame, type Scope, type UnmadePlace, withContent } from '../view/rendering/frame.js';
import { type Page, pageAt } from '../view/page/page.js';
import { type Loan, type OpenWidget, Place, type RenderState } from '../view/rendering/place.js';
import { endOutput, printPlainView, printView, runView, whenJoined } from '../view/rendering/run.js';
import type { PartSet } from '../view/parts/part-set.js';
import { errors } from './errors.js';
import { LentMarkup } from './lent-markup.js';
import { checkSkin } from './finding/themed-widgets.js';
import type { Props } from './props/props.js';
import type { ResolvedWidget } from './resolved-widget.js';
import { noSlots, plainSlot, type SlotContents, SlotLists } from './slots/filled-slots.js';
import { runWithEvents } from './widget-events.js';
import type { Unmade } from './widget-maker.js';
import type { Slot, Widget } from './widget.js';

/**
 * One use of a widget, from its props to its markup. It is also the scope of the widget's views. Its place, id, page
 * handle, context and slots are made when something asks for them, which for most small widgets nothing does.
 */
export class WidgetRun implements Unmade, Scope, UnmadePlace, OpenWidget {
  // Declared, not initialised, because class fields cost a call for each of the many widgets on a page.
  declare readonly render: RenderState;
  declare readonly resolved: ResolvedWidget;
  /** The template that called the widget, and that writes its body. */
  declare readonly caller: Frame;
  declare readonly parent: Place;
  declare private readonly index: number;
  declare self: Widget;
  /** The widget itself, or a plain object if it has no class. */
  declare props: object;
  declare hasOwnRun: boolean;
  declare content: Html;
  declare private own: Place | undefined;
  /** The index of a plain view's place, once that view has started, and then the place, once it is made. */
  declare private plainView: Place | number | undefined;
  /** Set if a skin or the call adds to the theme's. */
  declare private ownParts: PartSet | undefined;
  declare private filled: SlotContents | undefined;
  /** These two are seldom needed, so they are not even set until then. */
  declare lists: SlotLists | undefined;
  declare private lent: LentMarkup | undefined;
  declare outer: ViewOutput | undefined;

  constructor(resolved: ResolvedWidget, caller: Frame, parent: Place) {
    parent.depthInside(resolved.type, resolved.site);
    this.render = parent.render;
    this.resolved = resolved;
    this.caller = caller;
    this.parent = parent;
    this.index = parent.children++;
    this.self = this.props = undefined!;
    this.hasOwnRun = false;
    this.content = EMPTY;
    this.own = undefined;
    this.plainView = undefined;
    this.filled = undefined;
    this.ownParts = undefined;
    this.outer = undefined;
  }

  get place(): Place {
    if (this.own !== undefined) return this.own;
    const { parent, resolved } = this;
    const place = new Place(this.render, parent, resolved.type, resolved.site, parent.depth + 1, this.index);
    place.frame = this.caller;
    if (this.plainView !== undefined) place.children = 1;
    return (this.own = place);
  }

  get viewPlace(): Place {
    const { place, plainView } = this;
    if (plainView instanceof Place) return plainView;
    const { view } = this.resolved.plain!;
    return (this.plainView = new Place(this.render, place, view, undefined, place.depth, plainView));
  }

  get id(): string {
    return this.place.id;
  }

  set id(id: string) {
    this.place.explicitId = id == null ? undefined : String(id);
  }

  get module(): ViewModule {
    return this.resolved.module;
  }

  get parts(): PartSet {
    return this.ownParts ?? this.resolved.partsOn(this.render).usual;
  }

  get page(): Page {
    return pageAt(this.place);
  }

  get context(): WidgetContext {
    return contextAt(this.place);
  }

  get slots(): SlotContents {
    return (this.filled ??= noSlots());
  }

  get slotLists(): SlotLists {
    return (this.lists ??= new SlotLists(this.slots));
  }

  get origin(): PinnedOrigin {
    return new PinnedOrigin(this.place, (error) => this.fault(error));
  }

  /** Where its code is running: in one of its views or bodies, or else at its own place. */
  get inside(): Place {
    const { here } = this.render;
    return this.place.holds(here) ? here : this.place;
  }

  slotList(name: string): readonly Slot[] {
    expectName("A slot's name", name);
    this.resolved.slotRules.checkName(name);
    const content = this.slots[name];
    return content === undefined ? [] : (this.lists?.byName.get(name) ?? [plainSlot({}, content)]);
  }

  slotNames(): string[] {
    const names = Object.keys(this.slots);
    return this.lists === undefined ? names : [...this.lists.byName.keys()];
  }

  /** Makes the widget, sets its props and calls `init`. */
  setUp(props: unknown): this {
    this.render.tracer?.begin(this.place);
    try {
      if (this.resolved.site.keys === undefined) expectData("A widget's props", props);
      const result = this.resolved.make(this, props as Props | undefined);
      if (result !== undefined && isThenable(result)) {
        void awaitedLater(Promise.resolve(result));
        throw errors.MULLION_ASYNC_INIT(this.resolved.type.name);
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
    this.parent.open = this;
    render.here = this.place;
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
    return endOutput(this.caller, this.place, out);
  }

  /** Calls `run` as soon as the body is complete. */
  finish(content: Html): Html {
    return content.waiting === null ? this.run(content) : this.runLater(content, content.waiting);
  }

  /** As `finish`, for a caller that prints the result. It returns nothing if the widget's view has written it there. */
  print(content: Html): Html | undefined {
    // What a widget's own `run` renders, it may also look at or keep, so that needs an output of its own.
    if (this.hasOwnRun || content.waiting !== null || this.render.isObserved) return this.finish(content);
    const { plain } = this.resolved;
    this.content = content;
    this.own?.join();
    if (plain === undefined) return this.printView();
    this.plainView = this.own === undefined ? 0 : this.own.children++;
    const markup = printPlainView(new Frame(plain.view, this.props as Data, this, this), plain.run);
    return markup && this.markupOf(joined(markup, this.viewPlace));
  }

  /** Calls the widget's own `run`. */
  produce(): Html {
    const own = this.markupOf(this.self.run());
    return this.lent === undefined ? own : this.lent.before(own);
  }

  renderView(name: string | undefined, data: object | undefined): Html | Promise<Html> {
    if (name !== undefined) expectName("A view's name", name);
    expectData("A view's data", data);
    const view = this.resolved.findView(name);
    const { here } = this.render;
    // Called from one of its own views, it is a level deeper, so that endless recursion is caught.
    const place = here.frame?.scope === this ? here.nest(view, undefined) : this.viewParent.part(view);
    const all = data == null ? this.props : merge(this.props, data);
    return joined(runView(new Frame(view, all as Data, this, place)), place);
  }

  renderInCaller(name: string, data: object | undefined): Html | Promise<Html> {
    const scope = withContent(this.caller.scope, this.content);
    const frame = includedFrame(this.caller, this.place, this.resolved.site, name, data, scope);
    return joined(runView(frame), frame.place);
  }

  renderWidget(widget: unknown, props: unknown, body: unknown): Html | Promise<Html> {
    const place = this.inside.part();
    const frame = new Frame(this.caller.view, {}, this, place);
    return joined(this.resolved.fromCode.render(frame, place, widget, props, body), place);
  }

  lend(): Loan {
    return (this.lent ??= new LentMarkup()).lend(this.place);
  }

  applyTheme(props: Props | undefined): void {
    const { type, named, themed, defaults } = this.resolved;
    if (defaults !== undefined) type.maker.assign(this, defaults);
    const skin = props?.skin ?? defaults?.skin;
    if (skin == null) return;
    expectName("A skin's name", skin);
    const skinProps = themed.skins.get(skin);
    if (skinProps === undefined) checkSkin(skin, named.name, this.render.theme, this.render.catalog.themes);
    else type.maker.assign(this, copyData(skinProps));
    if (skinProps?.parts != null) this.ownParts = this.resolved.partsOn(this.render).withSkin(skin);
  }

  addParts(parts: unknown): void {
    const all = this.resolved.partsOn(this.render);
    if (!all.takesProp) return;
    for (const mistake of all.mistakesInCall(parts)) this.caller.warn(mistake, this.resolved.site.at);
    this.ownParts = this.parts.withCall(parts);
  }

  registerAssets(): void {
    const page = this.parent.ledger.state(PageAssets);
    for (const assets of this.resolved.assetsOn(this.render)) {
      if (!page.hasBefore(this.parent, assets)) page.add(this.place, assets);
    }
  }

  /**
   * A body may have the widget render a view, as `form.field` does. If that part of the body has waited, or may be
   * skipped or undone, the view stands inside it. Among the widget's own children, its id would depend on that.
   */
  private get viewParent(): Place {
    const { inside, place } = this;
    let isApart = inside.hasWaited || inside.ledger !== place.ledger;
    for (let step = inside; step !== place; step = step.parent!) isApart ||= step.startedAfterWait;
    return isApart ? inside : place;
  }

  private printView(): Html | undefined {
    try {
      const view = this.resolved.findView(undefined);
      const place = this.place.part(view);
      const markup = printView(new Frame(view, this.props as Data, this, place));
      this.resolved.learnAbout(view);
      return markup && this.markupOf(joined(markup, place));
    } catch (error) {
      throw this.fault(error);
    }
  }

  private run(content: Html): Html {
    this.content = content;
    this.own?.join();
    const { render } = this;
    const { borrower, borrowerOut, standIn } = render;
    render.borrower = this;
    render.borrowerOut = render.out;
    if (render.isIdle) render.standIn = this.place;
    try {
      const markup = render.events === undefined ? this.produce() : runWithEvents(render.events, this);
      render.tracer?.end(this.place, markup);
      return markup;
    } catch (error) {
      throw this.fault(error);
    } finally {
      render.borrower = borrower;
      render.borrowerOut = borrowerOut;
      render.standIn = standIn;
    }
  }

  private markupOf(result: unknown): Html {
    if (result instanceof Html && result.parts === null) return result;
    this.place.hasWaited ||= isThenable(result);
    return toHtml(result, this.origin);
  }

  private runLater(content: Html, waiting: Promise<void>): Html {
    this.place.hasWaited = true;
    return promisedHtml(
      waiting.then(() => this.run(content)),
      this.origin,
    );
  }

  private fault(error: unknown): Error {
    return this.place.locate(error, this.resolved.sorter.blame(error));
  }
}

export function openWidget({ render: { here } }: Frame, directive: string): WidgetRun {
  const open = here.openWidget;
  if (open === undefined) throw errors.MULLION_NO_OPEN_WIDGET(directive);
  return open as WidgetRun;
}

function joined(markup: Html, place: Place): Html | Promise<Html> {
  return markup.waiting === null ? markup : whenJoined(markup, place);
}
