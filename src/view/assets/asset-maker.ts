import { readFileSync } from 'node:fs';
import { suggest } from '../../core/suggest.js';
import { decodeText } from '../../core/text-file.js';
import { isRouteValue, isWebPath, type RouteValue, underWebRoot } from '../../core/url-values.js';
import type { Attributes, Attrs } from '../../html/attributes.js';
import { errors as htmlErrors } from '../../html/errors.js';
import { toText } from '../../html/escape-text.js';
import { escapeScriptValue } from '../../html/escapers/script.js';
import { StringOutput, type Report } from '../../html/output.js';
import { errors as compilerErrors } from '../compiler/errors.js';
import { expectData, expectName } from '../errors.js';
import { variablesRule } from '../files/theme-variables.js';
import type { Theme } from '../files/themes.js';
import { CodeFile } from './asset-file.js';
import type { Bundle } from './bundles.js';
import { errors } from './errors.js';
import type { Publisher, PublisherHost } from './publisher.js';
import { inlineModules } from './scripts/inline-modules.js';
import {
  type Asset,
  type AssetBundle,
  type FileOptions,
  type InlineOptions,
  POSITIONS,
  type ScriptOptions,
  type TagOptions,
} from './types.js';
import { viteFor } from './vite/vite.js';

const NONE: readonly Asset[] = [];

const MOST_ENTRIES = 1000;

const scriptValue = escapeScriptValue({});

/** What a maker needs of a catalog. */
interface MakerHost extends PublisherHost {
  publisher: Publisher;
  site: PublisherHost['site'] & {
    attrs: Attrs;
    report: Report;
    webRoot: string | undefined;
    createUrl: ((...route: RouteValue) => string) | undefined;
  };
}

/** Makes the tags for one theme. A bundle's are made once. */
export class AssetMaker {
  private readonly bundles = new WeakMap<Bundle, Asset[]>();
  private readonly entries = new Map<string, Asset[]>();
  private readonly themeAssets: { ltr?: Asset[]; rtl?: Asset[] } = {};

  constructor(
    private readonly catalog: MakerHost,
    private readonly theme: Theme | undefined,
  ) {}

  tag(group: 'meta' | 'link', attributes: object, { key }: TagOptions): Asset {
    expectData(`A ${group} tag's attributes`, attributes);
    const open = this.open(group, attributes ?? {});
    const takesNonce = group === 'link' && /stylesheet|preload/i.test(String(attributes.rel));
    return {
      key: `${group}:${key ?? open.toString()}`,
      group,
      position: 'head',
      open,
      close: '>',
      takesNonce,
      after: [],
    };
  }

  css(css: string, { key, depends, ...attributes }: InlineOptions): Asset[] {
    const code = codeOf(css).replace(/<\/(?=style)/gi, '<\\/');
    return this.after(depends, this.element('css', key, 'head', this.open('style', attributes), `>${code}</style>`));
  }

  js(
    source: string,
    { key, depends, position = 'ready', module, values, ...attributes }: InlineOptions & ScriptOptions,
  ): Asset[] {
    let code = codeOf(source).replace(/<(?=\/script|!--)/gi, (_, at: number, all: string) =>
      all[at + 1] === '/' ? '<\\' : '\\x3C',
    );
    if (values !== undefined)
      code = module ? `${this.constants(values)}${code}` : `{${this.constants(values)}${code}\n}`;
    // A module waits for the document by itself. In a fragment that arrives later, the event has long passed.
    if (position === 'ready' && !module) {
      code = `(f=>document.readyState==='loading'?document.addEventListener('DOMContentLoaded',f):f())(()=>{${code}\n})`;
    }
    const open = this.open('script', { type: module ? 'module' : undefined, ...attributes });
    return this.after(depends, this.element('js', key, placeOf(position), open, `>${code}</script>`));
  }

