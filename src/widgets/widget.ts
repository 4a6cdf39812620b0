import type { Html } from '../html/html.js';
import type { AssetBundle } from '../view/assets/types.js';
import type { WidgetContext } from '../view/page/context.js';
import type { Page } from '../view/page/page.js';
import { errors } from './errors.js';

/** What `run` may give: markup, text, or nothing. */
export type WidgetResult = Html | string | number | null | undefined | void;

export type WidgetClass = (new () => Widget) & Pick<typeof Widget, 'file' | 'assets'>;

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

/** A reusable piece of a page. Its public fields are its props. */
export class Widget {
  /** Set it to `import.meta.url` in a widget that ships in a package, so that the `views/` beside it is found. */
  static file: string | URL | undefined;

  /** Its stylesheets and scripts, beside its class. They are added, once, to every page that uses it. */
  static assets: AssetBundle | undefined;

  #placement: Placement | undefined;

  /** @internal */
  static place(widget: Widget, placement: Placement): void {
    widget.#placement = placement;
  }

  get #placed(): Placement {
    if (this.#placement === undefined) throw errors.MULLION_WIDGET_NOT_PLACED(this.constructor.name);
    return this.#placement;
  }

  /** Unique on the page, and the same on every render of it. The `id` prop sets it. */
  get id(): string {
    return this.#placed.id;
  }

  set id(id: string) {
    this.#placed.id = id;
  }

  /** The page, as seen from this widget's place in it. */
  get page(): Page {
    return this.#placed.page;
  }

  /** The application, the request, and the page's messages and formats. */
  get context(): WidgetContext {
    return this.#placed.context;
  }

  /** The body, from `run` on. It is empty if there is none. */
  get content(): Html {
    return this.#placed.content;
  }

  /** The body's named parts, from `run` on. One that was not filled is undefined, and prints nothing. */
  get slots(): Readonly<Record<string, Html | undefined>> {
    return this.#placed.slots;
  }

  /** Called once the props are set, before the body runs. It must be synchronous. */
  init(): void {}

  /** Called once the body is complete. By default, `MaskedInput` renders its view `masked-input`. */
  run(): WidgetResult | Promise<WidgetResult> {
    return this.#placed.renderView(undefined, undefined);
  }

  /** Renders one of this widget's views, with its props and `data` as locals, and no layout. */
  render(view: string, data?: object): Html | Promise<Html> {
    return this.#placed.renderView(view, data);
  }

  /** Renders a view as the template that called this widget would include it, with the body as `$content`. */
  renderInCaller(view: string, data?: object): Html | Promise<Html> {
    return this.#placed.renderInCaller(view, data);
  }
}
