import { AsyncLocalStorage } from 'node:async_hooks';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { IncomingHttpHeaders } from 'node:http';
import { unlessUnreadable } from '../../core/code-file.js';
import type { App } from '../../server/fastify/create-app.js';
import { type LogEntry, readLine } from '../../services/log/readable-line.js';
import { maskLine } from '../../services/log/secrets.js';

/** What Mullion's request and Fastify's have in common. */
export interface Asked {
  readonly method: string;
  readonly url: string;
  readonly headers: IncomingHttpHeaders;
}

export interface Reply {
  readonly request: Asked;
  readonly statusCode: number;
}

/** Pino publishes each line here as it writes it, whatever its destination is. */
const LINES = 'tracing:pino_asJson:end';

/**
 * Tells `onEntry` of each line that is logged while a request is being answered. `app.log` belongs to no request, so
 * this follows the request through its async calls, which only a development tool may do.
 */
export function followLog(fastify: App['fastify'], onEntry: (reply: Reply, entry: LogEntry) => void): void {
  const answering = new AsyncLocalStorage<Reply>();
  fastify.addHook('onRequest', (_, reply, next) => answering.run(reply, next));
  // Reading the body goes on in the socket's events, which are outside the first.
  fastify.addHook('preValidation', (_, reply, next) => answering.run(reply, next));

  const listen = (message: unknown): void => {
    const { result } = message as { result?: unknown };
    const reply = answering.getStore();
    if (reply === undefined || typeof result !== 'string') return;
    const entry = unlessUnreadable(() => readLine(maskLine(result)));
    // The server's own line about each request says nothing that the page does not.
    if (entry !== undefined && !('responseTime' in entry.fields)) onEntry(reply, entry);
  };
  subscribe(LINES, listen);
  fastify.addHook('onClose', (_, done) => {
    unsubscribe(LINES, listen);
    done();
  });
}
