import type { IncomingHttpHeaders } from 'node:http';
import type Negotiator from 'negotiator';
import type { Warn } from '../../core/kinds/mismatch.js';
import { guardMethods } from '../../core/kinds/signature.js';
import { chooseByScript } from '../../i18n/language.js';
import type { Security } from '../../services/security/security.js';
import type { AddressWatcher } from '../../view/page/address.js';
import { parseQuery } from '../routing/query.js';
import { withoutDefaultPort } from '../routing/url-parts.js';
import type { Body, Limits } from './body.js';
import { BadRequestHttpException } from './exceptions.js';
import { libraries } from './libraries.js';
import { REQUEST_SIGNATURES } from './signatures.js';
import type { UploadedFile } from './uploaded-file.js';

type LogMethod = (details: unknown, message?: string) => void;

/** Takes a message, or an object of details and then a message. */
export interface Logger {
  debug: LogMethod;
  info: LogMethod;
  warn: LogMethod;
  error: LogMethod;
  /** A logger that adds these details to every line. */
  child(details: Record<string, unknown>): Logger;
}

/** The server's own request. Its host, protocol and address heed forwarded headers only under `trustProxy`. */
export interface NativeRequest {
  readonly id: string;
  readonly method: string;
  readonly url: string;
  readonly headers: IncomingHttpHeaders;
  readonly host: string;
  readonly protocol: string;
  readonly ip: string;
  readonly log: Logger;
}

/** What a request needs of its site. */
interface Owner {
  readonly limits: Limits;
  readonly renderer: { readonly engine: { readonly warnAtCaller: Warn } };
  readonly app: { readonly log: Logger; readonly security: Security };
}

// Never a safe method: that would take a POST past the checks that unsafe methods get.
export const OVERRIDING_METHODS = ['PUT', 'PATCH', 'DELETE'];
const HOST = /^(?:[\w.-]+|\[[\da-f:.]+\])(?::\d{1,5})?$/i;

/** What a visitor asked for. Each part is worked out when it is first read. */
export class Request {
  /** @internal Keeps cached markup that reads the address from being served at another. */
  watcher: AddressWatcher | undefined;
  /** @internal */
  readonly site: Owner;
  /** @internal Whether the site's own code has looked at the cookies, so that the answer may depend on them. */
  hasReadCookies = false;
  readonly #native: NativeRequest;
  readonly #url: string;
  #log: Logger | undefined;
  #body: Body | undefined;
  #query: Record<string, unknown> | undefined;
  #cookies: Record<string, string | undefined> | undefined;

  /** @internal */
  constructor(native: NativeRequest, site: Owner, body?: Body) {
    this.#native = native;
    this.#url = localUrl(native.url);
    this.site = site;
    this.#body = body;
  }

  /** Fastify's request, with whatever the host server's hooks have put on it. */
  get native(): NativeRequest {
    this.watcher?.noteRead('url');
    this.watcher?.noteRead('origin');
    return this.#native;
  }

  /** The path and query, still encoded. */
  get url(): string {
    this.watcher?.noteRead('url');
    return this.#url;
  }

