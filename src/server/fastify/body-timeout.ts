import type { ServerResponse } from 'node:http';
import type { Readable } from 'node:stream';
import type { FastifyServerOptions } from 'fastify';
import type { RunningWork } from '../application/pipeline/running-work.js';
import { HttpException } from '../http/exceptions.js';

/** In milliseconds. */
export interface BodyTimeouts {
  /** The longest pause. */
  silence: number;
  /** The longest that the whole body may take, or 0 for no limit. */
  total: number;
}

/**
 * Fails a body that stalls, with an error that its reader answers as 408. The clock starts when reading does, so a slow
 * hook is not held against the visitor.
 */
export function watchBody(body: Readable, response: ServerResponse, timeouts: BodyTimeouts, work: RunningWork): void {
  const start = (): void => {
    // Once a request is answered, Node discards the rest of its body under a timeout of its own.
    if (body.readableEnded || body.destroyed || response.writableEnded) return;
    // A body that is cut short is answered with the site's error page, which may use its components.
    work.add(timeReading(body, response, timeouts));
  };
  if (body.readableFlowing === true) start();
  else body.once('resume', start);
}

function timeReading(body: Readable, response: ServerResponse, { silence, total }: BodyTimeouts): Promise<void> {
  return new Promise((resolve) => {
    let hasNews = false;
    let isOver = false;
    // Destroying the stream would close the socket before the answer could be sent.
    const fail = (message: string): void =>
      void body.emit('error', new HttpException(408, message, { headers: { connection: 'close' } }));
    const onData = (): void => {
      hasNews = true;
      pause.refresh();
    };
    const pause = setTimeout(() => {
      hasNews = false;
      // Timers run before sockets are read, so a process that was busy may have data waiting.
      setImmediate(() => {
        if (isOver || hasNews) return;
        if (body.readableLength > 0) pause.refresh();
        else fail(`Nothing more of the request arrived for ${silence / 1000} seconds.`);
      });
    }, silence);
    const whole =
      total > 0 ? setTimeout(fail, total, `The request took more than ${total / 1000} seconds to arrive.`) : undefined;
    const stop = (): void => {
      isOver = true;
      clearTimeout(pause);
      clearTimeout(whole);
      body.off('data', onData);
      resolve();
    };
    body.on('data', onData).once('end', stop).once('close', stop).on('error', stop);
    response.once('close', stop);
  });
}

/**
 * Options that make Node enforce its own timeouts on time. By default it looks every 30 seconds, and it treats a
 * `requestTimeout` below its `headersTimeout` as the limit for the headers alone.
 */
export function promptTimeouts(options: FastifyServerOptions = {}): object {
  const { requestTimeout, http, https } = options as FastifyServerOptions & { http?: object; https?: object | true };
  const given = (https === true ? {} : https) || http;
  // Node then lowers its `headersTimeout` to match. It would refuse a higher one that the site has set.
  const lowered = requestTimeout && !(given && 'headersTimeout' in given) ? { requestTimeout } : {};
  return { [https ? 'https' : 'http']: { connectionsCheckingInterval: 1000, ...lowered, ...given } };
}
