import { type ChildProcess, fork } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { PACKAGE_ROOT } from '../../../core/package.js';
import { type Assignment, type Loaded, type Message, type Question, SITE_VARIABLE } from '../channel.js';

/** After this, the editor is served without the site, which may still finish loading. */
const PATIENCE_MS = 10_000;
const LONGEST_MS = 120_000;
const ADVICE = 'Look for an endless loop or wait in its configuration and classes.';

export interface ChildListener {
  loaded(news: Loaded): void;
  threw(message: string): void;
  printed(text: string): void;
  /** It has ended without being asked to. */
  ended(): void;
}

/**
 * One life of the process that holds a site. Whatever the site's code prints, throws or leaks stays in there, and a
 * module that has changed is loaded afresh by the next one.
 */
export class SiteChild {
  /** Settles once it has loaded, has ended, or is overdue. */
  readonly settled: Promise<void>;
  /** Settles once its process has ended. */
  readonly gone: Promise<unknown>;
  loaded: Loaded | undefined;
  /** Why it cannot answer, in words that follow "The site". */
  problem: string | undefined;
  private readonly process: ChildProcess;
  private readonly scratch = mkdtempSync(path.join(tmpdir(), 'mullion-lsp-'));
  private readonly waiting = new Map<number, (answer?: { result?: unknown; error?: string }) => void>();
  private timers: NodeJS.Timeout[] = [];
  private settle!: () => void;
  private asked = 0;
  private isOver = false;

  constructor(
    assignment: Omit<Assignment, 'scratch'>,
    private readonly listener: ChildListener,
  ) {
    this.settled = new Promise((resolve) => (this.settle = resolve));
    const env = { ...process.env, [SITE_VARIABLE]: JSON.stringify({ ...assignment, scratch: this.scratch }) };
    this.process = fork(`${PACKAGE_ROOT}dist/cli.js`, ['lsp'], { env, stdio: ['ignore', 'pipe', 'pipe', 'ipc'] })
      // The site's code can send messages too.
      .on('message', (sent: { mullion?: Message } | null) => sent?.mullion && this.receive(sent.mullion))
      .on('exit', (code, signal) => this.fail(`ended its process with ${signal ?? `exit code ${code}`}.`))
      .on('error', (error) => this.fail(`could not be loaded: ${error.message}`));
    this.gone = new Promise((resolve) => this.process.once('exit', resolve).once('error', resolve));
    for (const output of [this.process.stdout, this.process.stderr])
      output?.setEncoding('utf8').on('data', (text: string) => listener.printed(text.trimEnd()));
  }

  /** Resolves to undefined if the process ends first. */
  ask(question: Omit<Question, 'id'>): Promise<{ result?: unknown; error?: string } | undefined> {
    if (this.isOver) return Promise.resolve(undefined);
    const id = this.asked++;
    const timer = setTimeout(() => this.fail(`has stopped answering. ${ADVICE}`), LONGEST_MS);
    return new Promise((resolve) => {
      this.waiting.set(id, (answer) => {
        clearTimeout(timer);
        this.waiting.delete(id);
        resolve(answer);
      });
      // If this fails, the process has ended, which is handled by itself.
      this.process.send({ mullion: { ...question, id } }, () => {});
    });
  }

  stop(): void {
    this.isOver = true;
    this.loaded = undefined;
    this.process.kill('SIGKILL');
    rmSync(this.scratch, { recursive: true, force: true, maxRetries: 2 });
    this.stopWaiting();
    for (const answer of this.waiting.values()) answer();
  }

  private receive(message: Message): void {
    if (this.isOver) return;
    if (message.type === 'answer') this.waiting.get(message.id)?.(message);
    else if (message.type === 'threw') this.listener.threw(message.message);
    else if (message.type === 'opened') clearTimeout(this.timers[0]);
    else if (message.type === 'loading') {
      const overdue = (): void => {
        this.problem = `has not loaded after ${PATIENCE_MS / 1000} seconds. ${ADVICE}`;
        this.settle();
      };
      this.timers = [setTimeout(overdue, PATIENCE_MS), setTimeout(() => this.fail(this.problem!), LONGEST_MS)];
    } else {
      this.loaded = message;
      this.stopWaiting();
      this.listener.loaded(message);
    }
  }

  private fail(problem: string): void {
    if (this.isOver) return;
    this.problem = problem;
    this.stop();
    this.listener.ended();
  }

  private stopWaiting(): void {
    for (const timer of this.timers) clearTimeout(timer);
    this.settle();
  }
}
