import { checkKeys } from '../../core/configure.js';
import type { Warn } from '../../core/kinds/mismatch.js';
import { guardMethods } from '../../core/kinds/signature.js';
import type { HeaderCollection } from './headers.js';
import { libraries } from './libraries.js';
import type { Request } from './request.js';
import { COOKIE_SIGNATURES } from './signatures.js';

export interface CookieOptions {
  /** In seconds. Browsers keep a cookie for at most 400 days. */
  maxAge?: number;
  expires?: Date;
  domain?: string;
  /** `/` by default. */
  path?: string;
  /** True by default. */
  httpOnly?: boolean;
  /** By default, whether the request came over HTTPS. */
  secure?: boolean;
  /** `lax` by default. */
  sameSite?: 'lax' | 'strict' | 'none';
  partitioned?: boolean;
  /** The visitor can read it, but not change it. Read it with `request.signedCookie`. */
  signed?: boolean;
}

const OPTIONS = ['maxAge', 'expires', 'domain', 'path', 'httpOnly', 'secure', 'sameSite', 'partitioned', 'signed'];

/** The cookies that a response sets. */
export class CookieCollection {
  readonly #cookies = new Map<string, CookieOptions & { name: string; value: string }>();
  readonly #response: { warnAtCaller: Warn };

  static {
    guardMethods(this, COOKIE_SIGNATURES, (cookies, mistake) => cookies.#response.warnAtCaller(mistake));
  }

  /** @internal */
  constructor(response: { warnAtCaller: Warn }) {
    this.#response = response;
  }

  set(name: string, value: string, options: CookieOptions = {}): this {
    checkKeys(options, OPTIONS);
    const { path = '/', httpOnly = true, sameSite = 'lax' } = options;
    // Half an emoji cannot be percent-encoded.
    const text = typeof value === 'string' ? value.toWellFormed() : value;
    const cookie = { ...options, path, httpOnly, sameSite, name, value: text };
    // A bad name or option is refused here, where the stack shows who gave it.
    libraries.cookie().stringifySetCookie(cookie);
    this.#cookies.set(`${name};${cookie.domain};${path}`, cookie);
    return this;
  }

  /** Tells the browser to forget a cookie. Give the `path` and `domain` that it was set with. */
  remove(name: string, options: CookieOptions = {}): this {
    return this.set(name, '', { ...options, signed: false, maxAge: 0, expires: new Date(0) });
  }

  /** @internal */
  copyTo(other: CookieCollection): void {
    for (const [key, cookie] of this.#cookies) other.#cookies.set(key, cookie);
  }

  /** @internal */
  moveTo(headers: HeaderCollection, { isSecure, site }: Request): void {
    for (const [key, { signed, secure = isSecure, ...cookie }] of this.#cookies) {
      // First, so that one which cannot be signed does not fail the error page too.
      this.#cookies.delete(key);
      const value = signed ? site.app.security.sign(cookie.value, `cookie ${cookie.name}`) : cookie.value;
      headers.add('set-cookie', libraries.cookie().stringifySetCookie({ ...cookie, secure, value }));
    }
  }
}
