import type { UrlManager } from '../../server/routing/url-manager.js';
import { ASSET_PATH } from '../../view/assets/asset-urls.js';

/** What a site without `hostInfo` takes for its own origin. */
const STAND_IN_ORIGIN = 'http://localhost';

const LOCAL_HOST = /^(?:(?:.+\.)?localhost|127(?:\.\d+){3}|0\.0\.0\.0|\[::1\])$/;
const TWO_SLASHES = /(?:\\?\/|%2F|\\u002F|\\x2F){2}/;

/** `page`, `posts-page` or `postsPage`, but not `per-page`. */
const PAGE_PARAM = /^(?!per.?[Pp]age$|.*[-_]per[-_]page$|.*PerPage$)(?:(?:[\w-]+[-_])?page|\w+Page)$/;

/** Tells a site's own URLs from others, and where each will be on a file server. */
export class Addresses {
  readonly origin: string;
  readonly baseUrl: string;
  /** Whether the origin is this machine, which no visitor can reach. */
  readonly isLocal: boolean;

  constructor({ hostInfo, baseUrl }: UrlManager) {
    this.origin = hostInfo ?? STAND_IN_ORIGIN;
    this.baseUrl = baseUrl;
    this.isLocal = LOCAL_HOST.test(new URL(this.origin).hostname);
  }

  /** Whether a text holds the origin: as it is, in a script's string, or in the query of another URL. */
  isNamedIn(text: string): boolean {
    const host = new URL(this.origin).host.replace(/[.[\]]/g, '\\$&').replaceAll(':', '(?::|%3A)');
    return new RegExp(`${TWO_SLASHES.source}${host}(?![\\w.:-]|%3A)`, 'i').test(text);
  }

  /** The URL of a path that is from the base URL. */
  at(path: string): URL {
    return new URL(this.origin + this.baseUrl + path);
  }

  /** Undefined for a URL that is malformed, or of another origin. */
  resolve(written: string, base: URL): URL | undefined {
    const url = URL.canParse(written, base.href) ? new URL(written, base) : undefined;
    return url?.origin === this.origin && url.protocol !== 'blob:' ? url : undefined;
  }

  isBelowBase({ pathname }: URL): boolean {
    return `${pathname}/`.startsWith(`${this.baseUrl}/`);
  }

  isAsset({ pathname }: URL): boolean {
    return pathname.startsWith(this.baseUrl + ASSET_PATH);
  }

  /** Whether its query holds page numbers and nothing else. */
  isPaged({ search, searchParams }: URL): boolean {
    return search !== '' && [...searchParams].every(([name, value]) => PAGE_PARAM.test(name) && /^\d+$/.test(value));
  }

  /** The path from the base URL that a file server has it at. That of `/posts?page=2` is `/posts/page/2/`. */
  staticPath(url: URL): string {
    const path = url.pathname.slice(this.baseUrl.length) || '/';
    if (!this.isPaged(url)) return path;
    const numbers = Array.from(url.searchParams, (pair) => pair.join('/')).sort();
    return `${path.replace(/(?:\/index)?\.html?$|\/$/, '')}/${numbers.join('/')}/`;
  }

  /** How to write a link so that it leads to the same place from anywhere on a file server. */
  staticLink(url: URL, written: string): string {
    const origin = /^\s*(?:https?:)?\/\//i.test(written) || url.pathname.startsWith('//') ? this.origin : '';
    const isPaged = this.isPaged(url) && this.isBelowBase(url);
    return origin + (isPaged ? this.baseUrl + this.staticPath(url) : url.pathname + url.search) + url.hash;
  }
}

/** A URL as the site is asked for it, and as messages show it. */
export function pathOf({ pathname, search }: URL): string {
  return pathname + search;
}
