import { encodePath } from './percent-encoding.js';
import { trimEndSlashes } from './slashes.js';

/** Which other spellings of a path are redirected to the proper one. Each is true unless set. */
export interface NormalizeOptions {
  /** Joins repeated slashes. */
  collapseSlashes?: boolean;
  /** Adds the final slash if the suffix ends with one, and removes it otherwise. */
  trailingSlash?: boolean;
  /** Redirects with 301 and 308. If false, with 302 and 307. */
  permanent?: boolean;
}

/** How paths end and which slashes they may have, for one rule or the whole site. A path here starts with `/`. */
export class PathFormat {
  readonly suffix: string;
  readonly encodedSuffix: string;
  readonly #normalize: Required<NormalizeOptions> | undefined;

  constructor(suffix: string, normalize: boolean | NormalizeOptions) {
    this.suffix = suffix;
    this.encodedSuffix = encodePath(suffix);
    if (normalize === false) return;
    const { collapseSlashes = true, trailingSlash = true, permanent = true } = normalize === true ? {} : normalize;
    this.#normalize = { collapseSlashes, trailingSlash, permanent };
  }

  normalize(path: string): string {
    if (!this.#normalize) return path;
    if (this.#normalize.collapseSlashes && path.includes('//')) path = path.replace(/\/{2,}/g, '/');
    if (!this.#normalize.trailingSlash) return path;
    if (this.suffix.endsWith('/')) return path.endsWith('/') ? path : `${path}/`;
    return trimEndSlashes(path) || '/';
  }

  /** The path without its suffix, or `undefined` if it lacks it. The root takes none, and gives the empty string. */
  strip(path: string, caseSensitive: boolean): string | undefined {
    if (path === '/') return '';
    if (this.suffix === '') return path;
    const length = path.length - this.suffix.length;
    const end = path.slice(length);
    const fits = caseSensitive ? end === this.suffix : end.toLowerCase() === this.suffix.toLowerCase();
    return fits && length > 1 ? path.slice(0, length) : undefined;
  }

  /** The reverse of `strip`. */
  attach(path: string): string {
    return path.length > 1 ? path + this.suffix : '/';
  }

  /** 307 and 308 make a browser repeat the method and the body. */
  redirectStatus(method: string): number {
    const reads = method === 'GET' || method === 'HEAD';
    if (this.#normalize?.permanent) return reads ? 301 : 308;
    return reads ? 302 : 307;
  }
}
