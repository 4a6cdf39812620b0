import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ExceptionReport } from '../../../server/application/debug/exception-report.js';
import { HTML_TYPE, TEXT_TYPE } from '../../../server/http/formatters.js';
import { FOREIGN_HOST, isOwnHost } from '../own-host.js';
import { renderOwn } from '../own-views.js';
import { isNavigation, type LiveReload, RELOAD_PATH, withTag } from './live-reload.js';
import { forward, tunnel } from './proxy.js';
import type { Child } from './child.js';

/** The server that keeps the port. A request waits there while the site restarts. */
export function createFront(
  childFor: (request: IncomingMessage, isOwn: boolean) => Promise<Child>,
  reload: LiveReload,
  allowedHosts: string[],
): Server {
  const isOwn = ({ headers }: IncomingMessage): boolean => isOwnHost(headers.host, allowedHosts);
  const current = (request: IncomingMessage): Promise<Child> => childFor(request, isOwn(request));

  const answer = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    if (request.url === RELOAD_PATH) {
      if (isOwn(request)) return reload.sendScript(response);
      return void response.writeHead(403, { 'content-type': TEXT_TYPE }).end(FOREIGN_HOST);
    }
    const child = await current(request);
    if (response.destroyed) return;
    const tag = isNavigation(request) && isOwn(request) ? reload.tagFor(request) : undefined;
    if (child.failure === undefined) {
      const forwarded = forward(child.socket, request, response, tag).then(
        () => true,
        () => false,
      );
      child.hold(forwarded);
      if (await forwarded) return;
      // If the site has crashed, the reason is on its way.
      await Promise.race([child.exited, sleep(500)]);
    }
    if (child.failure === undefined) response.destroy();
    else if (isOwn(request)) await showFailure(response, child.failure, tag?.(500));
    else response.writeHead(500, { 'content-type': TEXT_TYPE }).end(`The site is not running. ${FOREIGN_HOST}`);
  };

  // As lenient as a site may choose to be, since its own limits still apply.
  return createServer({ maxHeaderSize: 1024 * 1024, requestTimeout: 0, keepAliveTimeout: 72_000 })
    .on(
      'request',
      (request: IncomingMessage, response) => void answer(request, response).catch(() => response.destroy()),
    )
    .on('upgrade', (request, socket, head) => {
      socket.on('error', () => undefined);
      if (request.url !== RELOAD_PATH)
        void current(request).then((child) => tunnel(child.socket, request, socket, head));
      else if (isOwn(request)) reload.accept(request, socket, head);
      else socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
    });
}

async function showFailure(response: ServerResponse, exception: ExceptionReport, tag = ''): Promise<void> {
  const page = await renderOwn('system/exception', { status: 500, name: 'The site is not running', exception });
  response.writeHead(500, { 'content-type': HTML_TYPE, 'cache-control': 'no-store' }).end(withTag(page, tag));
}
