import { Readable } from 'node:stream';
import { Html } from '../../html/html.js';
import { warnOfLostCookies } from './cookie-rules.js';
import { toBuffer } from './download-source.js';
import { errors } from './errors.js';
import { HTML_TYPE, isContent } from './formatters.js';
import { varyOn } from './headers.js';
import type { Request } from './request.js';
import type { Content, Response } from './response.js';

/** What the server does with a response. */
export interface Transport {
  header(name: string, values: string | readonly string[]): void;
  send(status: number, body: Buffer | Readable | undefined): void;
  /** Calls back once the last byte has gone, or the client has, even if that is so already. */
  onClose(callback: () => void): void;
  /** Calls back if the client goes before the last byte has. */
  onLeave(callback: () => void): void;
}

/** Hands a prepared response to the server. If it throws, nothing has been handed over. */
export function transmit(response: Response, request: Request, transport: Transport): void {
  const { statusCode: status, content } = response;
  if (!Number.isInteger(status) || status < 200 || status > 599) throw errors.MULLION_BAD_STATUS(status, 200);
  if (content != null && !isContent(content)) {
    throw errors.MULLION_BAD_RESPONSE('"content" takes Html, text, bytes or a stream; anything else belongs in "data"');
  }
  const hasBody = status !== 204 && status !== 304;
  const body = hasBody && content != null ? encode(content) : undefined;

  finishHeaders(response, request);
  if (hasBody && content instanceof Html) transport.header('content-type', HTML_TYPE);
  for (const [name, values] of response.headerCollection ?? []) {
    if (hasBody || name !== 'content-type') transport.header(name, values.length === 1 ? values[0]! : values);
  }
  if (request.sentMethod !== 'HEAD') return transport.send(status, body);
  if (Buffer.isBuffer(body)) transport.header('content-length', String(body.length));
  transport.send(status, undefined);
}

/** Adds the cookies, and keeps a shared cache from giving an answer that may be one visitor's to another. */
export function finishHeaders(response: Response, request: Request): void {
  response.cookieCollection?.moveTo(response.headers, request);
  if (response.headerCollection?.has('set-cookie')) warnOfLostCookies(response.headers.getAll('set-cookie'), request);
  if (request.hasReadCookies) varyOn(response.headers, 'Cookie');
  if (request.headers.authorization === undefined) return;
  // RFC 9111 says that this goes without saying, but nginx does not heed that.
  const given = response.headers.getAll('cache-control');
  if (!/public|s-maxage|private|no-store|no-cache/i.test(given.join())) {
    response.headers.set('cache-control', ['private', ...given].join(', '));
  }
}

function encode(content: Content): Buffer | Readable {
  if (content instanceof Html) return content.toBuffer();
  return content instanceof Readable ? content : toBuffer(content);
}
