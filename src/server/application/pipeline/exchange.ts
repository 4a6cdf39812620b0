import { Readable } from 'node:stream';
import { errors as coreErrors } from '../../../core/errors.js';
import { attempt } from '../../../core/attempt.js';
import { andThen, isThenable, type MaybePromise } from '../../../core/maybe-promise.js';
import type { RouteValue } from '../../../core/url-values.js';
import { Html, whenComplete } from '../../../html/html.js';
import { withUrls } from '../../../html/site-urls.js';
import type { Session } from '../../../services/session/session.js';
import type { User } from '../../../services/user/user.js';
import { errors as viewErrors } from '../../../view/errors.js';
import type { ViewModule } from '../../../view/files/view-module.js';
import { type AddressPart, noteAddressRead } from '../../../view/page/address.js';
import type { Page } from '../../../view/page/page.js';
import { originAt } from '../../../view/page/urls.js';
import { newNonce } from '../../http/csp.js';
import { prepare } from '../../http/prepare.js';
import type { Request } from '../../http/request.js';
import { Response, type ResponseEvents, type Sender } from '../../http/response.js';
import { cameWith } from '../../http/sent-lists.js';
import { finishHeaders, transmit, type Transport } from '../../http/transport.js';
import { createUrlHelper, type UrlHelper } from '../../routing/url-helper.js';
import { finishUrl } from '../../routing/url-parts.js';
import type { Application } from '../application.js';
import { CurrentAction } from './current-action.js';
import type { ErrorInfo } from './error-info.js';
import type { Controller } from '../forward-types.js';
import type { Params } from '../actions/params.js';
import type { Endpoint, Site } from '../site.js';
import { Visitor } from '../visitor/visitor.js';

/** One request and its answer: all the state that they have. */
export class Exchange implements Sender {
  readonly response = new Response();
  isSent = false;
  hasRenderedPage = false;
  endpoint: Endpoint | undefined;
  /** Set once an error is being answered. */
  errorInfo: ErrorInfo | undefined;
  params: Params | undefined;
  /** The route that the URL was parsed to, whether or not an action has it. */
  parsedRoute: string | undefined;
  /** What the request had reached before the `errorAction` took over. */
  failed: Pick<Exchange, 'endpoint' | 'params'> | undefined;
  /** The module whose own error page is being rendered. */
  errorModule: ViewModule | undefined;
  /** The language that the path starts with. */
  readonly urlLanguage: string | undefined;
  #controller: Controller | undefined;
  #page: Page | undefined;
  #url: UrlHelper | undefined;
  #streams: Readable[] | undefined;
  #nonce: string | undefined;
  #visitor: Visitor | undefined;

  constructor(
    readonly site: Site,
    readonly request: Request,
    readonly transport: Transport,
    /** Answers a failure to send, which may mean running the error action. */
    private readonly handleError: (exchange: Exchange, error: unknown) => Promise<void>,
  ) {
    this.response.sender = request.watcher = this;
    this.urlLanguage = site.app.urlManager.languages?.in(request.peek('path'));
  }

  get app(): Application {
    return this.site.app;
  }

  /** Whether an error may tell this request about the site's code. */
  get showsDetails(): boolean {
    return this.app.debug && (this.site.isOwnHost?.(this.request.headers.host) ?? true);
  }

  get page(): Page {
    return this.#page ?? this.#newPage(this.#configuredTheme(), this.urlLanguage ?? this.app.language);
  }

