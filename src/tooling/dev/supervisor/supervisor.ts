import { setTimeout as sleep } from 'node:timers/promises';
import type { ExceptionReport } from '../../../server/application/debug/exception-report.js';
import { Child, type FileListeners } from './child.js';

/** Longer than a save takes, and than the watcher holds back a second change to one file. */
export const SETTLE_MS = 80;
const DRAIN_MS = 60_000;
/** What stopped a site may lie outside its files, as a database that is down does. A request then tries again. */
const RETRY_MS = 2_000;

export interface Listeners extends FileListeners {
  onFailure: (report: ExceptionReport) => void;
  /** The site has started anew, or has failed to after a change. */
  onRestart: () => void;
}

/** Keeps the site running in a child process, since a module cannot be unloaded. */
export class Supervisor {
  private child: Child;
  private restarting: Promise<void> | undefined;
  private changes = 0;
  private stopping: Promise<unknown> | undefined;
  private readonly leaving = new Map<Child, Promise<void>>();

  constructor(
    private readonly args: string[],
    private readonly listeners: Listeners,
    /** Added to the child's environment. */
    private readonly variables: Record<string, string> = {},
  ) {
    this.child = this.spawn();
  }

  get isDown(): boolean {
    return this.child.failure !== undefined;
  }

  /** Until it has started, it is not known which files the site has loaded. */
  get isStarting(): boolean {
    return this.restarting !== undefined || this.child.site === undefined;
  }

  /** The process that has the files as they are now, once it has started or failed. */
  async current(): Promise<Child> {
    const { exitedAt, site } = this.child;
    const retries = exitedAt !== undefined && (site !== undefined || Date.now() - exitedAt > RETRY_MS);
    if (retries && this.restarting === undefined) this.restart({ isRetry: true });
    do await (this.restarting ?? this.child.started);
    while (this.restarting !== undefined);
    return this.child;
  }

  restart({ isRetry = false } = {}): void {
    if (this.stopping !== undefined) return;
    this.changes++;
    const retried = isRetry ? this.changes : 0;
    // One that is still starting may never finish, and is out of date anyway.
    if (this.child.site === undefined) void this.retire(this.child);
    const hadStarted = this.child.site !== undefined;
    this.restarting ??= this.replace().then(() => {
      this.restarting = undefined;
      // After a crash, reloading the page that caused it would only cause another.
      if (this.changes > retried || !(hadStarted || this.isDown)) this.listeners.onRestart();
    });
  }

  async stop(impatience: Promise<unknown>): Promise<void> {
    // Requests that are waiting for a restart get their answer first.
    await Promise.race([this.restarting?.then(() => sleep(0)), impatience]);
    this.stopping = impatience;
    await Promise.all([this.child, ...this.leaving.keys()].map((child) => child.retire(impatience)));
  }

  private async replace(): Promise<void> {
    for (let seen = -1; seen !== this.changes;) {
      seen = this.changes;
      await sleep(SETTLE_MS);
      if (seen !== this.changes) continue;
      // An idle site goes first, with its locks and ports. A busy one finishes beside the new.
      const { isBusy } = this.child;
      const gone = this.retire(this.child);
      if (!isBusy) await gone;
      if (this.stopping !== undefined) return;
      seen = this.changes;
      await (this.child = this.spawn()).started;
    }
  }

  private retire(child: Child): Promise<void> {
    const gone = this.leaving.get(child) ?? child.retire(sleep(DRAIN_MS)).finally(() => this.leaving.delete(child));
    this.leaving.set(child, gone);
    return gone;
  }

  private spawn(): Child {
    const child = new Child(this.args, this.listeners, this.variables);
    void child.exited.then(() => child.isRetired || this.listeners.onFailure(child.failure!));
    return child;
  }
}
