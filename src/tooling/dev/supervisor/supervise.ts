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

  let timer: NodeJS.Timeout | undefined;
  const watcher = new Watcher(root, (change, name) => {
    if (change === 'restart' || (supervisor.isDown && (change === 'reload' || name.endsWith('.json')))) {
      console.log(`Restarting for ${name}`);
      supervisor.restart();
    } else if (change === 'reload') {
      clearTimeout(timer);
      timer = setTimeout(() => reload.announce(), SETTLE_MS);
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
