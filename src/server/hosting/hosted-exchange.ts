import { errors as coreErrors } from '../../core/errors.js';
import { isThenable } from '../../core/maybe-promise.js';
import type { Page } from '../../view/page/page.js';
import { handleError } from '../application/pipeline/error-handler.js';
import { Exchange } from '../application/pipeline/exchange.js';
import type { Site } from '../application/site.js';
import { newNonce } from '../http/csp.js';
import type { HostReply, HostRequest } from './contract.js';
import { errors } from './errors.js';
import { HostedRequest, withOwnMembers } from './hosted-request.js';
import type { HostedSites } from './hosted-sites.js';

/** A token is printed as it is, in attributes and scripts alike. */
const TOKEN = /^[\w.~+/=|:-]+$/;

/** One view's exchange under Express or Hono. The host has the session, the user and the defence against forgery. */
export class HostedExchange extends Exchange {
  #hasLanguage = false;
  #csrf: string | undefined;

  constructor(
    private readonly sites: HostedSites,
    site: Site,
    readonly hostRequest: HostRequest,
    readonly reply: HostReply,
    url = hostRequest.url,
  ) {
    super(site, new HostedRequest(hostRequest, site, url), reply, handleError);
  }

  override get page(): Page {
    const page = super.page;
    const { language } = this.sites.options;
    if (typeof language !== 'function' || this.#hasLanguage) return page;
    this.#hasLanguage = true;
    const chosen = language(withOwnMembers(this.request));
    if (isThenable(chosen)) throw coreErrors.MULLION_BAD_OPTION('language', 'cannot be async.');
    if (isLanguage(chosen)) page.language = chosen;
    return page;
  }

  override get session(): never {
    throw this.#missing('session');
  }

  override get user(): never {
    throw this.#missing('user');
  }

  override loadUser(): void {}

  override get csrf(): string | undefined {
    return (this.#csrf ??= checkToken('CSRF token', this.hostRequest.csrfToken));
  }

  override get nonce(): string | undefined {
    const { hostRequest, site } = this;
    return checkToken('nonce', hostRequest.nonce) ?? (site.policy && (hostRequest.madeNonce ??= newNonce()));
  }

  #missing(name: string): Error {
    const { wording } = this.sites;
    const remedy = `Give the views your own with ${wording.setLocal(name)}, and read it as ${name}.`;
    return errors.MULLION_NEEDS_APPLICATION(name, wording.name, remedy);
  }
}

function checkToken(what: string, token: unknown): string | undefined {
  if (token == null || token === '') return undefined;
  if (typeof token === 'string' && TOKEN.test(token)) return token;
  throw errors.MULLION_BAD_TOKEN(what);
}

/** It may come from a visitor, who must not be able to fail the page. */
function isLanguage(value: unknown): value is string {
  try {
    return typeof value === 'string' && Intl.getCanonicalLocales(value).length > 0;
  } catch {
    return false;
  }
}
