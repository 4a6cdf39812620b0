import { parseSetCookie } from 'cookie';

interface Stored {
  name: string;
  /** Still encoded, as the server sent it. */
  value: string;
  path: string;
  expires: number;
}

/** The cookies of one visitor to one site. */
export class CookieJar {
  #cookies: Stored[] = [];

  store(setCookie: string, from: URL): void {
    const { name, value = '', path: given, maxAge, expires } = parseSetCookie(setCookie, { decode: (text) => text });
    const path = given?.startsWith('/') ? given : from.pathname.slice(0, from.pathname.lastIndexOf('/')) || '/';
    this.#cookies = this.#cookies.filter((cookie) => cookie.name !== name || cookie.path !== path);
    const end = maxAge === undefined ? (expires?.getTime() ?? Infinity) : Date.now() + maxAge * 1000;
    this.#cookies.push({ name, value, path, expires: end });
  }

  /** Those that have not expired, longest path first, as a browser sends them. */
  get live(): Stored[] {
    return this.#cookies.filter(({ expires }) => expires > Date.now()).sort((a, b) => b.path.length - a.path.length);
  }

  headerFor({ pathname }: URL): string {
    const sent = this.live.filter(({ path }) => `${pathname}/`.startsWith(path.replace(/\/?$/, '/')));
    return sent.map(({ name, value }) => `${name}=${value}`).join('; ');
  }
}
