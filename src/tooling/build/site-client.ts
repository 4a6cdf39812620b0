import type { IncomingMessage } from 'node:http';
import type { Readable } from 'node:stream';
import type { Exchange } from '../../server/application/pipeline/exchange.js';
import type { App } from '../../server/fastify/create-app.js';
import { pathOf } from './addresses.js';

/** What the site has done for one request, besides answering it. */
export interface Trace {
  exchange: Exchange | undefined;
  /** The errors that it logged. */
  logged: { message: string; error: string }[];
}

export interface Answer extends Trace {
  status: number;
  /** The media type, without its parameters. */
  type: string;
  location: string | undefined;
  cookies: string[];
  body: Readable;
}

interface LogLine {
  level: number;
  msg?: string;
  reqId?: string;
  err?: { message?: string };
}

const ERROR_LEVEL = 50;

/** Asks a site for its pages as a new visitor would, without a socket. So no other origin can ever be reached. */
export class SiteClient {
  private readonly byRequest = new WeakMap<IncomingMessage, Trace & { id: string }>();
  private readonly byId = new Map<string, Trace>();
  private app!: App;

  /** The site's `logger` option. An error goes with the page that caused it, and the rest to `warn`. */
  readonly logger = {
    level: 'warn',
    serializers: { err: (error: unknown) => ({ type: 'Error', message: messageOf(error), stack: '' }) },
    stream: { write: (line: string): void => this.log(JSON.parse(line) as LogLine) },
  };

  constructor(private readonly warn: (message: string) => void) {}

  attach(app: App): void {
    this.app = app;
    app.fastify.addHook('onRequest', ({ raw, id }, _, done) => {
      const trace = { id, exchange: undefined, logged: [] };
      this.byRequest.set(raw, trace);
      this.byId.set(id, trace);
      if (app.urlManager.hostInfo?.startsWith('https:')) Object.assign(raw.socket, { encrypted: true });
      done();
    });
    app.on('afterPrepare', ({ request, response }) => {
      const trace = this.byId.get(request.native.id);
      if (trace !== undefined) trace.exchange = response.sender as Exchange;
    });
  }

  /** `use` reads the body. It and the site together have `timeout` milliseconds. */
  async get<Result>(url: URL, timeout: number, use: (answer: Answer) => Promise<Result>): Promise<Result> {
    const abort = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    const timeUp = new Promise<never>((_, reject) => {
      timer = setTimeout(() => {
        reject(new Error(`It was not complete after ${timeout / 1000} seconds.`));
        abort.abort();
      }, timeout);
    });
    try {
      return await Promise.race([this.ask(url, abort.signal, use), timeUp]);
    } finally {
      clearTimeout(timer);
    }
  }

  private async ask<Result>(url: URL, signal: AbortSignal, use: (answer: Answer) => Promise<Result>): Promise<Result> {
    // The last of these has a streamed page sent in order, so that its file needs no script to be put together.
    const headers = {
      host: url.host,
      accept: 'text/html,*/*;q=0.8',
      'user-agent': 'mullion-build',
      'sec-fetch-dest': 'empty',
    };
    // With its origin, a path that starts with two slashes stays a path.
    const response = await this.app.inject({ url: url.origin + pathOf(url), headers, payloadAsStream: true, signal });
    const { id = '', exchange, logged = [] } = this.byRequest.get(response.raw.res.req) ?? {};
    const body = response.stream();
    try {
      return await use({
        status: response.statusCode,
        type: String(response.headers['content-type'] ?? '')
          .split(';')[0]!
          .trim()
          .toLowerCase(),
        location: response.headers.location,
        cookies: response.cookies.map(({ name }) => name),
        body,
        exchange,
        logged,
      });
    } finally {
      this.byId.delete(id);
      body.on('error', () => undefined);
      // As when a visitor leaves, which ends a stream that has no end of its own.
      response.raw.res.destroy();
    }
  }

  private log({ level, msg = '', reqId = '', err }: LogLine): void {
    const trace = level >= ERROR_LEVEL ? this.byId.get(reqId) : undefined;
    if (trace !== undefined) trace.logged.push({ message: msg, error: err?.message ?? msg });
    else this.warn(err?.message === undefined || err.message === msg ? msg : `${msg}: ${err.message}`);
  }
}

/** With what caused it, unless it says that already, as a template's error does. */
function messageOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { message, cause } = error;
  return cause instanceof Error && !message.includes(cause.message) ? `${message}: ${cause.message}` : message;
}
