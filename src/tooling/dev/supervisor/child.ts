import { type ChildProcess, fork } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { PACKAGE_ROOT } from '../../../core/package.js';
import type { ExceptionReport } from '../../../server/application/debug/exception-report.js';
import { type Message, SOCKET_VARIABLE, type Sources, type ViteJob } from '../channel.js';

const START_MS = 60_000;
const CLOSE_MS = 3_000;

export interface FileListeners {
  onSources?: (sources: Sources) => void;
  /** The site's files that Vite has sent to a browser. */
  onServed?: (files: string[]) => void;
}

/** One life of the site's process, or of Vite's. */
export class Child {
  /** Not a port, which any page in a browser could reach without passing the supervisor. */
  readonly socket: string;
  /** Settles once it listens, or never will. */
  readonly started: Promise<void>;
  readonly exited: Promise<void>;
  site: { name: string; baseUrl: string; vite?: ViteJob } | undefined;
  failure: ExceptionReport | undefined;
  exitedAt: number | undefined;
  isRetired = false;
  private readonly process: ChildProcess;
  private readonly requests = new Set<Promise<unknown>>();

  constructor(args: string[], { onSources, onServed }: FileListeners, variables: object) {
    const isWindows = process.platform === 'win32';
    this.socket = path.join(isWindows ? '\\\\?\\pipe' : tmpdir(), `mullion-${randomBytes(8).toString('hex')}.sock`);
    const env = { ...process.env, ...variables, [SOCKET_VARIABLE]: this.socket };
    const child = (this.process = fork(`${PACKAGE_ROOT}dist/cli.js`, args, { env }));

    this.exited = new Promise((resolve) => {
      const end = (how: string): void => {
        this.failure ??= stopped(`The site's process ${how}.`);
        this.exitedAt = Date.now();
        if (!isWindows) rmSync(this.socket, { force: true });
        resolve();
      };
      // Its last message may be read just after the news of its exit.
      child.once('exit', (code, signal) => setImmediate(end, `stopped with ${signal ?? `exit code ${code}`}`));
      child.on('error', (error) => child.pid === undefined && end(`could not start: ${error.message}`));
    });
    const ready = new Promise<void>((resolve) => {
      child.on('message', (message: Message) => {
        if (message.type === 'sources' && !this.isRetired) onSources?.(message.sources);
        if (message.type === 'served') onServed?.(message.files);
        if (message.type === 'failed') this.failure ??= message.report;
        if (message.type !== 'ready') return;
        this.site = message;
        resolve();
      });
    });
    const timer = setTimeout(() => {
      this.failure = stopped(`The site did not start within ${START_MS / 1000} seconds. Look for an endless wait.`);
      child.kill('SIGKILL');
    }, START_MS);
    this.started = Promise.race([ready, this.exited]).finally(() => clearTimeout(timer));
  }

  get isBusy(): boolean {
    return this.requests.size > 0;
  }

  /** Keeps the process until a request is over. */
  hold(request: Promise<unknown>): void {
    this.requests.add(request);
    void request.then(() => this.requests.delete(request));
  }

  /** Lets its requests finish, until `impatience` settles, and then closes the site. */
  async retire(impatience: Promise<unknown>): Promise<void> {
    this.isRetired = true;
    await Promise.race([Promise.all(this.requests), impatience]);
    if (this.site !== undefined && this.process.connected) {
      this.process.disconnect();
      await Promise.race([this.exited, sleep(CLOSE_MS)]);
    }
    this.process.kill('SIGKILL');
    await this.exited;
  }
}

function stopped(message: string): ExceptionReport {
  return { type: 'Stopped', message, causes: [], sources: [], chain: [], stack: [] };
}