  file(
    group: 'cssFile' | 'jsFile',
    url: string,
    { depends, position = 'end', module, ...attributes }: FileOptions & ScriptOptions,
  ): Asset[] {
    expectName("An asset's URL", url);
    if (url.startsWith('npm:') && this.catalog.site.baseUrl !== undefined) {
      const { publisher } = this.catalog;
      module ??= publisher.publish(url, this.theme).file.isModule;
      url = publisher.url(url, this.theme);
    }
    if (group === 'cssFile') {
      return this.after(
        depends,
        this.element(group, url, 'head', this.open('link', { rel: 'stylesheet', href: url, ...attributes }), '>'),
      );
    }
    const open = this.open('script', {
      type: module ? 'module' : undefined,
      src: url,
      defer: position === 'ready',
      ...attributes,
    });
    return this.after(depends, this.element(group, url, placeOf(position), open, '></script>'));
  }

  bundle(bundle: string | AssetBundle): Asset[] {
    return this.declared(this.catalog.site.bundles.get(bundle));
  }

  /** The tags of one of Vite's entries. The options are its script's, or its stylesheet's if it is one. */
  entry(name: string, options?: FileOptions & Pick<ScriptOptions, 'position'>): Asset[] {
    let assets = options === undefined ? this.entries.get(name) : undefined;
    if (assets !== undefined) return assets;
    expectName("An entry's name", name);
    const { client, script, styles, preloads } = viteFor(name, this.catalog.site).urlsOf(name);
    const { depends = [], position, ...attributes } = options ?? {};
    const own = [
      ...(client === undefined ? [] : this.viteClient(client)),
      ...preloads.map((href) => this.tag('link', { rel: 'modulepreload', href }, {})),
      ...styles.flatMap((url) => this.file('cssFile', url, script === undefined ? attributes : {})),
      ...(script === undefined ? [] : this.file('jsFile', script, { ...attributes, position, module: true })),
    ];
    assets = depends.flatMap((bundle) => this.bundle(bundle));
    for (const asset of own) assets.push({ ...asset, after: assets.map(({ key }) => key) });
    // A name may come from a visitor, and only so many lead to a file.
    if (options === undefined && this.entries.size < MOST_ENTRIES) this.entries.set(name, assets);
    return assets;
  }

  /** The tags that every whole page of the theme has. */
  ofTheme(page: { readonly dir: 'ltr' | 'rtl' }): readonly Asset[] {
    const { theme, catalog, themeAssets } = this;
    if (theme === undefined) return NONE;
    const { dir } = page;
    if (themeAssets[dir] !== undefined) return themeAssets[dir];
    const rule = variablesRule(theme, catalog.site.report);
    const bundles = catalog.site.bundles.ofTheme(theme);
    for (const { missing } of bundles)
      if (missing) catalog.site.report(`Pages are served without a stylesheet of their theme. ${missing.message}`);
    const files = bundles.flatMap((bundle) => this.declared((dir === 'rtl' && bundle.rtl) || bundle));
    return (themeAssets[dir] = rule === undefined ? files : [...files, ...this.css(rule, {})]);
  }

  /** A bundle's tags, after those of its dependencies. */
  declared(bundle: Bundle): Asset[] {
    let assets = this.bundles.get(bundle);
    if (assets === undefined) {
      assets = [...new Set(bundle.depends.flatMap((other) => this.declared(other)))];
      const own = [
        ...bundle.css.flatMap((file) => this.bundled('cssFile', file, bundle)),
        ...bundle.js.flatMap((file) => this.bundled('jsFile', file, bundle)),
      ];
      for (const asset of own)
        assets.push(asset.group === 'import' ? asset : { ...asset, after: assets.map(({ key }) => key) });
      this.bundles.set(bundle, assets);
    }
    return assets;
  }

  /** Vite's client gives the styles that it adds the nonce of this meta tag. A fragment's own nonce would not do. */
  private viteClient(url: string): Asset[] {
    const code =
      "{const m=document.createElement('meta');m.setAttribute('property','csp-nonce');" +
      'm.nonce=document.currentScript.nonce;if(m.nonce)document.head.append(m)}';
    const nonce: Asset = { ...this.js(code, { position: 'head' })[0]!, group: 'jsFile' };
    return [nonce, ...this.file('jsFile', url, { position: 'head', module: true })];
  }

