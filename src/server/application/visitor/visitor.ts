import { isRouteValue, isWebPath, type RouteValue } from '../../../core/url-values.js';
import { errors } from '../../../services/errors.js';
import { Csrf } from '../../../services/security/csrf.js';
import { SessionRecord } from '../../../services/session/session-record.js';
import { Session } from '../../../services/session/session.js';
import { User } from '../../../services/user/user.js';
import type { CookiePurpose, Visit } from '../../../services/visit.js';
import type { CookieOptions } from '../../http/cookies.js';
import { varyOn } from '../../http/headers.js';
import type { Request } from '../../http/request.js';
import type { Response } from '../../http/response.js';
import type { UrlHelper } from '../../routing/url-helper.js';
import type { Application } from '../application.js';
import type { ErrorInfo } from '../pipeline/error-info.js';
import type { Site } from '../site.js';
import { UnfinishedWork } from './unfinished-work.js';

/** What a visitor needs of the `Exchange` that owns it. */
interface VisitorExchange {
  readonly site: Site;
  readonly app: Application;
  readonly request: Request;
  readonly response: Response;
  readonly url: UrlHelper;
  readonly csrf: string | undefined;
  readonly errorInfo: ErrorInfo | undefined;
  urlOf(value: RouteValue | string): unknown;
  guard(name: string): void;
  report(error: unknown, message: string): void;
}

/** One request's session, user and CSRF token, and their cookies. A request that uses none of them has no visitor. */
export class Visitor implements Visit {
  readonly csrf = new Csrf(this);
  readonly unfinished = new UnfinishedWork();
  #session: Session | undefined;
  #user: User | undefined;
  #hasRead = false;
  #hasWritten = false;
  #isSealed = false;

  constructor(private readonly exchange: VisitorExchange) {}

  get session(): Session {
    return (this.#session ??= new Session(new SessionRecord(this.exchange.app.services.sessions, this)));
  }

  get user(): User {
    const { app } = this.exchange;
    return (this.#user ??= new User(app.services.accounts, app.rbac, this.session.record, this.csrf));
  }

  /** Whether anything has asked for the session or the user. */
  get hasSession(): boolean {
    return this.#session !== undefined;
  }

  get homeUrl(): string {
    return this.exchange.url.home();
  }

  urlOf(value: unknown): unknown {
    return isRouteValue(value) || isWebPath(value) ? this.exchange.urlOf(value) : value;
  }

  /** What changes at a login or a logout. Reading it does not make the answer private. */
  get loginCookies(): (string | undefined)[] {
    return [this.#sent('session'), this.#sent('login'), this.#sent('csrf')];
  }

  guard(what: string): void {
    this.exchange.guard(what);
  }

  cookie(purpose: CookiePurpose): string | undefined {
    this.#hasRead = true;
    return this.#sent(purpose);
  }

  setCookie(purpose: CookiePurpose, value: string, maxAge?: number): void {
    if (this.#isSealed) throw errors.MULLION_COOKIE_TOO_LATE(purpose);
    this.#hasWritten = true;
    this.exchange.response.cookies.set(this.#nameOf(purpose), value, { ...this.#scope, maxAge });
  }

  removeCookie(purpose: CookiePurpose): void {
    this.exchange.response.cookies.remove(this.#nameOf(purpose), this.#scope);
  }

  finishFirst<T>(work: Promise<T>): Promise<T> {
    this.exchange.site.running.add(work);
    const watched = this.unfinished.add(work);
    if (this.#isSealed) this.#reportLateFailures();
    return watched;
  }

  /** A write that fails unnoticed fails the request, unless that has failed already. */
  finishWrites(): Promise<void> {
    const finished = this.unfinished.finish();
    return this.exchange.errorInfo === undefined ? finished : finished.catch((error: unknown) => this.#report(error));
  }

  /** Gets ready for a page that is still being rendered when its headers go, and may yet show a form or the user. */
  expectLateUse(): void {
    this.#hasRead = true;
    void this.exchange.csrf;
  }

  /** Ends the time for cookies, and keeps shared caches from giving this visitor's answer to another. */
  seal(): void {
    this.#isSealed = true;
    if (!this.unfinished.isEmpty) this.#reportLateFailures();
    if (!this.#hasRead && !this.#hasWritten) return;
    const { headers } = this.exchange.response;
    varyOn(headers, 'Cookie');
    const given = headers.getAll('cache-control').flatMap((value) => value.split(',').map((part) => part.trim()));
    // The site's own word stands, unless a cookie would be shared along with the page.
    if ((given.length > 0 && !this.#hasWritten) || given.some((part) => /^(?:private|no-store)$/i.test(part))) return;
    headers.set(
      'cache-control',
      ['private', ...given.filter((part) => !/^(?:public|s-maxage)/i.test(part))].join(', '),
    );
  }

  #sent(purpose: CookiePurpose): string | undefined {
    const { request } = this.exchange;
    return request.headers.cookie === undefined ? undefined : request.sentCookies[this.#nameOf(purpose)];
  }

  #reportLateFailures(): void {
    this.unfinished.finish().catch((error: unknown) => this.#report(error));
  }

  #report(error: unknown): void {
    this.exchange.report(error, 'A change to the session was lost');
  }

  get #scope(): CookieOptions {
    return { path: this.exchange.app.urlManager.baseUrl || '/' };
  }

  /** A browser lets no other host, and no plain HTTP page, set a cookie whose name starts with `__Host-`. */
  #nameOf(purpose: CookiePurpose): string {
    const { app, request } = this.exchange;
    const prefix = !request.isSecure ? '' : app.urlManager.baseUrl === '' ? '__Host-' : '__Secure-';
    return `${prefix}${app.id.replace(/[^\w-]/g, '_')}-${purpose}`;
  }
}
