import { checkKeys } from '../../core/configure.js';
import { errors as coreErrors } from '../../core/errors.js';
import { errors } from './errors.js';
import type { UrlParams } from './params.js';
import { encodeAnchor } from './percent-encoding.js';

/** How a created URL ends and begins. */
export interface UrlOptions {
  /** The part after `#`, not yet encoded. */
  anchor?: string | number;
  /** Starts the URL with the scheme and host. */
  absolute?: boolean;
  /** Makes the URL absolute, with this scheme in place of the site's. */
  scheme?: string;
  /** One of `urlManager.languages`, in place of the page's own. `false` gives the URL that names no language. */
  language?: string | false;
}

export interface UrlParts {
  /** Lower case, and empty if the URL has none; so is the host. */
  scheme: string;
  /** With its port, unless that is the scheme's default. */
  host: string;
  /** Still encoded. It always starts with a slash. */
  path: string;
  query: string;
}

const URL_OPTIONS = ['anchor', 'absolute', 'scheme', 'language'];
const ORIGIN = /^([a-z][a-z\d+.-]*):\/\/([^/?#]*)/i;
const SCHEME = /^[a-z][a-z\d+.-]*:/i;

/** Splits a request's URL. `new URL` would resolve dot segments, and take `//a/b` for a host and a path. */
export function splitUrl(url: string): UrlParts {
  const origin = url.startsWith('/') ? null : ORIGIN.exec(url);
  const scheme = origin?.[1]!.toLowerCase() ?? '';
  const hash = url.indexOf('#');
  const rest = url.slice(origin?.[0].length ?? 0, hash === -1 ? url.length : hash);
  const mark = rest.indexOf('?');
  const path = mark === -1 ? rest : rest.slice(0, mark);
  return {
    scheme,
    host: origin ? withoutDefaultPort(origin[2]!.toLowerCase(), scheme) : '',
    path: path.startsWith('/') ? path : `/${path}`,
    query: mark === -1 ? '' : rest.slice(mark + 1),
  };
}

export function withoutDefaultPort(host: string, scheme: string): string {
  const port = scheme === 'https' ? ':443' : ':80';
  return scheme !== '' && host.endsWith(port) ? host.slice(0, -port.length) : host;
}

export function hasScheme(url: string): boolean {
  return SCHEME.test(url);
}

/** An escaped path with exactly one slash in front. With two, a browser would take what follows for a host. */
export function rooted(path: string): string {
  return path.replace(/^\/*/, '/');
}

/** Makes a URL of the other parameters, and ends it with the one named `#`. */
export function withAnchor(params: UrlParams, create: (params: UrlParams) => string): string {
  const anchor = params['#'];
  if (typeof anchor !== 'string' && typeof anchor !== 'number') return create(params);
  return finishUrl(create(Object.fromEntries(Object.entries(params).filter(([name]) => name !== '#'))), { anchor }, '');
}

/** Adds the anchor, scheme and host that the options ask for. */
export function finishUrl(url: string, options: UrlOptions | undefined, hostInfo: string | undefined): string {
  if (!options) return url;
  if (typeof options !== 'object') {
    throw coreErrors.MULLION_BAD_OPTION(
      String(options),
      "of a URL must be an object, such as { absolute: true } or { scheme: 'https' }.",
    );
  }
  checkKeys(options, URL_OPTIONS);
  const { anchor, absolute, scheme } = options;
  if (anchor != null && anchor !== '') url = `${url.split('#', 1)[0]}#${encodeAnchor(String(anchor))}`;
  if (!absolute && scheme === undefined) return url;
  if (scheme !== undefined && !/^[a-z][a-z\d+.-]*$/i.test(scheme)) throw errors.MULLION_BAD_URL_SCHEME(scheme);
  if (url.startsWith('//')) return `${scheme ?? hostInfo?.split(':', 1)[0] ?? 'https'}:${url}`;
  if (!hasScheme(url)) {
    if (!hostInfo) throw errors.MULLION_NO_HOST_INFO(url);
    url = hostInfo + url;
  }
  return scheme === undefined ? url : url.replace(ORIGIN, `${scheme}://$2`);
}