  private bundled(group: 'cssFile' | 'jsFile', file: Bundle['css'][number], { position, module }: Bundle): Asset[] {
    if (typeof file === 'string' || isRouteValue(file)) return this.file(group, this.urlOf(file), { position, module });
    const { publisher, site, templates } = this.catalog;
    const node = publisher.publish(file, this.theme);
    const options = { position: position ?? 'end', module: module ?? node.file.isModule };
    if (site.baseUrl !== undefined) return this.file(group, publisher.url(file, this.theme), options);

    const { file: source, targets } = node;
    const shownAs = templates.show(source.path);
    if (source.references.some(({ path, role }) => role !== 'map' && (targets.get(path) ?? node) !== node)) {
      const modules = inlineModules(node, publisher.urlsUnder(this.theme));
      if (modules === undefined) throw errors.MULLION_ASSET_NEEDS_SERVER(shownAs);
      return [...modules.entries, { ...this.js(modules.code, { ...options, module: true })[0]!, group }];
    }
    const isCompiled = source instanceof CodeFile && source.compiled !== undefined;
    const text = isCompiled ? source.text : decodeText(readFileSync(source.path), shownAs);
    return [{ ...(group === 'cssFile' ? this.css(text, {}) : this.js(text, options))[0]!, group }];
  }

  /** Every page shares a bundle's tags, so a route is taken from the application's root. */
  private urlOf(file: string | RouteValue): string {
    const { webRoot, createUrl } = this.catalog.site;
    if (typeof file !== 'string') {
      if (createUrl === undefined) throw htmlErrors.MULLION_URL_NEEDS_SERVER('A route');
      return createUrl(...file);
    }
    if (!isWebPath(file)) return file;
    if (webRoot === undefined) throw htmlErrors.MULLION_URL_NEEDS_SERVER('"@web"');
    return underWebRoot(webRoot, file);
  }

  private element(
    group: Asset['group'],
    key: string | undefined,
    position: Asset['position'],
    open: Asset['open'],
    close: string,
  ): Asset {
    return {
      key: `${group}:${key ?? open.toString() + close}`,
      group,
      position,
      open,
      close,
      takesNonce: true,
      after: [],
    };
  }

  private after(depends: FileOptions['depends'] = [], asset: Asset): Asset[] {
    const before = depends.flatMap((bundle) => this.bundle(bundle));
    return [...before, { ...asset, after: before.map(({ key }) => key) }];
  }

  private open(element: string, attributes: object): Asset['open'] {
    const { publisher, site } = this.catalog;
    const { attrs, report } = site;
    const source = element === 'script' ? 'src' : 'href';
    const { integrity, [source]: url } = attributes as Record<string, unknown>;
    const original = integrity && typeof url === 'string' && { [source]: publisher.originalUrl(url) };
    const output = new StringOutput();
    output.write(`<${element}`);
    output.putEscaped(
      attrs(attributes, original || undefined),
      (all) => (all as Attributes).printOn({ element }, report),
      report,
    );
    return output.close();
  }

  private constants(values: Record<string, unknown>): string {
    const declarations = Object.entries(values).map(([name, value]) => {
      if (!/^[a-z_$][\w$]*$/i.test(name))
        throw errors.MULLION_BAD_ASSET(`The value "${name}"`, 'needs a name that a constant can have.');
      return `const ${name}=${scriptValue(value, this.catalog.site.report)};`;
    });
    return declarations.join('');
  }
}

/** The values in a function's markup were escaped as text, so that markup must not become code. */
function codeOf(source: unknown): string {
  if (typeof source !== 'function') return String(source);
  if (String(source).includes('$$r.out')) throw compilerErrors.MULLION_FUNCTION_AS_TEXT();
  return toText(source);
}

function placeOf(position: string): Asset['position'] {
  const place = POSITIONS.find((known) => known === (position === 'ready' ? 'end' : position));
  if (place !== undefined) return place;
  throw errors.MULLION_BAD_ASSET(
    `The position "${position}"`,
    `does not exist.${suggest(String(position), [...POSITIONS, 'ready'])}`,
  );
}
