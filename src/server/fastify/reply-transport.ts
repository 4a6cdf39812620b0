import type { Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import { handleError } from '../application/pipeline/error-handler.js';
import { Exchange } from '../application/pipeline/exchange.js';
import type { Site } from '../application/site.js';
import type { Body } from '../http/body.js';
import { Request } from '../http/request.js';
import { endOf } from '../http/response-end.js';
import type { HostReply } from '../hosting/contract.js';

export class ReplyTransport implements HostReply {
  constructor(private readonly reply: FastifyReply) {}

  get status(): number {
    return this.reply.statusCode;
  }

  set status(status: number) {
    this.reply.code(status);
  }

  hasHeader(name: string): boolean {
    return this.reply.hasHeader(name);
  }

  header(name: string, values: string | readonly string[]): void {
    const { reply } = this;
    // A host's hook may have named headers of its own, such as Origin. Before 1.23, nginx heeds only one Vary line.
    reply.header(name, name === 'vary' ? [reply.getHeader(name) ?? [], values].flat().join(', ') : values);
    // Compressing a download would take away its length, and with it progress and resuming.
    if (name === 'content-disposition') reply.request.raw.headers['x-no-compression'] = 'download';
  }

  send(status: number, body: Buffer | Readable | undefined): void {
    this.reply.code(status).send(body);
  }

  onClose(callback: () => void): void {
    void endOf(this.reply.raw).then(() => callback());
  }

  onLeave(callback: () => void): void {
    void endOf(this.reply.raw).then((isCutShort) => isCutShort && callback());
  }
}

export function openExchange(site: Site, reply: FastifyReply, body?: Body): Exchange {
  return new Exchange(site, new Request(reply.request, site, body), new ReplyTransport(reply), handleError);
}
