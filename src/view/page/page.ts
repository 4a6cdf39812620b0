import { isPlainObject } from '../../core/plain-data.js';
import type { RouteValue, UrlValue } from '../../core/url-values.js';
import { toText } from '../../html/escape-text.js';
import { Html, withHole } from '../../html/html.js';
import { isSiteUrl, siteUrl, type UrlForm } from '../../html/site-urls.js';
import { directionOf } from '../../i18n/language.js';
import type { AssetMaker } from '../assets/asset-maker.js';
import type {
  Asset,
  AssetBundle,
  FileOptions,
  InlineOptions,
  ScriptOptions,
  ScriptPosition,
  TagOptions,
} from '../assets/types.js';
import { PageAssets } from '../assets/page-assets.js';
import { describeType, errors } from '../errors.js';
import { NO_SETTINGS } from '../files/theme-settings.js';
import { dependOnAddress } from './address.js';
import { addFormReport, type FormReport } from './form-reports.js';
import { NO_SERVER } from './host.js';
import { paramsAt, readValue, setValue, TITLE } from './page-values.js';
import type { Place } from '../rendering/place.js';
import { knownText, Placeholder } from './placeholder.js';
import { inject, provide } from './provided.js';
import { stableIdAt } from './stable-ids.js';
import { token } from './token.js';
import { originAt, urlAt } from './urls.js';

/** @internal */
export function pageAt(place: Place): Page {
  return (place.more.handle ??= new Page(place)) as Page;
}

/**
 * The page that is being rendered, as seen from one place in it. What is set or registered through it takes effect in
 * document order, however long each widget takes.
 */
export class Page {
  /** @internal */
  readonly place: Place;

  /** @internal */
  constructor(place: Place) {
    this.place = place;
  }

  /** The title that was set last before this place, or `''`. A layout sees all that its view and widgets set. */
  get title(): string {
    return (readValue(this.place.acting, TITLE) ?? '') as string;
  }

  set title(title: string) {
    setValue(this.place.acting, TITLE, title);
  }

  /** Values for the layout, such as breadcrumbs. Each is read and set as the title is. */
  get params(): Record<string, unknown> {
    return paramsAt(this.place.acting);
  }

  /** The request's nonce, for a script or style of your own. It is undefined unless the `csp` option is on. */
  get nonce(): Html | undefined {
    return token('nonce', this.place);
  }

  /** Aborts when the client leaves, or `renderTimeout` runs out. Hand it to whatever a widget waits for. */
  get signal(): AbortSignal {
    return this.place.render.signal;
  }

  /** What a form sends as `_csrf`. Reading it sets the visitor's CSRF cookie. It is undefined if `csrf` is off. */
  get csrfToken(): Html | undefined {
    return token('csrf', this.place);
  }

  /** The theme's name. It can be set before rendering starts. */
  get theme(): string | undefined {
    return this.place.render.theme?.name;
  }

  set theme(name: string | undefined) {
    const { render } = this.beforeRendering('theme');
    render.choose({ theme: name == null ? undefined : render.catalog.themes.get(name) });
  }

  /**
   * The theme's settings: those of its `theme.json` over its parents', and then the `themeSettings` option. They are
   * frozen, since every page of the theme shares them.
   *
   * @example
   * const logo = this.page.settings.logo ?? 'img/logo.svg';
   */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- Each theme has keys and types of its own.
  get settings(): Readonly<Record<string, any>> {
    return this.place.render.theme?.pageSettings ?? NO_SETTINGS;
  }

  /** The language of views, messages and formats, such as `de-DE`. It can be set before rendering starts. */
  get language(): string {
    return this.place.render.language;
  }

  set language(language: string) {
    this.beforeRendering('language').render.choose({ language });
  }

  /**
   * The direction that the page's language is written in.
   *
   * @example
   * <html lang="<%= $page.language %>" dir="<%= $page.dir %>">
   */
  get dir(): 'ltr' | 'rtl' {
    return directionOf(this.language);
  }

  /** The time zone of formatted dates, such as `Europe/Berlin`. It can be set before rendering starts. */
  get timeZone(): string | undefined {
    return this.place.render.timeZone;
  }

  set timeZone(timeZone: string | undefined) {
    this.beforeRendering('time zone').render.choose({ timeZone });
  }

  /**
   * Whether `renderAjax` is rendering this place, for a page that the browser already shows. Unlike `request.isAjax`, it
   * is safe to read in cached markup.
   *
   * @example
   * if (!this.page.isAjax) this.page.title = this.heading;
   */
  get isAjax(): boolean {
    return this.place.isAjax;
  }

