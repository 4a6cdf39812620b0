import type { Definition } from '../../core/configure.js';
import { Emitter } from '../../core/events.js';
import { guardMethods } from '../../core/kinds/signature.js';
import type { Html } from '../../html/html.js';
import type { Locale } from '../../i18n/i18n.js';
import type { LayoutChoice } from '../../layouts/layouts.js';
import type { Session } from '../../services/session/session.js';
import type { User } from '../../services/user/user.js';
import { expectName } from '../../view/errors.js';
import type { Page } from '../../view/page/page.js';
import { syntaxOf } from '../../view/files/template.js';
import type { Folder } from '../../view/files/view-space.js';
import type { RenderOptions } from '../../renderer/renderer.js';
import type { WidgetClass } from '../../widgets/widget.js';
import type { RedirectTarget } from '../http/redirect-or-file.js';
import type { Request } from '../http/request.js';
import type { Response } from '../http/response.js';
import type { UrlHelper } from '../routing/url-helper.js';
import type { Action } from './actions/action.js';
import type { Application } from './application.js';
import type { ErrorInfo } from './pipeline/error-info.js';
import { errors } from './errors.js';
import type { ActionEvent, ActionEvents } from './events.js';
import type { Exchange } from './pipeline/exchange.js';
import type { AccessRule } from './filters/access-control.js';
import type { FilterDefinition } from './filters/filter.js';
import type { Module } from './module.js';
import { asksForPart } from '../http/partial-request.js';
import { streamView } from './pipeline/stream-view.js';
import { CONTROLLER_SIGNATURES } from './signatures.js';
import type { ControllerType, LoadedModule } from './site.js';
import { viewFolderOf } from './view-folder.js';

declare module '../../core/declared-above.js' {
  interface DeclaredAbove {
    Controller: Controller;
    ControllerContext: ControllerContext;
  }
}

/** What a controller's constructor is given, and passes on to `super`. */
export interface ControllerContext {
  /** @internal */
  readonly type: ControllerType;
  /** @internal Undefined at start-up. */
  readonly exchange: Exchange | undefined;
  /** The id of the action that will run. */
  readonly action: string;
}

/** Answers the routes that start with its id: `actionEditDraft` is `edit-draft`. Each request gets a new one. */
export class Controller extends Emitter<ActionEvents> {
  /** False for none; undefined for its module's. */
  layout: string | boolean | undefined;
  defaultAction = 'index';
  /** Whether an unsafe request needs the CSRF token. `except` lists the actions that go without, such as a webhook. */
  csrf: boolean | { except: readonly string[] } = true;
  readonly #context: ControllerContext;

  constructor(context: ControllerContext) {
    super();
    this.#context = context;
  }

  /** In its module, such as `post` or `admin/user`. */
  get id(): string {
    this.#context.exchange?.noteRead('controller');
    return this.#context.type.id;
  }

  /** The id of the action that is running. */
  get action(): string {
    this.#context.exchange?.noteRead('route');
    return this.#context.action;
  }

  /** The running action's route in full, such as `shop/cart/view`. */
  get route(): string {
    this.#exchange.noteRead('route');
    return this.#exchange.endpoint!.route;
  }

  /** The application itself, for a controller that is in no module. */
  get module(): Module {
    return this.#context.type.home.module;
  }

  get app(): Application {
    return this.module.app;
  }

  get request(): Request {
    return this.#exchange.request;
  }

  get response(): Response {
    return this.#exchange.response;
  }

  get page(): Page {
    return this.#exchange.page;
  }

  get session(): Session {
    return this.#exchange.session;
  }

  get user(): User {
    return this.#exchange.user;
  }

  get url(): UrlHelper {
    return this.#exchange.url;
  }

  /** What went wrong, while this controller runs the `errorAction`. */
  get errorInfo(): ErrorInfo | undefined {
    return this.#exchange.errorInfo;
  }

  /** Action classes by id. Read once, at start-up. */
  actions(): Record<string, Definition<Action, [Controller]>> {
    return {};
  }

  /** What runs round its actions, outermost first. Read once, at start-up. */
  filters(): FilterDefinition[] {
    return [];
  }

  /** The rules of the filter `'accessControl'`. Read once, at start-up. */
  accessRules?(): AccessRule[];

  /** Runs first in each request. It may be async, and cancels the action as `beforeAction` does. */
  init?(): unknown;

  /** Runs inside the filters, just before the action. Returning false or an answer cancels it. */
  beforeAction?(event: ActionEvent): unknown;

  /** Runs just after the action, and may change `event.result`. */
  afterAction?(event: ActionEvent): unknown;

  /** Translates a message into the page's language. */
  get t(): Locale['t'] {
    return this.page.place.render.locale.t;
  }

  /** Formats dates and numbers in the page's language and time zone. */
  get format(): Locale['format'] {
    return this.page.place.render.locale.format;
  }

