import type { Site } from '../../server/application/site.js';
import type { App } from '../../server/fastify/create-app.js';
import { openExchange } from '../../server/fastify/reply-transport.js';
import { HTML_TYPE, TEXT_TYPE } from '../../server/http/formatters.js';
import { TOOLS_PATH } from './channel.js';
import { describeGallery } from './gallery/gallery.js';
import { showFrame } from './gallery/frame.js';
import { FOREIGN_HOST, isOwnHost } from './own-host.js';
import { renderOwn } from './own-views.js';
import { RecentPages } from './recent-pages.js';

/** Adds the pages under `/_mullion`. What their URLs say is only ever looked up in lists, never made into a path. */
export function addTools({ fastify }: App, site: Site, allowedHosts: string[]): void {
  site.isOwnHost = (host) => isOwnHost(host, allowedHosts);
  const recent = new RecentPages();
  site.renderer.engine.trace = (host) => recent.traceFor(host);
  const queryOf = (url: string): URLSearchParams => new URL(url, 'http://localhost').searchParams;

  void fastify.register(
    (scope, _, done) => {
      scope.addHook('onRequest', (request, reply, next) => {
        reply.header('cache-control', 'no-store').header('x-frame-options', 'SAMEORIGIN');
        if (isOwnHost(request.headers.host, allowedHosts)) next();
        else reply.code(403).type(TEXT_TYPE).send(FOREIGN_HOST);
      });
      scope.get('/', (_, reply) => reply.redirect(`${TOOLS_PATH}/widgets`));
      scope.get('/widgets', async ({ url }, reply) => {
        const gallery = await describeGallery(site, queryOf(url));
        reply.code(gallery.missing === undefined ? 200 : 404).type(HTML_TYPE);
        return renderOwn('dev/gallery', gallery);
      });
      scope.get('/frame', ({ url }, reply) => void showFrame(openExchange(site, reply), queryOf(url)));
      scope.get('/last', ({ url }, reply) => {
        reply.type(HTML_TYPE);
        return renderOwn('dev/last', recent.describe(Number(queryOf(url).get('page'))));
      });
      done();
    },
    { prefix: TOOLS_PATH },
  );
}