  /** @internal A part of the address as it was sent. This does not count as a read. */
  peek(part: 'url' | 'path' | 'query' | 'origin'): string {
    if (part === 'url') return this.#url;
    if (part === 'origin') return `${this.#native.protocol}://${this.#native.host}`;
    const path = pathOf(this.#url);
    return part === 'path' ? path : this.#url.slice(path.length + 1);
  }

  /** @internal The method before any override. */
  get sentMethod(): string {
    return this.#native.method;
  }

  /** In upper case. A POST may stand for PUT, PATCH or DELETE, by `_method` or `X-HTTP-Method-Override`. */
  get method(): string {
    const { method } = this.#native;
    if (method !== 'POST') return method;
    const wanted = this.body._method ?? this.headers['x-http-method-override'];
    return typeof wanted === 'string' && OVERRIDING_METHODS.includes(wanted.toUpperCase())
      ? wanted.toUpperCase()
      : method;
  }

  /** The URL without its query, still encoded. */
  get path(): string {
    this.watcher?.noteRead('path');
    return pathOf(this.#url);
  }

  /** By lower-case name. */
  get headers(): IncomingHttpHeaders {
    // They hold the host.
    this.watcher?.noteRead('origin');
    return this.#native.headers;
  }

  get query(): Record<string, unknown> {
    this.watcher?.noteRead('query');
    return (this.#query ??= parseQuery(this.peek('query'), this.site.limits));
  }

  /** @internal What Mullion and the host server have parsed of the query and the body so far. This is no read of them. */
  get parsedInput(): unknown[] {
    const native = this.#native as { query?: unknown; body?: unknown };
    return [this.#query, this.#body?.fields, native.query, native.body];
  }

  /** The fields of a form, or a JSON body. */
  get body(): Record<string, unknown> {
    return (this.#body ??= { fields: {} }).fields;
  }

  /** The body as it was sent, unless it was a multipart form. */
  get rawBody(): Buffer | undefined {
    return this.#body?.bytes;
  }

  get cookies(): Record<string, string | undefined> {
    this.hasReadCookies = true;
    return this.sentCookies;
  }

  /** @internal As `cookies`, for code that sets the response's `Vary` itself. */
  get sentCookies(): Record<string, string | undefined> {
    return (this.#cookies ??= libraries.cookie().parseCookie(this.#native.headers.cookie ?? ''));
  }

  /** A cookie that was set with `signed: true`. One that has been changed is undefined, as a missing one is. */
  signedCookie(name: string): string | undefined {
    const signed = this.cookies[name];
    return signed === undefined ? undefined : this.site.app.security.unsign(signed, `cookie ${name}`);
  }

  /** As `app.log`, with this request's id on each line. */
  get log(): Logger {
    const { log, id } = this.#native;
    return (this.#log ??= log === this.site.app.log ? log.child({ reqId: id }) : log);
  }

  get ip(): string {
    return this.#native.ip;
  }

  get isSecure(): boolean {
    this.watcher?.noteRead('origin');
    return this.#native.protocol === 'https';
  }

  /** The scheme and host that the visitor used, such as `https://example.test`. They are the visitor's word. */
  get origin(): string {
    const { host } = this.#native;
    if (host !== '' && !HOST.test(host)) throw new BadRequestHttpException('The Host header is malformed.');
    const scheme = this.isSecure ? 'https' : 'http';
    return `${scheme}://${withoutDefaultPort(host, scheme) || 'localhost'}`;
  }

  get isAjax(): boolean {
    return this.#native.headers['x-requested-with'] === 'XMLHttpRequest';
  }

  /** The media types that the client takes, best first. */
  get acceptedTypes(): string[] {
    return this.#negotiator().mediaTypes();
  }

  /** The languages that the client reads, best first. */
  get acceptedLanguages(): string[] {
    return this.#negotiator().languages();
  }

  /** Which of these media types the client likes best, if it takes any. */
  preferredType(types: string[]): string | undefined {
    return this.#negotiator().mediaType(types);
  }

  /** Which of these languages the client likes best, if it reads any. */
  preferredLanguage(languages: string[]): string | undefined {
    const negotiator = this.#negotiator();
    return chooseByScript(negotiator.languages(), languages, negotiator.language(languages));
  }

  /** The uploads in a field and below it (`photos` covers `photos[]`), or all of them. */
  files(field?: string): UploadedFile[] {
    const files = this.#body?.files ?? [];
    return files.filter((file) => field === undefined || file.field === field || file.field.startsWith(`${field}[`));
  }

  file(field: string): UploadedFile | undefined {
    return this.files(field)[0];
  }

  #negotiator(): Negotiator {
    return new (libraries.negotiator())({ headers: this.#native.headers });
  }
}

guardMethods(Request, REQUEST_SIGNATURES, ({ site }, mistake) => site.renderer.engine.warnAtCaller(mistake));

/** A request's target without the scheme and host, which a client may put in front as it would for a proxy. */
export function localUrl(target: string): string {
  return target.startsWith('/') ? target : target.replace(/^(?:[a-z]+:\/\/[^/?]*)?\/?/i, '/');
}

export function pathOf(url: string): string {
  const mark = url.indexOf('?');
  return mark === -1 ? url : url.slice(0, mark);
}