  /** Renders a view inside its layout. With `fragment`, a request from htmx or Turbo gets that fragment alone. */
  render(
    view: string,
    data?: object,
    { fragment }: { fragment?: string | readonly string[] } = {},
  ): Html | Promise<Html> {
    const { request, response } = this;
    this.#exchange.hasRenderedPage = true;
    if (fragment !== undefined && asksForPart(request, response)) return this.renderFragment(view, fragment, data);
    if (syntaxOf(view) === 'xml') response.format ??= 'xml';
    return this.#render(view, data, { layout: this.#layout });
  }

  /** Renders a view without the controller's layout. Its assets are left to the page that it becomes part of. */
  renderPartial(view: string, data?: object): Html | Promise<Html> {
    return this.#render(view, data, { as: 'part' });
  }

  /**
   * Renders a widget alone. As with `renderPartial`, its assets are left to the page that it becomes part of.
   * @example return this.widget('Cart', { items });
   */
  widget(widget: string | WidgetClass, props?: object, body?: Html | string): Html | Promise<Html> {
    const { site, page } = this.#exchange;
    return site.renderer.renderWidget(page, [widget, props, body], this.#options({}));
  }

  /** Renders a view to be added to a page that is already shown: no layout, its assets round it, and new ids. */
  renderAjax(view: string, data?: object): Html | Promise<Html> {
    return this.#render(view, data, { as: 'addition' });
  }

  /**
   * Renders a `fragment` of a view, with the ids that it has in the whole page, and no widget outside it. With a list of
   * names, the view runs once and the fragments follow each other in the order of the list.
   * @example return this.renderFragment('cart', ['items', 'total'], { cart });
   */
  renderFragment(view: string, name: string | readonly string[], data?: object): Html | Promise<Html> {
    return this.#render(view, data, { fragment: name });
  }

  /**
   * Whether `render` would find a view of this name, in the page's theme and language.
   * @example return this.render(this.hasView(post.kind) ? post.kind : 'view', { post });
   */
  hasView(view: string): boolean {
    expectName("A view's name", view);
    const { id, home } = this.#context.type;
    const { searchPath } = this.#exchange.page.place.render;
    const own = searchPath.lookUpFirst(view, this.#viewFolder, home.views);
    return (own ?? searchPath.lookUp(view, home.views.views.folder(id), home.views)) !== undefined;
  }

  /** As `render`, but sends each part of the page as soon as it is ready. */
  stream(view: string, data?: object): Promise<Response | Html> {
    return streamView(this.#exchange, view, data, this.#options({ layout: this.#layout }));
  }

  redirect(to: RedirectTarget, statusCode?: number): Response {
    return this.response.redirect(to, statusCode);
  }

  /** Redirects to the current URL, as after a form is posted. */
  refresh(anchor?: string): Response {
    return this.response.refresh(anchor);
  }

  get #exchange(): Exchange {
    const { exchange, type } = this.#context;
    if (exchange === undefined) throw errors.MULLION_NO_REQUEST(type.name);
    return exchange;
  }

  /** @internal */
  static exchangeOf(controller: Controller): Exchange {
    return controller.#exchange;
  }

  get #viewFolder(): Folder | undefined {
    return viewFolderOf(this.#exchange.site.renderer, this.#context.type, (this as { viewPath?: unknown }).viewPath);
  }

  get #layout(): LayoutChoice | undefined {
    return chooseLayout(this.layout, this.#context.type.home);
  }

  #options({ layout, as, fragment }: RenderOptions): RenderOptions {
    const { id, home } = this.#context.type;
    return { self: this, module: home.views, folder: id, firstFolder: this.#viewFolder, layout, as, fragment };
  }

  #render(view: string, data: object | undefined, options: RenderOptions): Html | Promise<Html> {
    const { site, page } = this.#exchange;
    return site.renderer.render(page, view, data, this.#options(options));
  }
}

guardMethods(Controller, CONTROLLER_SIGNATURES, (controller, mistake) =>
  Controller.exchangeOf(controller).site.renderer.engine.warnAtCaller(mistake),
);

// Not a field, which would hide a subclass's getter and clash with its type. `controllerMap` can set only what exists.
Object.defineProperty(Controller.prototype, 'viewPath', { value: undefined, writable: true });

/** The nearest setting decides, and a name is looked for in the module where it was set. */
function chooseLayout(own: string | boolean | undefined, home: LoadedModule): LayoutChoice | undefined {
  const name = typeof own === 'string' || own === false ? own : home.module.layout;
  if (name === false) return undefined;
  if (typeof name === 'string') return { name, module: home.views, optional: false };
  if (home.parent === undefined) return { name: 'main', module: home.views, optional: true };
  return chooseLayout(undefined, home.parent);
}
