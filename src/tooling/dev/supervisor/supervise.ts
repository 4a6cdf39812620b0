import { once } from 'node:events';
import type { IncomingMessage } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ExceptionReport } from '../../../server/application/debug/exception-report.js';
import { type Address, explainListening, GRACE_MS, signal, urlOf } from '../../cli/listen.js';
import { TOOLS_PATH, VITE_PATH } from '../channel.js';
import type { Child } from './child.js';
import { createFront } from './front.js';
import { isNavigation, LiveReload } from './live-reload.js';
import { SETTLE_MS, Supervisor } from './supervisor.js';
import { ViteSupervisor } from './vite-supervisor.js';
import { Watcher } from './watcher.js';

/** Serves a site until SIGTERM or SIGINT, and keeps the browser up with its files. */
export async function supervise(root: string, address: Address, allowedHosts: string[]): Promise<void> {
  const stopped = signal();
  const reload = new LiveReload();
  const vite = new ViteSupervisor({
    onServed: (files) => watcher.leaveToVite(files),
    onFailure: (report) => server.listening && console.error(`Vite: ${describe(report)}`),
    onRestart: () => reload.announce(),
  });
  const childFor = async (request: IncomingMessage, isOwn: boolean): Promise<Child> => {
    // Vite serves the site's source, so it answers where the other tools do.
    const own = isOwn && request.url?.startsWith(VITE_PATH) ? await vite.current() : undefined;
    if (own !== undefined) return own;
    const child = await supervisor.current();
    vite.follow(child);
    // Without Vite, a page would lack its styles and scripts, and not say why.
    const beside = isOwn && child.failure === undefined && isNavigation(request) ? await vite.current() : undefined;
    return beside?.failure === undefined ? child : beside;
  };
  const server = createFront(childFor, reload, allowedHosts);
  await explainListening(once(server.listen(address), 'listening'), address);

  const timers: Partial<Record<'version' | 'styles', NodeJS.Timeout>> = {};
  const watcher = new Watcher(root, (change, name) => {
    vite.retry();
    const mayMend = supervisor.isDown && (change !== 'unknown' || name.endsWith('.json'));
    if (change === 'restart' || mayMend || (change === 'unloaded' && supervisor.isStarting)) {
      console.log(`Restarting for ${name}`);
      supervisor.restart();
    } else if (change !== 'unknown') {
      const changed = change === 'restyle' ? 'styles' : 'version';
      clearTimeout(timers[changed]);
      timers[changed] = setTimeout(() => reload.announce(changed), SETTLE_MS);
    }
  });
  const supervisor: Supervisor = new Supervisor(['dev', root, `--allow-host=${allowedHosts.join()}`], {
    onSources: (sources) => watcher.add(sources),
    onFailure: (report) => server.listening && console.error(describe(report)),
    onRestart: () => reload.announce(),
  });
  void Promise.all([supervisor.current(), watcher.ready()]).then(([child]) => {
    if (!server.listening) return;
    vite.follow(child);
    const { site } = child;
    const url = urlOf(server, address);
    console.log(`${site?.name ?? 'The error'} is at ${url}${site?.baseUrl ?? ''}/ (debug)`);
    console.log(`  Widgets    ${url}${TOOLS_PATH}/widgets\n  Last page  ${url}${TOOLS_PATH}/last`);
  });

  await stopped;
  server.close();
  reload.close();
  await watcher.close();
  // A terminal and npm may both pass on one Ctrl-C, so another signal only hurries the stop.
  const impatience = Promise.race([sleep(GRACE_MS), signal()]);
  await Promise.all([supervisor.stop(impatience), vite.stop(impatience)]);
}

function describe({ type, message, sources: [source] }: ExceptionReport): string {
  return `${type}${source ? `  ${source.file}:${source.line}` : ''}\n${message}`;
}