  /**
   * Whether the running code is in a cached region that does not hold this widget, as when its body calls one of its
   * methods inside `cache`. A hit would skip that call.
   *
   * @example
   * addStep(label: string) {
   *   if (this.page.isInInnerCache) throw new Error('Cache the whole wizard, not one step.');
   *   this.#steps.push(label);
   * }
   */
  get isInInnerCache(): boolean {
    return this.place.acting.ledger.cacheScope !== this.place.ledger.cacheScope;
  }

  /**
   * Says that the markup here follows from the request's URL. A cached region that holds it is then served for that URL
   * alone. Outside a cache, and without a server, it does nothing. Reading the request or `url` is noticed without this.
   *
   * @example
   * // The action has read this prop from the query.
   * if (this.tab !== undefined) this.page.dependOnUrl();
   */
  dependOnUrl(): void {
    const place = this.place.acting;
    if (place.ledger.cacheScope !== undefined) dependOnAddress(place, 'url');
  }

  /**
   * Keeps the cached regions round this place, and a cached page, from storing what this request renders.
   *
   * @example
   * const rates = await fetchRates().catch(() => undefined);
   * if (rates === undefined) this.page.preventCaching();
   */
  preventCaching(): void {
    this.place.acting.ledger.preventCaching();
  }

  /**
   * The form of an id that is the same on every request, for use in a URL. An automatic id starts with a random part
   * under `renderAjax`, and with a hash of `vary` in a cached region. Pass this widget's id, that of a widget round it,
   * or text that starts with one. Any other id is returned as it is.
   *
   * @example
   * const param = `${this.page.stableId(this.id)}-tab`;
   */
  stableId(id: string): string {
    if (typeof id !== 'string') throw errors.MULLION_BAD_ARGUMENT('An id', 'a string', describeType(id));
    return stableIdAt(this.place, id);
  }

  /**
   * Markup that can be printed now, and whose content is decided later. `content` returns text or `Html`. It is called
   * whenever the markup is read or sent, so it may run more than once and must not wait.
   *
   * @example
   * // The body prints this before it adds its steps.
   * total() {
   *   return this.page.placeholder(() => this.#steps.length);
   * }
   */
  placeholder(content: () => Html | string | number | null | undefined): Html {
    expectFunction("A placeholder's content", content);
    return withHole(new Placeholder(content, originAt(this.place)));
  }

  /**
   * The source of some markup as far as it is known, to look at and not to print. Unlike `String`, it never throws: it
   * leaves out what is filled in later, such as a deferred region or a token. Placeholders are read in document order.
   *
   * @example
   * const hasUpload = this.page.peek(this.content).includes('type="file"');
   */
  peek(markup: Html): string {
    if (markup instanceof Html) return knownText(markup);
    throw errors.MULLION_BAD_ARGUMENT('The markup to peek at', 'Html', describeType(markup));
  }

  /**
   * Tells the server which models a form shows. `report` is called when the action has finished. If a model has errors,
   * a submit is answered with status 422. A trial is answered with the errors of the `ajaxFields`, as JSON. Call it in
   * `init`, since a widget round a fragment never runs.
   *
   * @example
   * init() {
   *   this.page.reportForm(() => [{ model: this.model }]);
   * }
   */
  reportForm(report: FormReport): void {
    expectFunction("A form's report", report);
    const { host } = this.place.render;
    if (host !== NO_SERVER) addFormReport(host, report);
  }

