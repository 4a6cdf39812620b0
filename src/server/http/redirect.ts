import type { RouteValue } from '../../core/url-values.js';
import type { UrlHelper } from '../routing/url-helper.js';
import { errors } from './errors.js';
import { varyOn } from './headers.js';
import type { Redirect } from './redirect-or-file.js';
import type { Request } from './request.js';
import type { Response } from './response.js';

/** After a 302, a browser asks for the new address with GET only if it had sent one of these. */
const SAFE_WITH_302 = ['GET', 'HEAD', 'POST'];

export function prepareRedirect(redirect: Redirect, response: Response, request: Request, url: UrlHelper): void {
  // A visitor's text may have been cut inside an emoji, on which `encodeURI` would throw.
  const target = resolve(redirect, request, url).toWellFormed();
  const refuse = (problem: string): Error => errors.MULLION_BAD_REDIRECT(target, problem);
  // eslint-disable-next-line no-control-regex
  if (/[\x00-\x1f\x7f]/.test(target)) throw refuse('it holds a control character, such as a line break');
  if (/^(?:javascript|vbscript|data):/i.test(target)) throw refuse('it would run a script');
  if (typeof response.statusCode === 'object')
    throw refuse('a route and its parameters go together, as [route, params]');
  if (response.statusCode < 300 || response.statusCode > 399)
    throw refuse(`${response.statusCode} is not a 3xx status`);

  if (!redirect.hasOwnStatus && response.statusCode === 302 && !SAFE_WITH_302.includes(request.method))
    response.statusCode = 303;

  // A cache that gave a script's answer to a browser would leave it on an empty page.
  varyOn(response.headers, 'X-Requested-With');
  const header = !request.isAjax ? 'location' : 'x-pjax' in request.headers ? 'x-pjax-url' : 'x-redirect';
  // Browsers read a backslash as a slash, and skip leading spaces: encoded, neither can change the host.
  response.headers.set(header, target.replace(/[^\x21-\x7e]+|[\\"<>]/g, encodeURI));
  response.content = undefined;
}

function isList(to: Redirect['to']): to is RouteValue {
  return Array.isArray(to);
}

function resolve({ to, anchor }: Redirect, request: Request, url: UrlHelper): string {
  if (to instanceof URL) return to.href;
  if (isList(to)) return url(...to);
  if (typeof to !== 'string') return url(to.route, to.params, { anchor: to.anchor });
  if (to.startsWith('@')) return url.to(to);
  if (to !== '') return to;
  // The visitor chose this path, and two slashes at its start would name another host.
  const current = request.url.replace(/^[/\\]+/, '/');
  return anchor === undefined ? current : `${current}#${anchor.replace(/^#/, '')}`;
}
