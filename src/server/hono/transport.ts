import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import type { Context } from 'hono';
import type { StatusCode } from 'hono/utils/http-status';
import type { HostReply, HostRequest } from '../hosting/contract.js';
import { endOf } from '../http/response-end.js';

/** What @hono/node-server puts in `c.env`. There is none under `app.request()`. */
interface NodeBindings {
  incoming?: IncomingMessage;
  outgoing?: ServerResponse;
}

/** Hono's context, as the host contract has it. */
export class HonoTransport implements HostRequest, HostReply {
  madeNonce: string | undefined;
  body: unknown;
  /** What `send` made, for the handler to return. */
  response: Response | undefined;
  #headers: IncomingHttpHeaders | undefined;

  constructor(readonly own: Context) {}

  /** Keeps the body once a route has read it. Hono's own cache has only promises, which a view could not wait for. */
  watchBody(): void {
    if (this.method === 'GET' || this.method === 'HEAD') return;
    const req = this.own.req as Record<'parseBody' | 'json', (...args: unknown[]) => Promise<unknown>>;
    for (const name of ['parseBody', 'json'] as const) {
      const read = req[name].bind(req);
      req[name] = async (...args) => (this.body = await read(...args));
    }
  }

  get method(): string {
    return this.own.req.method;
  }

  get url(): string {
    const { url } = this.own.req;
    return url.slice(url.indexOf('/', url.indexOf('//') + 2));
  }

  get headers(): IncomingHttpHeaders {
    return (this.#headers ??= this.#node.incoming?.headers ?? this.own.req.header());
  }

  get host(): string {
    return new URL(this.own.req.url).host;
  }

  get protocol(): string {
    return this.own.req.url.startsWith('https:') ? 'https' : 'http';
  }

  get ip(): string {
    return this.#node.incoming?.socket.remoteAddress ?? '';
  }

  get locals(): object {
    return this.own.var;
  }

  /** Where Hono's `secureHeaders` keeps it. */
  get nonce(): unknown {
    return this.own.get('secureHeadersNonce') as unknown;
  }

  get csrfToken(): unknown {
    return this.own.get('csrfToken') as unknown;
  }

  get status(): number {
    return this.#draft.status;
  }

  set status(status: number) {
    this.own.status(status as StatusCode);
  }

  hasHeader(name: string): boolean {
    return this.#draft.headers.has(name);
  }

  header(name: string, values: string | readonly string[]): void {
    const adds = name === 'vary' || name === 'set-cookie';
    for (const [index, value] of [values].flat().entries()) this.own.header(name, value, { append: adds || index > 0 });
  }

  /** Without a status, the one that the route has set. */
  send(status: number | undefined, body: Buffer | Readable | undefined): void {
    const content = body instanceof Readable ? (Readable.toWeb(body) as ReadableStream) : (body ?? null);
    this.response = this.own.newResponse(content as ReadableStream | null, status as StatusCode | undefined);
  }

  /** Without a socket, a stream ends when its reader cancels it. */
  onClose(callback: () => void): void {
    const { outgoing } = this.#node;
    if (outgoing === undefined) this.onLeave(callback);
    else void endOf(outgoing).then(() => callback());
  }

  onLeave(callback: () => void): void {
    const { outgoing } = this.#node;
    if (outgoing === undefined) this.own.req.raw.signal.addEventListener('abort', callback, { once: true });
    else void endOf(outgoing).then((isCutShort) => isCutShort && callback());
  }

  get #node(): NodeBindings {
    return (this.own.env ?? {}) as NodeBindings;
  }

  /** A context shows what has been set on it only in a response. Reading `c.res` would make each later one a copy. */
  get #draft(): Response {
    return this.own.newResponse(null);
  }
}
