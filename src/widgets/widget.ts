import { guardMethods } from '../core/kinds/signature.js';
import type { Html } from '../html/html.js';
import { joinAll } from '../html/output.js';
import type { AssetBundle } from '../view/assets/types.js';
import type { WidgetContext } from '../view/page/context.js';
import type { Page } from '../view/page/page.js';
import { errors } from './errors.js';
import { WIDGET_SIGNATURES } from './signatures.js';

/** What `run` may give: markup, text, or nothing. */
export type WidgetResult = Html | string | number | null | undefined | void;

/** Given a prop's value so far and the next one, returns the value that the prop then has. */
export type MergeProp = (earlier: unknown, later: unknown) => unknown;

export type WidgetClass = (new () => Widget) & { prototype: Widget } & Pick<typeof Widget, 'file' | 'assets'> &
  Partial<Pick<typeof Widget, 'mergeProps' | 'slots'>>;

/** How a widget declares one of its slots. */
export interface SlotOptions {
  /** Whether the caller must fill it. */
  required?: boolean;
  /** Whether the caller may fill it several times. */
  many?: boolean;
}

/** One fill of a slot. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- A template cannot write a type argument.
export interface Slot<Props = Record<string, any>> {
  /** What the caller gave beside the body, such as a label. */
  readonly props: Props;
  /** The body. It is empty if there is none. One that takes arguments is printed with `render`. */
  readonly content: Html;
  /** The body's markup. One that takes arguments runs anew each time. */
  render(args?: object): Html;
}

/** One use of a widget, as the widget itself sees it. */
export interface Placement {
  id: string;
  readonly page: Page;
  readonly context: WidgetContext;
  readonly content: Html;
  readonly slots: Record<string, Html | undefined>;
  slotList(name: string): readonly Slot[];
  slotNames(): string[];
  renderWidget(widget: unknown, props: unknown, body: unknown): Html | Promise<Html>;
  renderView(view: string | undefined, data: object | undefined): Html | Promise<Html>;
  renderInCaller(view: string, data: object | undefined): Html | Promise<Html>;
}

/**
 * @internal The key of a widget's placement. A field of this class would be defined by code that every widget class
 * shares, which takes several times as long as the store that is generated for each.
 */
export const PLACEMENT = Symbol('placement');

/** @internal For widgets that have sealed themselves. */
export const sealedPlacements = new WeakMap<Widget, Placement>();

function placementOf(widget: (Widget & { [PLACEMENT]?: Placement }) | undefined): Placement {
  if (widget === undefined) throw errors.MULLION_METHOD_WITHOUT_WIDGET();
  const placement = widget[PLACEMENT] ?? sealedPlacements.get(widget);
  if (placement === undefined) throw errors.MULLION_WIDGET_NOT_PLACED(widget.constructor.name);
  return placement;
}

/** A reusable piece of a page. Its public fields are its props. */
export class Widget {
  /** Set it to `import.meta.url` in a widget that ships in a package, so that the `views/` beside it is found. */
  static file: string | URL | undefined;

  /** Its stylesheets and scripts, beside its class. They are added, once, to every page that uses it. */
  static assets: AssetBundle | undefined;

  /**
   * Functions that merge a prop's values from the field, the site, the theme, the skin and the call, by the prop's name.
   * `attributes`, and every name that ends in `Attributes`, merges without one.
   *
   * @example
   * static mergeProps = { buttons: (earlier, later) => [earlier, later].flat() };
   */
  static mergeProps: Record<string, MergeProp> | undefined;

  /**
   * Its slots, beside those of the class that it extends. A widget that declares them refuses any other name, unless `*`
   * is among them.
   *
   * @example
   * static slots = { caption: {}, cell: { required: true }, column: { many: true } };
   */
  static slots: Record<string, SlotOptions> | undefined;

  // V8 takes longer to skip a missing constructor than to build an empty one into its caller.
  /** @internal */
  constructor() {}

  /** Unique on the page, and the same on every render of it. The `id` prop sets it. */
  get id(): string {
    return placementOf(this).id;
  }

  set id(id: string) {
    placementOf(this).id = id;
  }

  /** The page, as seen from this widget's place in it. */
  get page(): Page {
    return placementOf(this).page;
  }

  /** The application, the request, and the page's messages and formats. */
  get context(): WidgetContext {
    return placementOf(this).context;
  }

  /** The body, from `run` on. It is empty if there is none. */
  get content(): Html {
    return placementOf(this).content;
  }

  /** The body's named parts, from `run` on. One that was not filled is undefined, and prints nothing. */
  get slots(): Readonly<Record<string, Html | undefined>> {
    return placementOf(this).slots;
  }

  /** Called once the props are set, before the body runs. It must be synchronous. */
  init(): void {}

  /** Called once the body is complete. By default, `MaskedInput` renders its view `masked-input`. */
  run(): WidgetResult | Promise<WidgetResult> {
    return placementOf(this).renderView(undefined, undefined);
  }

  /** Renders one of this widget's views, with its props and `data` as locals, and no layout. */
  render(view: string, data?: object): Html | Promise<Html> {
    return placementOf(this).renderView(view, data);
  }

  /**
   * A slot's markup, or undefined if it was not filled. A body that takes arguments runs with `args`, at each call.
   *
   * @example
   * <td><%= this.renderSlot('cell', { row, index }) ?? row.name %></td>
   */
  renderSlot(name: string, args?: object): Html | undefined {
    const fills = placementOf(this).slotList(name);
    return fills.length === 0 ? undefined : joinAll(fills.map((fill) => fill.render(args)));
  }

  /**
   * Each fill of a slot, in the order written.
   *
   * @example
   * <% for (const column of this.slotList('column')) { %><th><%= column.props.label %></th><% } %>
   */
  slotList<Props = Slot['props']>(name: string): Slot<Props>[] {
    return [...placementOf(this).slotList(name)] as Slot<Props>[];
  }

  /**
   * The names of the slots that the caller wrote, in that order. `Object.keys(this.slots)` puts numbers first.
   *
   * @example
   * const labels = this.slotNames();
   */
  slotNames(): string[] {
    return placementOf(this).slotNames();
  }

  /**
   * Renders another widget inside this one. It returns a promise if that widget has to wait.
   *
   * @example
   * run() {
   *   return html`<h2>${this.title} ${this.widget('Badge', { text: 'New' })}</h2>`;
   * }
   */
  widget(widget: string | WidgetClass, props?: object, body?: Html | string): Html | Promise<Html> {
    return placementOf(this).renderWidget(widget, props, body);
  }

  /** Renders a view as the template that called this widget would include it, with the body as `$content`. */
  renderInCaller(view: string, data?: object): Html | Promise<Html> {
    return placementOf(this).renderInCaller(view, data);
  }
}

// At the widget's call, which is where a wrong id comes from.
guardMethods(Widget, WIDGET_SIGNATURES, (widget, mistake) => placementOf(widget).page.place.warn(mistake));

/** @internal A widget's members are its view's data. A site may have globals or optional data with these names. */
export const METHODS_THAT_GIVE_WAY = new Map<string, unknown>(
  ['widget', 'renderSlot', 'slotList', 'slotNames'].map((name) => [name, Reflect.get(Widget.prototype, name)]),
);
