import { explainListening, readAddress, signal, urlOf } from './listen.js';
import { openSite } from './open-site.js';

/** Serves a site until SIGTERM or SIGINT. */
export async function serve(folder: string | undefined, options: Record<string, unknown>): Promise<void> {
  const address = readAddress(options, folder);
  const { app } = await openSite(folder);
  const { server } = app.fastify;
  try {
    await explainListening(app.listen(address), address);
    const stopped = signal();
    console.log(`${app.name} is at ${urlOf(server, address)}${app.urlManager.baseUrl}/${app.debug ? ' (debug)' : ''}`);
    await stopped;
    // A terminal and npm may both pass on one Ctrl-C, so another signal cuts connections but not actions.
    void signal().then(() => server.closeAllConnections());
  } finally {
    await app.close();
  }
}
