import type { App } from '../../server/fastify/create-app.js';
import { signal } from '../cli/listen.js';
import { openSite } from '../cli/open-site.js';
import { ADDRESS_HEADER, VITE_PATH } from './channel.js';
import { LoadedCode } from './loaded-code.js';
import { sourcesOf } from './sources.js';
import { supervised, tell } from './supervised.js';
import { addTools } from './tools.js';

/** Serves a site in debug on the supervisor's socket, until the supervisor lets go or is gone. */
export function runSite(root: string, socket: string, allowedHosts: string[]): Promise<number> {
  return supervised(root, async (orphaned) => {
    const { app, site } = await openSite(root, { debug: true });
    const { vite } = site.renderer.engine.site;
    const { basePath, runtimePath } = app;
    const job = vite?.developAt(VITE_PATH) ? { folder: vite.settings.folder, basePath, runtimePath } : undefined;
    addTools(app, site, allowedHosts);
    app.fastify.server.prependListener('request', ({ headers, socket }) => {
      Object.defineProperty(socket, 'remoteAddress', { value: headers[ADDRESS_HEADER], configurable: true });
      delete headers[ADDRESS_HEADER];
    });
    const code = new LoadedCode();
    let told = '';
    const tellSources = async (): Promise<void> => {
      const sources = sourcesOf(site, code);
      if (told !== (told = JSON.stringify(sources))) await tell({ type: 'sources', sources });
    };
    code.followImports(() => void tellSources());
    // Views behind an alias are known only once they have been used.
    app.fastify.addHook('onResponse', tellSources);
    await listenQuietly(app, socket);
    await tellSources();
    await tell({ type: 'ready', name: app.name, baseUrl: app.urlManager.baseUrl, vite: job });
    await Promise.race([orphaned, signal()]);
    await app.close();
  });
}

/** Fastify would log the socket, which is not where the site is to be found. */
async function listenQuietly(app: App, socket: string): Promise<void> {
  await app.fastify.ready();
  const { log } = app.fastify;
  const { level } = log;
  log.level = 'silent';
  await app.listen({ path: socket }).finally(() => (log.level = level));
}
