import { existsSync } from 'node:fs';
import path from 'node:path';
import { MullionError } from '../../../core/errors.js';
import { listFolder } from '../../../core/folders.js';
import { findInstalled } from '../../../core/installed-package.js';
import { PACKAGE_ROOT } from '../../../core/package.js';
import { suggest } from '../../../core/suggest.js';
import { ASSET_PATH } from '../asset-urls.js';
import { ViteBuild } from './build.js';
import { errors } from './errors.js';
import { type ViteOptions, ViteSettings } from './settings.js';

/** It stands where another asset's URL has its version. Vite puts a hash in each file's name. */
export const VITE_FOLDER = 'vite';

const STYLESHEET = /\.(?:css|less|s[ac]ss|styl|stylus|p(?:ost)?css|sss)$/;

/** The URLs that a page needs for one entry. */
export interface EntryUrls {
  /** The script of the development server, which applies its updates. */
  client?: string;
  script: string | undefined;
  styles: string[];
  preloads: string[];
}

/** Where a site's entries come from: Vite's development server, or else its build. */
export class Vite {
  readonly settings: ViteSettings;
  /** The URL of the development server, with a final slash. */
  private server: string | undefined;
  private current: ViteBuild | undefined;

  constructor(
    private readonly options: ViteOptions,
    private readonly site: { basePath: string; baseUrl: string | undefined; debug: boolean },
    private readonly show: (file: string) => string,
  ) {
    this.settings = new ViteSettings(options, site.basePath);
    this.server = options.devServer ? withSlash(options.devServer) : undefined;
    // Now, since a deploy may put the next release's build in its place.
    if (!site.debug) void this.build?.files;
  }

  /** The build that pages link to, if there is one. */
  get build(): ViteBuild | undefined {
    try {
      return this.server === undefined ? this.requireBuild() : undefined;
    } catch (error) {
      // That is reported to the pages that need it, and to no other.
      if (error instanceof MullionError) return undefined;
      throw error;
    }
  }

  /** Takes entries from a server that `mullion dev` is to start. It returns false if that has none to start. */
  developAt(url: string): boolean {
    if (this.options.devServer) return false;
    this.server = url;
    return this.isInstalled;
  }

  urlsOf(written: string): EntryUrls {
    const name = entryName(written);
    const { server } = this;
    if (server === undefined) {
      const build = this.requireBuild();
      const { script, styles, preloads } = build.entry(name);
      const urlOf = (file: string): string => build.base + encodeURI(file);
      return { script: script && urlOf(script), styles: styles.map(urlOf), preloads: preloads.map(urlOf) };
    }
    if (!this.options.devServer && !this.isInstalled) throw errors.MULLION_NEEDS_VITE();
    this.checkSource(name);
    const { root = this.settings.folder } = this.settings;
    const url = server + encodeURI(name.startsWith('../') ? `@fs${path.posix.join('/', root, name)}` : name);
    const [script, styles] = STYLESHEET.test(name) ? [undefined, [url]] : [url, []];
    return { client: `${server}@vite/client`, script, styles, preloads: [] };
  }

  /** Throws if an entry's own file does not exist. */
  checkSource(written: string): void {
    const name = entryName(written);
    const { root } = this.settings;
    if (root === undefined || existsSync(path.join(root, name))) return;
    const folder = path.posix.dirname(name);
    const beside = [...listFolder(path.join(root, folder)).keys()].map((each) => path.posix.join(folder, each));
    throw errors.MULLION_UNKNOWN_ENTRY(name, undefined, suggest(name, beside));
  }

  private get isInstalled(): boolean {
    return findVite(this.settings.folder) !== undefined;
  }

  private requireBuild(): ViteBuild {
    const { baseUrl, debug } = this.site;
    if (this.current !== undefined && !(debug && this.current.isReplaced)) return this.current;
    const served = baseUrl === undefined ? '/' : `${baseUrl}${ASSET_PATH}${VITE_FOLDER}/`;
    return (this.current = ViteBuild.find(this.settings, withSlash(this.options.base ?? served), this.show));
  }
}

export function viteFor(entry: string, { vite }: { vite: Vite | undefined }): Vite {
  if (vite === undefined) throw errors.MULLION_VITE_OFF(entry);
  return vite;
}

/** The folder of the site's Vite, or else of one beside Mullion. */
export function findVite(folder: string): string | undefined {
  return findInstalled('vite', folder) ?? findInstalled('vite', PACKAGE_ROOT);
}

function entryName(written: string): string {
  return path.posix.normalize(written.replace(/^\/+/, ''));
}

function withSlash(url: string): string {
  return url.endsWith('/') ? url : `${url}/`;
}
