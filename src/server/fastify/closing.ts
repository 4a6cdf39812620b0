import type { Server } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { FastifyInstance } from 'fastify';
import { Application } from '../application/application.js';
import type { Site } from '../application/site.js';
import type { Connections } from './connections.js';
import { internalOf } from './internals.js';

const SWEEP_EVERY = 20;

/** Makes closing the server wait for the site's requests, for at most `timeout` ms, and then close its components. */
export function closeGracefully(scope: FastifyInstance, site: Site, connections: Connections, timeout: number): void {
  connections.watch(scope.server);
  scope.addHook('onListen', (done) => {
    // For `localhost`, Fastify starts another server on each further address.
    const others = (internalOf(scope, 'fastify.serverBindings') ?? []) as Server[];
    for (const server of others) connections.watch(server);
    done();
  });

  scope.addHook('preClose', (done) => {
    const deadline = performance.now() + timeout;
    const isLate = (): boolean => performance.now() >= deadline;
    const isBusy = (): boolean => connections.isBusy || !site.running.isIdle;
    let hasWarned = false;
    const sweep = (): void => {
      connections.dropIdle();
      if (!isLate()) return;
      if (!hasWarned && (hasWarned = isBusy())) {
        scope.log.warn(`Requests were still running after closeTimeout (${timeout} ms), so the site closes anyway.`);
      }
      connections.cut();
    };
    const sweeping = setInterval(sweep, SWEEP_EVERY);
    // The hook that is added last runs first, so a host's own hooks also find the site's requests finished.
    // `addHook` refuses to add one this late.
    (scope as unknown as { onClose(hook: () => Promise<void>): void }).onClose(async () => {
      while (isBusy() && !isLate()) await sleep(SWEEP_EVERY);
      clearInterval(sweeping);
      sweep();
    });
    done();
  });
  scope.addHook('onClose', () => Application.shutDown(site.app));
}
