import { type IncomingMessage, request as send, type ServerResponse } from 'node:http';
import { connect } from 'node:net';
import { type Duplex, pipeline, Transform } from 'node:stream';
import { ADDRESS_HEADER } from '../channel.js';
import { type Tag, withTag } from './live-reload.js';

/** Passes a request to the site. A page gets `tag`, if there is one. Rejects if the site goes before it answers. */
export function forward(
  socketPath: string,
  request: IncomingMessage,
  response: ServerResponse,
  tag: Tag | undefined,
): Promise<void> {
  const headers = { ...request.headers, connection: 'close', [ADDRESS_HEADER]: request.socket.remoteAddress ?? '' };
  // The page is to be edited, and a copy that the browser has kept may be from before a change.
  if (tag) for (const name of ['accept-encoding', 'if-none-match', 'if-modified-since'] as const) delete headers[name];
  delete headers.expect;

  return new Promise((resolve, reject) => {
    const { method, url: path } = request;
    const onward = send({ socketPath, method, path, headers, agent: false, setHost: false }, (answer) => {
      const own = { ...answer.headers };
      delete own.connection;
      delete own['transfer-encoding'];
      const added =
        tag !== undefined && isPage(answer)
          ? tag(answer.statusCode!, String(own['content-security-policy']))
          : undefined;
      if (added !== undefined) delete own['content-length'];
      response.writeHead(answer.statusCode!, own);
      if (added === undefined && own['content-length'] === undefined) response.flushHeaders();
      pipeline([answer, ...(added === undefined ? [] : [adding(added)]), response], () => resolve());
    });
    onward.on('error', (error) => (response.headersSent ? resolve() : reject(error)));
    // The site may answer without reading the body, which the browser still wants to send.
    onward.once('close', () => request.unpipe(onward).resume());
    response.once('close', () => onward.destroy());
    request.pipe(onward);
  });
}

/** Passes on a connection that changes its protocol, as for the site's own WebSockets. */
export function tunnel(socketPath: string, request: IncomingMessage, socket: Duplex, head: Buffer): void {
  const lines = Object.entries(request.headers).map(([name, value]) => `${name}: ${String(value)}\r\n`);
  const site = connect(socketPath);
  site.write(`${request.method} ${request.url} HTTP/1.1\r\n${lines.join('')}\r\n`, 'latin1');
  site.write(head);
  pipeline(socket, site, socket, () => socket.destroy());
}

function isPage({ statusCode, headers }: IncomingMessage): boolean {
  const isPlain = headers['content-encoding'] === undefined && headers['content-disposition'] === undefined;
  return isPlain && statusCode !== 206 && /^text\/html/i.test(headers['content-type'] ?? '');
}

function adding(tag: string): Transform {
  let isAdded = false;
  return new Transform({
    transform(chunk: Buffer, _, done) {
      const next = isAdded ? chunk : withTag(chunk, tag);
      isAdded = true;
      done(null, next);
    },
    flush: (done) => done(null, isAdded ? undefined : tag),
  });
}