  /**
   * The URL that a prop stands for. A route with its parameters, or a path that starts with `@web/`, is resolved as it
   * would be in an `href`. Any other value is returned as text.
   *
   * @example
   * const href = this.page.resolveUrl(this.url); // ['post/view', { id: 7 }] gives '/post/7'
   */
  resolveUrl(url: UrlValue): string {
    return toText(this.#urlOf(url, 'url'));
  }

  /**
   * Offers a value to all that renders inside this view or widget from now on, a widget's body and slots included. The key
   * is a string, a symbol or a class.
   *
   * @example
   * init() {
   *   this.page.provide('tone', this.tone);
   * }
   */
  provide(key: string | symbol | object, value: unknown): void {
    provide(this.place.acting, key, value);
  }

  /**
   * The nearest value that was provided under a key. If there is none, it returns `fallback`, or throws if that is left out.
   *
   * @example
   * const tone = this.page.inject('tone', 'plain');
   */
  inject<T>(key: abstract new (...args: never[]) => T): T;
  inject<T, Fallback>(key: abstract new (...args: never[]) => T, fallback: Fallback): T | Fallback;
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- A template cannot write a type argument.
  inject<T = any>(key: string | symbol | object, fallback?: NoInfer<T>): T;
  inject(key: unknown, ...fallback: unknown[]): unknown {
    return inject(this.place, key, fallback);
  }

  registerMeta(attributes: object, options: TagOptions = {}): void {
    this.register((maker) => [maker.tag('meta', attributes, options)]);
  }

  /** Adds the `<meta name="csrf-token">` that the client script sends. A view with `data-method` gets it anyway. */
  registerCsrfMeta(): void {
    const content = this.csrfToken;
    if (content !== undefined) this.registerMeta({ name: 'csrf-token', content }, { key: 'csrf-token' });
  }

  registerLink(attributes: object, options: TagOptions = {}): void {
    this.register((maker) => [maker.tag('link', this.#withUrls(attributes), options)]);
  }

  /** Adds a `<style>`. The text is code, so it must never come from a visitor. */
  registerCss(css: string, options: InlineOptions = {}): void {
    this.register((maker) => maker.css(css, options));
  }

  registerCssFile(url: string | RouteValue, options: FileOptions = {}): void {
    this.register((maker) => maker.file('cssFile', this.#urlOf(url, 'url') as string, options));
  }

  /** Adds a `<script>`, by default for when the document is ready. The text is code: pass data in `values`. */
  registerJs(code: string, options: ScriptPosition | (InlineOptions & ScriptOptions) = {}): void {
    this.register((maker) => maker.js(code, typeof options === 'string' ? { position: options } : options));
  }

  /** Adds a script file, by default at the end of the body. */
  registerJsFile(url: string | RouteValue, options: ScriptPosition | (FileOptions & ScriptOptions) = {}): void {
    const all = typeof options === 'string' ? { position: options } : options;
    this.register((maker) => maker.file('jsFile', this.#urlOf(url, 'url') as string, all));
  }

  /**
   * Adds markup at the end of the body, before the scripts. Use it for what must stand outside the elements round this
   * place, such as a form.
   *
   * @example
   * this.page.registerHtml(html`<form id="search" action="/search"></form>`, { key: 'search' });
   */
  registerHtml(markup: Html, options: TagOptions = {}): void {
    if (!(markup instanceof Html))
      throw errors.MULLION_BAD_ARGUMENT('The markup to register', 'Html', describeType(markup));
    const key = `html:${options?.key ?? knownText(markup)}`;
    this.register(() => [
      { key, group: 'html', position: 'end', open: markup, close: '', takesNonce: false, after: [] },
    ]);
  }

  /** Adds a bundle's files, after those of the bundles that it depends on. */
  registerBundle(bundle: string | AssetBundle): void {
    this.register((maker) => maker.bundle(bundle));
  }

  /**
   * Adds a script or a stylesheet that Vite builds, with all that it needs. The site needs the `vite` option.
   *
   * @example
   * <% $page.registerEntry('src/main.ts') %>
   */
  registerEntry(entry: string, options?: ScriptPosition | (FileOptions & { position?: ScriptPosition })): void {
    this.register((maker) => maker.entry(entry, typeof options === 'string' ? { position: options } : options));
  }

  #urlOf(value: unknown, form: UrlForm): unknown {
    if (!isSiteUrl(value, form)) return value;
    return siteUrl(value, form, { urlOf: (each) => urlAt(this.place.acting, each, () => true) });
  }

  #withUrls(attributes: object): object {
    if (!isPlainObject(attributes)) return attributes;
    const { href, imagesrcset } = attributes;
    if (!isSiteUrl(href, 'url') && !isSiteUrl(imagesrcset, 'srcset')) return attributes;
    return { ...attributes, href: this.#urlOf(href, 'url'), imagesrcset: this.#urlOf(imagesrcset, 'srcset') };
  }

  private register(make: (maker: AssetMaker) => readonly Asset[]): void {
    const place = this.place.acting;
    place.ledger.state(PageAssets).add(place, make(place.render.assetMaker));
  }

  private beforeRendering(property: string): Place {
    if (this.place.parent !== undefined) throw errors.MULLION_PAGE_STARTED(property);
    return this.place;
  }
}

function expectFunction(what: string, value: unknown): void {
  if (typeof value !== 'function') throw errors.MULLION_BAD_ARGUMENT(what, 'a function', describeType(value));
}
