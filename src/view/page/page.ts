import type { Html } from '../../html/html.js';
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
import { errors } from '../errors.js';
import { paramsAt, readValue, setValue, TITLE } from './page-values.js';
import type { Place } from '../rendering/place.js';
import { token } from './token.js';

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

  /** The language of views, messages and formats, such as `de-DE`. It can be set before rendering starts. */
  get language(): string {
    return this.place.render.language;
  }

  set language(language: string) {
    this.beforeRendering('language').render.choose({ language });
  }

  /** The time zone of formatted dates, such as `Europe/Berlin`. It can be set before rendering starts. */
  get timeZone(): string | undefined {
    return this.place.render.timeZone;
  }

  set timeZone(timeZone: string | undefined) {
    this.beforeRendering('time zone').render.choose({ timeZone });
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
    this.register((maker) => [maker.tag('link', attributes, options)]);
  }

  /** Adds a `<style>`. The text is code, so it must never come from a visitor. */
  registerCss(css: string, options: InlineOptions = {}): void {
    this.register((maker) => maker.css(css, options));
  }

  registerCssFile(url: string, options: FileOptions = {}): void {
    this.register((maker) => maker.file('cssFile', url, options));
  }

  /** Adds a `<script>`, by default for when the document is ready. The text is code: pass data in `values`. */
  registerJs(code: string, options: ScriptPosition | (InlineOptions & ScriptOptions) = {}): void {
    this.register((maker) => maker.js(code, typeof options === 'string' ? { position: options } : options));
  }

  /** Adds a script file, by default at the end of the body. */
  registerJsFile(url: string, options: ScriptPosition | (FileOptions & ScriptOptions) = {}): void {
    this.register((maker) => maker.file('jsFile', url, typeof options === 'string' ? { position: options } : options));
  }

  /** Adds a bundle's files, after those of the bundles that it depends on. */
  registerBundle(bundle: string | AssetBundle): void {
    this.register((maker) => maker.bundle(bundle));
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
