import { checkKeys } from '../../core/configure.js';
import { andThen, isThenable, type MaybePromise } from '../../core/maybe-promise.js';
import type { RouteValue } from '../../core/url-values.js';
import { badArgument, errors } from '../errors.js';
import type { Csrf } from '../security/csrf.js';
import type { SessionRecord } from '../session/session-record.js';
import type { Visit } from '../visit.js';
import type { Identity } from './identity.js';
import { isLocalUrl } from './local-url.js';
import { Logins, type Accounts } from './logins.js';
import type { Rbac } from './rbac.js';

/** In seconds, how long a visitor has to log in before the return URL is forgotten. */
const RETURN_WITHIN = 3_600;

/**
 * Who is making the request. Once it is loaded its answers are plain values, since a promise would count as a yes
 * wherever an `await` was forgotten. `accessControl`, and a template that mentions `$user`, load it.
 */
export class User {
  readonly #accounts: Accounts;
  readonly #rbac: Rbac;
  readonly #visit: Visit;
  readonly #csrf: Csrf;
  readonly #logins: Logins;
  #known: { identity: Identity | undefined } | undefined;
  #loading: Promise<this> | undefined;
  #returnUrl: string | undefined;

  /** @internal */
  constructor(accounts: Accounts, rbac: Rbac, session: SessionRecord, csrf: Csrf) {
    this.#accounts = accounts;
    this.#rbac = rbac;
    this.#visit = session.visit;
    this.#csrf = csrf;
    this.#logins = new Logins(accounts, session);
  }

  /** Finds out who this is, once in a request: `const { identity } = await this.user.load()`. */
  load(): Promise<this> {
    return Promise.resolve(this.ready());
  }

  /** @internal As `load`, but a promise only if it has to wait. */
  ready(): MaybePromise<this> {
    if (this.#known !== undefined) return this;
    if (this.#loading !== undefined) return this.#loading;
    const loaded = andThen(this.#logins.find(), (identity) => {
      this.#known ??= { identity };
      return this;
    });
    return isThenable(loaded) ? (this.#loading = Promise.resolve(loaded)) : loaded;
  }

  /** @internal For an error page, when the user cannot be found. */
  assumeGuest(): this {
    this.#known ??= { identity: undefined };
    return this;
  }

  /** Undefined for a guest. */
  get identity(): Identity | undefined {
    return this.#identity('identity');
  }

  get id(): Identity['id'] | undefined {
    return this.#identity('id')?.id;
  }

  get isGuest(): boolean {
    return this.#identity('isGuest') === undefined;
  }

  /** Whether the user has a role or a permission. `params` is for the rules. */
  can(name: string, params?: object): boolean {
    return this.#rbac.can(this.#identity('can'), name, params);
  }

  /** Logs in a user whose password the site has checked. With `remember`, the login outlasts the browser. */
  login(identity: Identity, options: { remember?: boolean } = {}): Promise<void> {
    if (typeof options !== 'object') throw badArgument('The options', '{ remember }', options);
    checkKeys(options, ['remember']);
    return this.#visit.finishFirst(this.#login(identity, options.remember ?? false));
  }

  /** Ends the login, the remembered one too, and removes the session. */
  logout(): Promise<void> {
    return this.#visit.finishFirst(this.#logins.end().then(() => void (this.#known = { identity: undefined })));
  }

  /** Where to go after a login: the page that asked for it, or the home page. A URL off this site is ignored. */
  get returnUrl(): string {
    this.#visit.guard('return URL');
    const url = this.#returnUrl ?? this.#visit.cookie('return');
    return isLocalUrl(url) ? url : this.#visit.homeUrl;
  }

  set returnUrl(given: string | RouteValue) {
    const url = this.#visit.urlOf(given);
    // In a cookie, so that a crawler which meets a login costs the store nothing.
    this.#returnUrl = isLocalUrl(url) ? url : this.#visit.homeUrl;
    this.#visit.setCookie('return', this.#returnUrl, RETURN_WITHIN);
  }

  /** @internal Who this is, for a cache key. It is empty for a guest, and starts no session. */
  variation(): MaybePromise<string> {
    return andThen(this.ready(), () => {
      const identity = this.#known?.identity;
      return identity === undefined ? '' : JSON.stringify([identity.id, identity.roles ?? []]);
    });
  }

  async #login(identity: Identity, remember: boolean): Promise<void> {
    if (this.#accounts.findIdentity === undefined) throw errors.MULLION_NO_IDENTITIES();
    const id = (identity as Identity | undefined)?.id;
    if (typeof id !== 'string' && typeof id !== 'number') throw badArgument("An identity's id", 'text or a number', id);
    await this.#logins.start(identity, remember);
    this.#known = { identity };
    this.#csrf.renew();
    if ((this.#returnUrl ?? this.#visit.cookie('return')) !== undefined) this.#visit.removeCookie('return');
  }

  #identity(member: string): Identity | undefined {
    this.#visit.guard('user');
    // Even for a guest, who needs no loading: the mistake must show before anyone has logged in.
    if (this.#known === undefined) throw errors.MULLION_USER_NOT_LOADED(member);
    return this.#known.identity;
  }
}
