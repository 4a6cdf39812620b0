import type { IncomingHttpHeaders } from 'node:http';
import type { Readable } from 'node:stream';
import type { Request, Response } from 'express';
import type { HostReply, HostRequest } from '../hosting/contract.js';
import { endOf } from '../http/response-end.js';

/** Express's request and response, as the host contract has them. */
export class ExpressTransport implements HostRequest, HostReply {
  madeNonce: string | undefined;

  constructor(
    readonly own: Request,
    private readonly res: Response,
  ) {}

  get method(): string {
    return this.own.method;
  }

  get url(): string {
    return this.own.originalUrl;
  }

  get headers(): IncomingHttpHeaders {
    return this.own.headers;
  }

  /** With its port, which Express 4's `req.host` drops. */
  get host(): string {
    const { app, headers, socket } = this.own;
    const trusts = app.get('trust proxy fn') as (address: string | undefined, hop: number) => boolean;
    const forwarded = headers['x-forwarded-host'];
    if (typeof forwarded !== 'string' || !trusts(socket.remoteAddress, 0)) return headers.host ?? '';
    return forwarded.split(',', 1)[0]!.trim();
  }

  get protocol(): string {
    return this.own.protocol;
  }

  get ip(): string {
    return this.own.ip ?? '';
  }

  get body(): unknown {
    return this.own.body as unknown;
  }

  get locals(): object {
    return { ...this.own.app.locals, ...this.res.locals };
  }

  /** Where helmet's manual keeps it. */
  get nonce(): unknown {
    return this.res.locals.cspNonce as unknown;
  }

  /** The usual CSRF packages all add this method. */
  get csrfToken(): unknown {
    const req = this.own as { csrfToken?: unknown };
    const { csrfToken } = this.res.locals;
    if (typeof csrfToken === 'string') return csrfToken;
    return typeof req.csrfToken === 'function' ? (req as { csrfToken(): unknown }).csrfToken() : undefined;
  }

  get status(): number {
    return this.res.statusCode;
  }

  set status(status: number) {
    this.res.statusCode = status;
  }

  hasHeader(name: string): boolean {
    return this.res.hasHeader(name);
  }

  header(name: string, values: string | readonly string[]): void {
    const { res } = this;
    if (name === 'vary') res.vary([values].flat().join(', '));
    else if (name === 'set-cookie') res.append(name, [values].flat());
    else res.setHeader(name, typeof values === 'string' || values.length > 1 ? values : values[0]!);
  }

  send(status: number, body: Buffer | Readable | undefined): void {
    const { res } = this;
    res.statusCode = status;
    if (body === undefined || Buffer.isBuffer(body)) return void res.end(body);
    // Cutting the connection is all that can be done once the headers have gone. The exchange closes the stream.
    body.on('error', () => res.destroy()).pipe(res);
    // The `compression` middleware would hold a streamed page back until its buffer is full.
    const { flush } = res as { flush?: () => void };
    if (flush !== undefined && !res.hasHeader('content-length')) body.on('data', () => flush.call(res));
  }

  onClose(callback: () => void): void {
    void endOf(this.res).then(() => callback());
  }

  onLeave(callback: () => void): void {
    void endOf(this.res).then((isCutShort) => isCutShort && callback());
  }
}
