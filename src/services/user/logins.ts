import { andThen, type MaybePromise } from '../../core/maybe-promise.js';
import { digest, isToken, randomToken } from '../security/tokens.js';
import type { SessionRecord } from '../session/session-record.js';
import type { Records } from '../store/records.js';
import { decodeValue, encodeValue } from '../values.js';
import type { Identity } from './identity.js';

const FIELD = 'login';

interface Login {
  id: Identity['id'];
  /** A digest of the identity's `authKey`. */
  key: string;
  /** By `Date.now`. Only a remembered login has one. */
  expires?: number;
}

/** What a site's logins have in common. */
export interface Accounts {
  findIdentity: ((id: Identity['id']) => MaybePromise<Identity | null | undefined>) | undefined;
  remembered: Records;
  /** In seconds. */
  rememberFor: number;
}

/** Where one visitor's login is kept: in the session, and for "remember me" in a record that a cookie names. */
export class Logins {
  constructor(
    private readonly accounts: Accounts,
    private readonly session: SessionRecord,
  ) {}

  /** It only reads, so it works after the headers have gone, and for a page that is shared through a cache. */
  find(): MaybePromise<Identity | undefined> {
    if (this.accounts.findIdentity === undefined) return undefined;
    const inSession = andThen(this.session.get<Login>(FIELD), (login) => this.#identify(login));
    return andThen(inSession, (identity) => identity ?? this.#findRemembered());
  }

  async start(identity: Identity, remember: boolean): Promise<void> {
    const { session, accounts } = this;
    // Later requests compare with what `findIdentity` gives, and a login's own query may have left the key out.
    const keyed = identity.authKey === undefined ? await accounts.findIdentity?.(identity.id) : identity;
    const login: Login = { id: identity.id, key: keyOf(keyed ?? identity) };
    const before = (await session.get<Login>(FIELD)) ?? (await this.#rememberedLogin());
    // A guest keeps their basket, but one user never inherits another's session.
    await (before === undefined || before.id === login.id ? session.renew() : session.destroy());
    await this.#forget();
    await session.set(FIELD, login);
    if (!remember) return;
    const token = randomToken();
    const expires = Date.now() + accounts.rememberFor * 1000;
    await accounts.remembered.put(token, FIELD, encodeValue({ ...login, expires }, FIELD));
    session.visit.setCookie('login', token, accounts.rememberFor);
  }

  async end(): Promise<void> {
    await this.#forget();
    await this.session.destroy();
  }

  get #token(): string | undefined {
    const token = this.session.visit.cookie('login');
    return isToken(token) ? token : undefined;
  }

  async #forget(): Promise<void> {
    const token = this.#token;
    if (token === undefined) return;
    await this.accounts.remembered.remove(token);
    this.session.visit.removeCookie('login');
  }

  #findRemembered(): MaybePromise<Identity | undefined> {
    return this.#token === undefined ? undefined : this.#rememberedLogin().then((login) => this.#identify(login));
  }

  async #rememberedLogin(): Promise<Login | undefined> {
    const token = this.#token;
    const fields = token === undefined ? undefined : await this.accounts.remembered.read(token);
    const login = decodeValue<Login>(fields?.get(FIELD))?.value;
    return (login?.expires ?? 0) > Date.now() ? login : undefined;
  }

  #identify(login: Login | undefined): MaybePromise<Identity | undefined> {
    if (login === undefined) return undefined;
    return andThen(this.accounts.findIdentity?.(login.id), (identity) =>
      identity && keyOf(identity) === login.key ? identity : undefined,
    );
  }
}

function keyOf({ authKey }: Identity): string {
  return digest(String(authKey ?? ''));
}
