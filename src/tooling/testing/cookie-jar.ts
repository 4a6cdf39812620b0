import { unescape } from 'node:querystring';
import { Cookie, CookieJar as Jar } from 'tough-cookie';

/** A test reaches one site as localhost and by its `hostInfo`, so every cookie is filed under one secure origin. */
const ORIGIN = 'https://localhost';

/** The cookies of one visitor to one site. */
export class CookieJar {
  readonly #jar = new Jar(undefined, { prefixSecurity: 'unsafe-disabled' });

  store(setCookie: string, from: URL): void {
    const cookie = Cookie.parse(setCookie, { loose: true });
    if (cookie === undefined) return;
    cookie.domain = null;
    if (typeof cookie.maxAge === 'number') {
      // tough-cookie would count Max-Age from the cookie's last use, where a browser counts from its arrival.
      cookie.expires = cookie.maxAge > 0 ? cookie.expiryDate(new Date())! : new Date(0);
      cookie.maxAge = null;
    }
    this.#jar.setCookieSync(cookie, addressOf(from));
  }

  /** The decoded values of those that have not expired, whatever their path. */
  get values(): Record<string, string> {
    const cookies = this.#jar.getCookiesSync(ORIGIN, { allPaths: true, sort: true });
    return Object.fromEntries(cookies.map(({ key, value }) => [key, unescape(value)]));
  }

  headerFor(url: URL): string {
    return this.#jar.getCookieStringSync(addressOf(url));
  }
}

/** tough-cookie decodes a path before it compares it, and a browser does not. */
function addressOf({ pathname }: URL): string {
  return ORIGIN + pathname.replaceAll('%', '%25');
}
