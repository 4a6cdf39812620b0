import type { Site } from '../../server/application/site.js';
import type { App } from '../../server/fastify/create-app.js';
import { openExchange } from '../../server/fastify/reply-transport.js';
import { HTML_TYPE, TEXT_TYPE } from '../../server/http/formatters.js';
import type { NativeRequest } from '../../server/http/request.js';
import { TOOLS_PATH } from './channel.js';
import { CHANGE } from './gallery/controls.js';
import { describeGallery } from './gallery/gallery.js';
import { showFrame } from './gallery/frame.js';
import { FOREIGN_HOST, isOwnHost } from './own-host.js';
import { renderOwn } from './own-views.js';
import { RecentPages } from './recent-pages.js';
import { followLog } from './request-log.js';

/** Adds the pages under `/_mullion`. A name in their URLs is only ever looked up in a list, never made into a path. */
export function addTools({ fastify }: App, site: Site, allowedHosts: string[]): void {
  site.isOwnHost = (host) => isOwnHost(host, allowedHosts);
  const recent = new RecentPages();
  site.renderer.engine.trace = (host) => recent.traceFor(host);
  followLog(fastify, (reply, entry) => recent.addToLog(reply, entry));

  void fastify.register(
    (scope, _, done) => {
      scope.addHook('onRequest', (request, reply, next) => {
        reply.header('cache-control', 'no-store').header('x-frame-options', 'SAMEORIGIN');
        if (isOwnHost(request.headers.host, allowedHosts)) next();
        else reply.code(403).type(TEXT_TYPE).send(FOREIGN_HOST);
      });
      scope.get('/', (_, reply) => reply.redirect(`${TOOLS_PATH}/widgets`));
      scope.get('/widgets', async (request, reply) => {
        const gallery = await describeGallery(site, queryOf(request));
        reply.code(gallery.missing === undefined ? 200 : 404).type(HTML_TYPE);
        return renderOwn('dev/gallery', gallery);
      });
      scope.get('/frame', (request, reply) => void showFrame(openExchange(site, reply), queryOf(request)));
      scope.get('/last', (request, reply) => {
        reply.type(HTML_TYPE);
        return renderOwn('dev/last', recent.describe(Number(queryOf(request).get('page'))));
      });
      done();
    },
    { prefix: TOOLS_PATH },
  );
}

/** A widget may trust a prop as markup or as a view's name, so a link on another site cannot change one. */
function queryOf({ url, headers }: Pick<NativeRequest, 'url' | 'headers'>): URLSearchParams {
  const query = new URL(url, 'http://localhost').searchParams;
  const isForeign = headers['sec-fetch-site'] === 'cross-site' || headers['sec-fetch-site'] === 'same-site';
  return isForeign ? new URLSearchParams([...query].filter(([name]) => !name.startsWith(CHANGE))) : query;
}
