import { isIPv6, type AddressInfo } from 'node:net';
import { causedBy } from '../../core/errors.js';
import type { Config } from '../../server/fastify/config.js';
import { errors } from './errors.js';
import { openSite } from './open-site.js';

/** How long requests in flight may take after a signal, which is within what most supervisors allow. */
const GRACE_MS = 8_000;

const PROBLEMS: Record<string, string> = {
  EADDRINUSE: 'the port is in use. Choose another with --port.',
  EACCES: 'the port needs more privileges. Choose another with --port.',
  EADDRNOTAVAIL: 'this machine has no such address. Check --host and $HOST.',
};

/** Serves a site until SIGTERM or SIGINT. */
export async function serve(
  folder: string | undefined,
  options: Record<string, unknown>,
  overrides: Config,
): Promise<void> {
  const { port: portText = process.env.PORT || '3000', host = process.env.HOST || '127.0.0.1' } = options as Record<
    string,
    string
  >;
  const port = Number(portText);
  if (!/^\d+$/.test(portText) || port > 65_535) {
    throw errors.MULLION_BAD_USAGE(`The port must be a number from 0 to 65535, but is "${portText}".`);
  }
  const { app } = await openSite(folder, overrides);
  const { server } = app.fastify;
  try {
    await app.listen({ port, host }).catch((error: NodeJS.ErrnoException) => {
      if (error.syscall === undefined) throw error;
      throw causedBy(
        errors.MULLION_CANNOT_LISTEN(`${host}:${port}`, PROBLEMS[error.code ?? ''] ?? error.message),
        error,
      );
    });
    const stopped = signal();
    const address = `http://${isIPv6(host) ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;
    console.log(`${app.name} is at ${address}${app.urlManager.baseUrl}/${app.debug ? ' (debug)' : ''}`);
    await stopped;
    setTimeout(() => server.closeAllConnections(), GRACE_MS).unref();
    // A terminal and npm may both pass on one Ctrl-C, so another signal only hurries the stop.
    void signal().then(() => server.closeAllConnections());
  } finally {
    await app.close();
  }
}

function signal(): Promise<unknown> {
  return new Promise((resolve) => process.on('SIGTERM', resolve).on('SIGINT', resolve));
}
