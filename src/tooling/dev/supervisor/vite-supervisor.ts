import { setTimeout as sleep } from 'node:timers/promises';
import { VITE_VARIABLE } from '../channel.js';
import type { Child } from './child.js';
import { type Listeners, Supervisor } from './supervisor.js';

/** Keeps Vite's development server running for as long as the site asks for it, across the site's restarts. */
export class ViteSupervisor {
  private running: { folder: string; supervisor: Supervisor } | undefined;
  private isStopped = false;

  constructor(private readonly listeners: Listeners) {}

  /** Starts, moves or stops Vite, as a site that has started wishes. */
  follow({ site }: Child): void {
    if (site === undefined || this.isStopped || site.vite?.folder === this.running?.folder) return;
    void this.running?.supervisor.stop(sleep(0));
    const { vite } = site;
    this.running = vite && {
      folder: vite.folder,
      supervisor: new Supervisor(['dev', vite.folder], this.listeners, { [VITE_VARIABLE]: JSON.stringify(vite) }),
    };
  }

  current(): Promise<Child> | undefined {
    return this.running?.supervisor.current();
  }

  /** A change may have mended what kept Vite from starting. Once it runs, Vite follows its configuration by itself. */
  retry(): void {
    if (this.running?.supervisor.isDown) this.running.supervisor.restart();
  }

  async stop(impatience: Promise<unknown>): Promise<void> {
    this.isStopped = true;
    await this.running?.supervisor.stop(impatience);
  }
}