  get url(): UrlHelper {
    return (this.#url ??= createUrlHelper(this.app.urlManager, new CurrentAction(this)));
  }

  get controller(): Controller | undefined {
    this.noteRead('controller');
    return this.#controller;
  }

  set controller(controller: Controller) {
    this.#controller = controller;
  }

  get route(): string | undefined {
    this.noteRead('route');
    return this.endpoint?.route;
  }

  /** The module that relative routes and messages start at. It is empty for the application. */
  get moduleId(): string {
    return (this.endpoint?.controller.home.views ?? this.errorModule)?.id ?? '';
  }

  get visitor(): Visitor {
    return (this.#visitor ??= new Visitor(this));
  }

  /** Keeps one visitor's data out of cached markup. */
  guard(name: string): void {
    this.#page?.place.render.guard(name);
  }

  noteRead(part: AddressPart): void {
    if (this.#page !== undefined) noteAddressRead(this.#page.place.render, part);
  }

  peekAddress(part: AddressPart): string {
    if (part === 'module') return this.moduleId;
    if (part === 'controller') return `${this.moduleId} ${this.endpoint?.controller.id ?? ''}`;
    if (part === 'route') return `${this.endpoint?.route ?? ''} ${this.failed?.endpoint?.route ?? ''}`;
    return this.request.peek(part);
  }

  get session(): Session {
    return this.visitor.session;
  }

  get user(): User {
    return this.visitor.user;
  }

  loadUser(): unknown {
    const { user } = this.visitor;
    // An error page must show, in the site's own layout, even if finding the user is what failed.
    return this.errorInfo === undefined
      ? user.ready()
      : attempt(
          () => user.ready(),
          () => user.assumeGuest(),
        );
  }

  get csrf(): string | undefined {
    return this.site.csrf ? this.visitor.csrf.token : undefined;
  }

  get nonce(): string | undefined {
    return this.site.policy && (this.#nonce ??= newNonce());
  }

  /** The header for a page of this request's, if the site has a policy. */
  get contentSecurityPolicy(): string | undefined {
    return this.site.policy?.header(this.nonce!);
  }

  /** The theme that the configuration picks for this request. */
  #configuredTheme(): string | undefined {
    const { theme, renderer } = this.site;
    if (typeof theme !== 'function') return theme;
    const name = theme(this.request);
    if (isThenable(name))
      throw coreErrors.MULLION_BAD_OPTION('theme', 'cannot be async. Set page.theme in beforeRequest.');
    if (typeof name !== 'string') return undefined;
    const { themes, engine } = renderer;
    if (themes.offers(name)) return name;
    if (themes.allNames().includes(name)) engine.site.report(viewErrors.MULLION_THEME_NOT_LISTED(name).message);
    return undefined;
  }

  /** Notes the action that is about to run. */
  enter(endpoint: Endpoint): void {
    this.endpoint = endpoint;
    this.#page?.place.render.choose({ module: endpoint.controller.home.views.id });
  }

  /** A function that starts the page afresh, keeping only its theme, language and time zone. */
  pagesLikeThis(): () => Page {
    let theme: string | undefined;
    try {
      theme = this.page.theme;
    } catch {
      // Choosing the theme is what failed, so the error page has none.
    }
    const { language, timeZone } = this.#page ?? this.app;
    return () => Object.assign(this.#newPage(theme, language), { timeZone });
  }

  /** Puts an action's result in the response. */
  answer(result: unknown): void {
    const { response } = this;
    if (result instanceof Readable) this.own(result);
    if (result === undefined || result === response || this.isSent) return;
    if (result instanceof Response) response.adopt(result);
    else response.data = result;
  }

  alternates(): [hreflang: string, url: string][] | undefined {
    const { urlManager } = this.app;
    const { languages, hreflang, hostInfo } = urlManager;
    if (languages === undefined || !hreflang) return;
    const { parsedRoute, params, errorInfo, response } = this;
    if (parsedRoute === undefined || params === undefined || errorInfo !== undefined || response.statusCode >= 400)
      return;
    // The route is as the URL had it, so that `/de/` lists itself and not `/de/site/index`.
    return languages.alternates.map(([tag, language]) => {
      const url = urlManager.createWithoutAnchor(parsedRoute, params.peek(), language || undefined);
      return [tag, finishUrl(url, { absolute: true }, hostInfo ?? this.request.origin)];
    });
  }

  wasSent(list: object): boolean {
    return cameWith(this.request, list);
  }

  urlOf(value: RouteValue | string): unknown {
    return originAt(this.page.place).urlOf(value);
  }

  /** Markup that code has made, with the URLs in it that only a page can make. */
  withUrls(markup: Html): Html {
    return markup.needsPage ? withUrls(markup, originAt(this.page.place)) : markup;
  }

  own(stream: Readable): void {
    // A failure is seen by whoever reads the stream; until then it must not end the process.
    stream.on('error', () => undefined);
    if (this.#streams === undefined) this.transport.onClose(() => this.#closeStreams());
    (this.#streams ??= []).push(stream);
  }

  /** Never throws or rejects: a failure to send is answered as any other error is. */
  send(): MaybePromise<void> {
    if (this.isSent) return;
    this.isSent = true;
    return attempt(
      () => andThen(this.#announce('beforeSend'), () => andThen(prepare(this.response, this), () => this.#finish())),
      (error) => {
        this.isSent = false;
        return this.handleError(this, error);
      },
    );
  }

  /** Runs once the last byte has gone, or the client has. Closing the site waits for it, and a failure is logged. */
  afterClose(work: () => MaybePromise<void>, failure: string): void {
    const closed = new Promise<void>((resolve) => this.transport.onClose(resolve));
    this.site.running.add(closed.then(work).catch((error: unknown) => this.report(error, failure)));
  }

  /** The last resort, which runs none of the site's code. */
  sendPlainError({ status, name }: ErrorInfo): void {
    this.isSent = true;
    const headers = { 'content-type': 'text/plain; charset=utf-8' };
    transmit(new Response({ statusCode: status, headers, content: `${status} ${name}` }), this.request, this.transport);
  }

  /** For a page that the host server sends: the headers that its session, user or CSRF token call for. */
  visitorHeaders(): MaybePromise<Response['headers'] | undefined> {
    return andThen(this.#visitor?.finishWrites(), () => {
      this.#visitor?.seal();
      finishHeaders(this.response, this.request);
      return this.response.headerCollection;
    });
  }

  isAbandonedWith(error: unknown): boolean {
    return this.#page?.place.render.isAbandonedWith(error) ?? false;
  }

  report(error: unknown, message = 'The request failed'): void {
    const { request } = this;
    request.log.error({ err: error, method: request.sentMethod, path: request.peek('path') }, message);
  }

  #newPage(theme: string | undefined, language: string): Page {
    const page = this.site.renderer.newPage(this, this);
    page.place.render.client = this.transport;
    if (this.moduleId !== '') page.place.render.choose({ module: this.moduleId });
    if (theme !== undefined) page.theme = theme;
    if (language !== page.language) page.language = language;
    return (this.#page = page);
  }

  #finish(): MaybePromise<void> {
    const { response, request, transport, app } = this;
    if (response.content instanceof Html) response.content = this.withUrls(response.content);
    const { content } = response;
    if (content instanceof Html && content.waiting !== null)
      return andThen(whenComplete(content), () => this.#finish());
    if (this.#visitor?.unfinished.isEmpty === false) return this.#visitor.finishWrites().then(() => this.#finish());
    return andThen(this.#announce('afterPrepare'), () => {
      this.#visitor?.seal();
      if (response.content instanceof Readable) this.own(response.content);
      if (this.site.policy !== undefined) this.#addPolicy();
      transmit(response, request, transport);
      if (!response.hasHandlers('afterSend') && !app.hasHandlers('afterSend')) return;
      this.afterClose(() => this.#announce('afterSend'), 'An afterSend handler failed');
    });
  }

  #addPolicy(): void {
    const { content, headers, redirectOrFile, statusCode } = this.response;
    const isPage = content instanceof Html || /^text\/html/i.test(headers.get('content-type') ?? '');
    // A file has no nonce in it, and a page that the client has kept goes with the header that it came with.
    if (!isPage || redirectOrFile !== undefined || statusCode === 304 || headers.has('content-security-policy')) return;
    headers.set('content-security-policy', this.contentSecurityPolicy!);
  }

  #closeStreams(): void {
    for (const stream of this.#streams ?? []) stream.destroy();
    this.#streams = undefined;
  }

  #announce(name: keyof ResponseEvents): MaybePromise<void> {
    const { response, request, app } = this;
    if (!response.hasHandlers(name) && !app.hasHandlers(name)) return;
    const event = { handled: false, request, response };
    return andThen(response.trigger(name, event), () => (event.handled ? undefined : app.trigger(name, event)));
  }
}
