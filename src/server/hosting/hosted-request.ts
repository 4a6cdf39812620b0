import type { IncomingHttpHeaders } from 'node:http';
import type { Site } from '../application/site.js';
import { type Logger, type NativeRequest, Request } from '../http/request.js';
import type { HostRequest } from './contract.js';
import type { RequestIn } from './options.js';

/** A host's request in the shape that `Request` reads. */
class Native implements NativeRequest {
  readonly id = '';

  constructor(
    private readonly request: HostRequest,
    readonly url: string,
    readonly log: Logger,
  ) {}

  get method(): string {
    return this.request.method;
  }

  get headers(): IncomingHttpHeaders {
    return this.request.headers;
  }

  get host(): string {
    return this.request.host;
  }

  get protocol(): string {
    return this.request.protocol;
  }

  get ip(): string {
    return this.request.ip;
  }

  /** For `parsedInput`. */
  get query(): unknown {
    return (this.request.own as { query?: unknown }).query;
  }
}

/** `$request` under Express and Hono. Its `native` is the host's own object. */
export class HostedRequest extends Request {
  readonly #own: object;

  constructor(request: HostRequest, site: Site, url: string) {
    const { body } = request;
    const hasFields = typeof body === 'object' && body !== null && !Buffer.isBuffer(body);
    const fields = hasFields ? { fields: body as Record<string, unknown> } : undefined;
    super(new Native(request, url, site.app.log), site, fields);
    this.#own = request.own;
  }

  override get native(): NativeRequest {
    // Counts as a read of the address, for cached regions.
    void super.native;
    return this.#own as NativeRequest;
  }
}

/** For the options' functions, whose authors expect `req.user` or `c.get()` as much as `request.query`. */
export function withOwnMembers(request: Request): RequestIn<object> {
  const holderOf = (key: string | symbol): object => (key in request ? request : request.native);
  return new Proxy(request, {
    has: (_, key) => key in holderOf(key),
    get(_, key): unknown {
      const holder = holderOf(key);
      const value: unknown = Reflect.get(holder, key);
      // Both may have private fields, which a method finds only on the object itself.
      return typeof value === 'function' && !Object.hasOwn(holder, key) ? value.bind(holder) : value;
    },
  });
}
