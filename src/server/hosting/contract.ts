import type { NativeRequest } from '../http/request.js';
import type { Transport } from '../http/transport.js';

/** What a server offers of the answer that one of its own routes is making. Fastify, Express and Hono each have one. */
export interface HostReply extends Transport {
  /** The status that the route has set, or 200. */
  status: number;
  hasHeader(name: string): boolean;
}

/** What a server that runs no Mullion application offers of a request. Each member is read only if a page needs it. */
export interface HostRequest extends Omit<NativeRequest, 'id' | 'log'> {
  /** The server's own object: Express's `req`, or Hono's context. */
  readonly own: object;
  /** The fields that the server has parsed, if it has. */
  readonly body: unknown;
  /** Data for every view of this request. */
  readonly locals: object;
  /** The nonce of the server's own Content-Security-Policy. */
  readonly nonce: unknown;
  /** The token of the server's own CSRF protection. */
  readonly csrfToken: unknown;
  /** Where the nonce is kept that the `csp` option makes, since all the views of one request must share it. */
  madeNonce: string | undefined;
}
