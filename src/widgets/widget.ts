import type { Html } from '../html/html.js';
import type { AssetBundle } from '../view/assets/types.js';
import type { WidgetContext } from '../view/page/context.js';
import type { Page } from '../view/page/page.js';
import { errors } from './errors.js';

/** What `run` may give: markup, text, or nothing. */
export type WidgetResult = Html | string | number | null | undefined | void;

/** Given a prop's value so far and the next one, returns the value that the prop then has. */
export type MergeProp = (earlier: unknown, later: unknown) => unknown;

export type WidgetClass = (new () => Widget) &
  Pick<typeof Widget, 'file' | 'assets'> &
  Partial<Pick<typeof Widget, 'mergeProps'>>;

/** One use of a widget, as the widget itself sees it. */
export interface Placement {
  id: string;
  readonly page: Page;
  readonly context: WidgetContext;
  readonly content: Html;
  readonly slots: Record<string, Html | undefined>;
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

function placementOf(widget: Widget & { [PLACEMENT]?: Placement }): Placement {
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

  /** Renders a view as the template that called this widget would include it, with the body as `$content`. */
  renderInCaller(view: string, data?: object): Html | Promise<Html> {
    return placementOf(this).renderInCaller(view, data);
  }
}
