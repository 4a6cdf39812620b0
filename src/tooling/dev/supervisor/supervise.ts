import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ExceptionReport } from '../../../server/application/debug/exception-report.js';
import { type Address, explainListening, GRACE_MS, signal, urlOf } from '../../cli/listen.js';
import { TOOLS_PATH } from '../channel.js';
import type { Child } from './child.js';
import { createFront } from './front.js';
import { LiveReload } from './live-reload.js';
import { SETTLE_MS, Supervisor } from './supervisor.js';
import { Watcher } from './watcher.js';

/** Serves a site until SIGTERM or SIGINT, and keeps the browser up with its files. */
export async function supervise(root: string, address: Address, allowedHosts: string[]): Promise<void> {
  const stopped = signal();
  const reload = new LiveReload();
  const server = createFront((): Promise<Child> => supervisor.current(), reload, allowedHosts);
  await explainListening(once(server.listen(address), 'listening'), address);

  const timers: Partial<Record<'version' | 'styles', NodeJS.Timeout>> = {};
  const watcher = new Watcher(root, (change, name) => {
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
  void Promise.all([supervisor.current(), watcher.ready()]).then(([{ site }]) => {
    if (!server.listening) return;
    const url = urlOf(server, address);
    console.log(`${site?.name ?? 'The error'} is at ${url}${site?.baseUrl ?? ''}/ (debug)`);
    console.log(`  Widgets    ${url}${TOOLS_PATH}/widgets\n  Last page  ${url}${TOOLS_PATH}/last`);
  });

  await stopped;
  server.close();
  reload.close();
  await watcher.close();
  // A terminal and npm may both pass on one Ctrl-C, so another signal only hurries the stop.
  await supervisor.stop(Promise.race([sleep(GRACE_MS), signal()]));
}

function describe({ type, message, sources: [source] }: ExceptionReport): string {
  return `${type}${source ? `  ${source.file}:${source.line}` : ''}\n${message}`;
}
