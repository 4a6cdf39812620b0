import type { Readable } from 'node:stream';
import { warnProcess } from '../../core/caller-log.js';
import { checkKeys } from '../../core/configure.js';
import type { MullionError } from '../../core/errors.js';
import { Emitter, type StoppableEvent } from '../../core/events.js';
import { guard, guardMethods } from '../../core/kinds/signature.js';
import type { MaybePromise } from '../../core/maybe-promise.js';
import type { Html } from '../../html/html.js';
import { CookieCollection } from './cookies.js';
import { errors } from './errors.js';
import { HeaderCollection } from './headers.js';
import type {
  Download,
  DownloadOptions,
  FileOptions,
  Redirect,
  RedirectTarget,
  StreamOptions,
  XSendFileOptions,
} from './redirect-or-file.js';
import type { Request } from './request.js';
import { NEW_RESPONSE, RESPONSE_SIGNATURES } from './signatures.js';

/** A body that needs no formatting. A string is text, never markup. */
export type Content = Html | string | Uint8Array | Readable;

export interface ResponseEvent extends StoppableEvent {
  readonly request: Request;
  readonly response: Response;
}

export interface ResponseEvents {
  /** Before `data` is formatted. */
  beforeSend: ResponseEvent;
  /** `content` and the headers are ready, and can still be changed. */
  afterPrepare: ResponseEvent;
  /** The last byte has gone, or the client has. */
  afterSend: ResponseEvent;
}

export interface ResponseOptions {
  statusCode?: number;
  headers?: Record<string, string | string[]>;
  format?: string;
  data?: unknown;
  content?: Content;
}

/** @internal What ties a response to a request. */
export interface Sender {
  readonly isSent: boolean;
  readonly site: Request['site'];
  send(): MaybePromise<void>;
  /** Destroys the stream when the request is over, whether or not it was sent. */
  own(stream: Readable): void;
}

/** What goes back to the visitor. An action changes `this.response`, or returns one of its own. */
export class Response extends Emitter<ResponseEvents> {
  statusCode = 200;
  /** How `data` is sent: `html`, `json`, `jsonp`, `xml`, `raw`, or a name in the `formatters` option. */
  format: string | undefined;
  data: unknown;
  /** The body, when there is no `data`. */
  content: Content | undefined;
  /** @internal A redirect or a file, which takes the place of the body. */
  redirectOrFile: Redirect | Download | undefined;
  /** @internal */
  sender: Sender | undefined;
  /** @internal Undefined until `headers` is used. */
  headerCollection: HeaderCollection | undefined;
  /** @internal Undefined until `cookies` is used. */
  cookieCollection: CookieCollection | undefined;

  constructor(options?: ResponseOptions);
  constructor(...args: [ResponseOptions?]) {
    super();
    if (args.length > 0) guard(this.#configure.bind(this), NEW_RESPONSE, warnProcess)(...args);
  }

  #configure(options?: ResponseOptions): void {
    if (options === undefined) return;
    checkKeys(options, ['statusCode', 'headers', 'format', 'data', 'content']);
    this.statusCode = options.statusCode ?? 200;
    this.format = options.format;
    this.data = options.data;
    this.content = options.content;
    for (const [name, value] of Object.entries(options.headers ?? {})) this.headers.set(name, value);
  }

  get headers(): HeaderCollection {
    return (this.headerCollection ??= new HeaderCollection(this));
  }

  get cookies(): CookieCollection {
    return (this.cookieCollection ??= new CookieCollection(this));
  }

  get isSent(): boolean {
    return this.sender?.isSent ?? false;
  }

  /**
   * Sends the browser to a URL or a route. The default status is 302, or 303 after PUT, PATCH and DELETE. An AJAX request
   * gets `X-Redirect` in place of `Location`.
   */
  redirect(to: RedirectTarget, statusCode?: number): this {
    this.statusCode = statusCode ?? 302;
    this.redirectOrFile = { kind: 'redirect', to, hasOwnStatus: statusCode !== undefined };
    return this;
  }

  /** Redirects to the current URL, as after a form is posted. */
  refresh(anchor?: string): this {
    this.statusCode = 302;
    this.redirectOrFile = { kind: 'redirect', to: '', anchor };
    return this;
  }

  /** Sends a file, by a path from `basePath` or an alias, without reading it into memory. A missing one is a 404. */
  sendFile(path: string, name?: string, options: FileOptions = {}): this {
    this.redirectOrFile = { kind: 'file', path, name, options: options ?? {} };
    return this;
  }

  sendContentAsFile(content: string | Uint8Array | Html, name: string, options: DownloadOptions = {}): this {
    this.redirectOrFile = { kind: 'content', content, name, options: options ?? {} };
    return this;
  }

  /** Ranges need the `size` option. The stream is destroyed when the request is over. */
  sendStreamAsFile(stream: Readable, name: string, options: StreamOptions = {}): this {
    this.redirectOrFile = { kind: 'stream', stream, name, options: options ?? {} };
    this.sender?.own(stream);
    return this;
  }

  /** Leaves the sending of a file to the web server in front. */
  xSendFile(path: string, name?: string, options: XSendFileOptions = {}): this {
    this.redirectOrFile = { kind: 'handover', path, name, options: options ?? {} };
    return this;
  }

  /** Sends now, instead of when the action returns. Only the first call does anything. */
  send(): MaybePromise<void> {
    if (this.sender === undefined) throw errors.MULLION_BAD_RESPONSE('return a Response of your own from the action');
    return this.sender.send();
  }

  /** @internal Logs a mistake in a call. A response that an action has made itself belongs to no site yet. */
  warnAtCaller(mistake: MullionError): void {
    (this.sender?.site.renderer.engine.warnAtCaller ?? warnProcess)(mistake);
  }

  /** @internal Takes over what another response says. Headers and cookies that it does not mention stay. */
  adopt(other: Response): void {
    this.statusCode = other.statusCode;
    this.format = other.format ?? this.format;
    this.data = other.data;
    this.content = other.content;
    this.redirectOrFile = other.redirectOrFile;
    if (other.redirectOrFile?.kind === 'stream') this.sender?.own(other.redirectOrFile.stream);
    for (const [name, values] of other.headerCollection ?? []) {
      this.headers.set(
        name,
        name === 'set-cookie' || name === 'vary' ? [...this.headers.getAll(name), ...values] : values,
      );
    }
    other.cookieCollection?.copyTo(this.cookies);
    for (const name of RESPONSE_EVENTS) {
      if (other.hasHandlers(name)) this.on(name, (event) => other.trigger(name, event));
    }
  }
}

guardMethods(Response, RESPONSE_SIGNATURES, (response, mistake) => response.warnAtCaller(mistake));

export const RESPONSE_EVENTS = ['beforeSend', 'afterPrepare', 'afterSend'] as const;
