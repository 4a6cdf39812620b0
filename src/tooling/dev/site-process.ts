import { reportException } from '../../server/application/debug/exception-report.js';
import type { App } from '../../server/fastify/create-app.js';
import { signal } from '../cli/listen.js';
import { openSite } from '../cli/open-site.js';
import { ADDRESS_HEADER, type Message } from './channel.js';
import { LoadedCode } from './loaded-code.js';
import { sourcesOf } from './sources.js';
import { addTools } from './tools.js';

/** Serves a site in debug on the supervisor's socket, until the supervisor lets go or is gone. */
export async function runSite(root: string, socket: string, allowedHosts: string[]): Promise<number> {
  // The usual ten frames often end before they reach the site's own code.
  Error.stackTraceLimit = 50;
  const fail = async (error: unknown): Promise<number> => {
    await tell({ type: 'failed', report: reportException(error, root) });
    return 1;
  };
  process.on('uncaughtException', (error) => void fail(error).then((code) => process.exit(code)));
  const orphaned = new Promise((resolve) => (process.connected ? process.once('disconnect', resolve) : resolve(true)));
  // Whatever the site is still doing, even starting, it must not outlive the command.
  void orphaned.then(() => setTimeout(() => process.exit(), 2_000));

  try {
    const { app, site } = await openSite(root, { debug: true });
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
    await tell({ type: 'ready', name: app.name, baseUrl: app.urlManager.baseUrl });
    await Promise.race([orphaned, signal()]);
    await app.close();
    return 0;
  } catch (error) {
    return fail(error);
  }
}

/** Fastify would log the socket, which is not where the site is to be found. */
async function listenQuietly(app: App, socket: string): Promise<void> {
  await app.fastify.ready();
  const { log } = app.fastify;
  const { level } = log;
  log.level = 'silent';
  await app.listen({ path: socket }).finally(() => (log.level = level));
}

function tell(message: Message): Promise<unknown> {
  return new Promise((resolve) => process.send!(message, undefined, undefined, resolve));
}
