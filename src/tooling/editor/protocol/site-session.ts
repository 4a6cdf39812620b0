import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { unlessUnreadable } from '../../../core/code-file.js';
import { isTemplate } from '../../../view/files/view-endings.js';
import { type Change, Watcher } from '../../dev/supervisor/watcher.js';
import type { Answer, Loaded, OpenFile, Questions } from '../channel.js';
import { errors } from '../errors.js';
import { SiteChild } from './site-child.js';

/** A checkout changes many files, and the site is loaded once after the last. */
const QUIET_MS = 100;

/** The templates that a site looks for while it loads: a widget without a class, and what may begin a module. */
const WIDGET_OR_MODULE = /(?:^|[\\/])(?:[A-Z]\w*\.eta$|modules[\\/])/;

export interface SessionListener {
  /** What the site would answer may have changed. */
  changed(): void;
  warn(message: string): void;
  /** For what the user needs to hear only once. */
  inform(message: string): void;
  log(text: string): void;
}

/** Keeps one site loaded as it is on disk, and puts questions to it. */
export class SiteSession {
  private child: SiteChild | undefined;
  /** It answers in the place of a child that has hung or crashed, and runs none of the site's code. */
  private spare: SiteChild | undefined;
  private readonly watcher: Watcher | undefined;
  /** A change may be heard of from the watcher and from the editor. These tell that it is the same one. */
  private readonly digests = new Map<string, string>();
  private readonly told = new Set<string>();
  /** The changes that were seen during a `write`. */
  private held: [Change, string][] | undefined;
  private quiet: Promise<unknown>;
  private stopped: Promise<unknown> | undefined;
  private diskVersion = 0;
  private isClosed = false;

  constructor(
    private readonly root: string,
    /** False for the folder of a lone file, which could be any size. */
    isWatched: boolean,
    private readonly openFiles: () => OpenFile[],
    private readonly listener: SessionListener,
  ) {
    this.watcher = isWatched ? new Watcher(root, (change, _name, file) => this.onChange(change, file)) : undefined;
    this.quiet = Promise.race([this.watcher?.ready(), sleep(2_000)]);
  }

  async ask<Method extends keyof Questions>(
    method: Method,
    ...args: Parameters<Questions[Method]>
  ): Promise<Answer<Method>> {
    // The user may type on while the site loads, and a position fits only the text that it was sent for.
    const files = this.openFiles();
    while (!this.isClosed) {
      const child = await this.answerer();
      const answer = await child?.ask({ method, args, files, diskVersion: this.diskVersion });
      if (answer?.error !== undefined) throw new Error(answer.error);
      if (answer !== undefined) return answer.result as Answer<Method>;
      if (child !== undefined && child === this.spare) throw errors.MULLION_SITE_STOPPED(child.problem!);
    }
    throw errors.MULLION_SITE_STOPPED('has been closed.');
  }

  /** Asks for a file to be written. A restart waits for the answer, or the next process would be asked to write it again. */
  async write<Method extends 'create' | 'override'>(
    method: Method,
    ...args: Parameters<Questions[Method]>
  ): Promise<string> {
    const held: [Change, string][] = (this.held ??= []);
    try {
      return await this.ask(method, ...args);
    } finally {
      this.held = undefined;
      for (const change of held.splice(0)) this.onChange(...change);
    }
  }

  /** Takes in a change that the editor has seen. */
  notice(file: string, isEdit: boolean): void {
    this.watcher?.notice(file, isEdit);
  }

  /** Resolves when its processes have ended. */
  async close(): Promise<void> {
    this.isClosed = true;
    this.stopChildren();
    void this.watcher?.close();
    await this.stopped;
  }

  /** Undefined if the site has changed meanwhile. */
  private async answerer(): Promise<SiteChild | undefined> {
    const { quiet } = this;
    await quiet;
    if (quiet !== this.quiet || this.isClosed) return undefined;
    const child = (this.child ??= this.start());
    await child.settled;
    if (child !== this.child) return undefined;
    if (child.loaded !== undefined) return child;
    const spare = (this.spare ??= this.start(child.problem));
    await spare.settled;
    return spare === this.spare ? spare : undefined;
  }

  private start(stopped?: string): SiteChild {
    const { listener, root } = this;
    return new SiteChild(
      { root, stopped },
      {
        loaded: (news) => this.onLoaded(news, stopped !== undefined),
        threw: (message) => this.tell(`The site in ${root} threw an error after it had loaded: ${message}`),
        printed: (text) => listener.log(text),
        ended: () => stopped === undefined && listener.changed(),
      },
    );
  }

  private onLoaded({ sources, failure, untyped }: Loaded, isSpare: boolean): void {
    if (!isSpare) this.watcher?.add(sources);
    if (untyped !== undefined) this.listener.inform(untyped);
    if (failure === undefined) this.told.clear();
    else this.tell(`The site in ${this.root} does not load, so names and types are not checked. ${failure}`);
    if (isSpare || this.spare === undefined) return;
    this.spare.stop();
    this.spare = undefined;
    this.listener.changed();
  }

  private tell(message: string): void {
    // A timer may throw something new every second.
    if (this.told.size < 5 && this.told.size < this.told.add(message).size) this.listener.warn(message);
  }

  private onChange(change: Change, file: string): void {
    if (this.held !== undefined) return void this.held.push([change, file]);
    const isBroken = (this.child?.loaded ? this.child.loaded.failure : this.child?.problem) !== undefined;
    // Code that the site has not loaded may still hold types, which are read once for each process.
    const isCode = change === 'restart' || change === 'unloaded';
    const mayRestart = isTemplate(file)
      ? change === 'restart' && WIDGET_OR_MODULE.test(path.relative(this.root, file))
      : isCode || path.basename(file) === 'theme.json' || (isBroken && change !== 'unknown');
    if (mayRestart && this.hasNewContent(file)) {
      this.stopChildren();
      this.quiet = sleep(QUIET_MS);
    }
    this.diskVersion++;
    this.listener.changed();
  }

  private hasNewContent(file: string): boolean {
    const before = this.digests.get(file);
    const digest = unlessUnreadable(() => createHash('sha1').update(readFileSync(file)).digest('hex')) ?? '';
    this.digests.set(file, digest);
    return digest !== before;
  }

  private stopChildren(): void {
    for (const child of [this.child, this.spare]) child?.stop();
    this.stopped = Promise.all([this.stopped, this.child?.gone, this.spare?.gone]).then(() => {});
    this.child = this.spare = undefined;
  }
}
