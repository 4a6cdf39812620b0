import { isIP } from 'node:net';
import type { SetCookie } from 'cookie';
import { libraries } from './libraries.js';
import type { Request } from './request.js';

const MOST_BYTES = 4096;
const MOST_ATTRIBUTE_BYTES = 1024;
const LONGEST_LIFE = 400 * 24 * 60 * 60;
const MOST_REMEMBERED = 100;
const LOOPBACK = /^(?:(?:.*\.)?localhost|127(?:\.\d+){3}|\[::1\])$/;

/** For each site, the cookies whose life has been warned of. They do work, so once is enough. */
const longLived = new WeakMap<object, Set<string>>();

/**
 * Warns of each `Set-Cookie` line that a browser would drop or change without a word, by the rules of RFC 6265bis. The
 * line is still sent, since other clients may keep it.
 */
export function warnOfLostCookies(lines: readonly string[], request: Request): void {
  for (const line of lines) {
    const cookie = libraries.cookie().parseSetCookie(line, { decode: String });
    const problem =
      sizeProblem(cookie) ?? prefixProblem(cookie) ?? secureProblem(cookie, request) ?? scopeProblem(cookie, request);
    const name = `The cookie ${JSON.stringify(cookie.name.slice(0, 100))}`;
    if (problem !== undefined) request.log.warn(`${name} ${problem}`);
    else if (lifeOf(cookie) > LONGEST_LIFE && isFirstTime(cookie.name, request)) {
      request.log.warn(
        `${name} will end after 400 days, which is the longest that browsers allow. maxAge is in seconds.`,
      );
    }
  }
}

function sizeProblem({ name, value = '' }: SetCookie): string | undefined {
  const size = name.length + value.length;
  if (size <= MOST_BYTES) return undefined;
  return `is too large for browsers: its name and encoded value have ${size} bytes, and ${MOST_BYTES} is the most. Keep the data in the session.`;
}

function prefixProblem({ name, secure, httpOnly, path, domain }: SetCookie): string | undefined {
  const prefix = /^__(?:Host-Http|Host|Http|Secure)-/i.exec(name)?.[0];
  if (prefix === undefined) return undefined;
  const needs = (what: string): string =>
    `is dropped by browsers, since a name that starts with ${prefix} needs ${what}.`;
  if (!secure) return needs('secure: true');
  if (/Host/i.test(prefix) && (path !== '/' || domain)) return needs('the path "/" and no domain');
  return /Http/i.test(prefix) && !httpOnly ? needs('httpOnly: true') : undefined;
}

function secureProblem({ secure, sameSite, partitioned }: SetCookie, request: Request): string | undefined {
  if (!secure) {
    const option = sameSite === 'none' ? 'SameSite=None' : partitioned ? 'Partitioned' : undefined;
    return option && `is dropped by browsers, since ${option} needs secure: true.`;
  }
  // Even the word of a proxy that is not trusted is enough to hold back a warning.
  const isHttps = request.isSecure || String(request.headers['x-forwarded-proto']).includes('https');
  if (isHttps || LOOPBACK.test(hostOf(request))) return undefined;
  return 'is Secure, so browsers drop it over plain HTTP. If a proxy adds HTTPS, set trustProxy.';
}

function scopeProblem({ path, domain }: SetCookie, request: Request): string | undefined {
  if (Math.max(path?.length ?? 0, domain?.length ?? 0) > MOST_ATTRIBUTE_BYTES) {
    return `has a path or domain that is too long: browsers ignore one of more than ${MOST_ATTRIBUTE_BYTES} bytes.`;
  }
  if (path && !path.startsWith('/')) return 'has a path that browsers ignore, since it does not start with "/".';
  if (!domain) return undefined;
  const [host, parent] = [hostOf(request), domain.toLowerCase().replace(/^\./, '')];
  if (host === parent) return undefined;
  if (isIP(host) !== 0 || !host.endsWith(`.${parent}`)) {
    return `is dropped by browsers, since its domain "${domain}" does not cover the request's host.`;
  }
  const options = { allowSpecialUseDomain: true, ignoreError: true };
  const isOwned = parent.includes('.') && libraries.toughCookie().getPublicSuffix(parent, options) !== undefined;
  return isOwned ? undefined : `is dropped by browsers, since its domain "${domain}" is a public suffix.`;
}

/** In seconds. */
function lifeOf({ maxAge, expires }: SetCookie): number {
  return maxAge ?? (expires === undefined ? 0 : (expires.getTime() - Date.now()) / 1000);
}

function hostOf({ native }: Request): string {
  return native.host.toLowerCase().replace(/:\d+$/, '');
}

function isFirstTime(name: string, { site }: Request): boolean {
  const names = longLived.get(site) ?? new Set();
  if (names.has(name) || names.size >= MOST_REMEMBERED) return false;
  longLived.set(site, names.add(name));
  return true;
}
