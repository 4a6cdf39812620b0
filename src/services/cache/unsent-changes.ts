import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Log } from '../visit.js';

/** How many changes are kept for a server that is down. Past that, the whole cache is cleared when it is back. */
const MOST = 1_000;

/**
 * The changes to the cache that Redis has yet to take, each as the key of a stamp or an entry. One that could not be sent
 * is also an empty file of that name, so that any process with the same folder can send it. To send one twice does no harm.
 */
export class UnsentChanges {
  readonly #keys = new Set<string>();
  readonly #saved = new Set<string>();
  #hasWarned = false;

  constructor(
    private readonly folder: string,
    /** What this application's keys start with. */
    private readonly prefix: string,
    /** The stamp that stands for every change. */
    private readonly everything: string,
    private readonly log: Log,
  ) {}

  get size(): number {
    return this.#keys.size;
  }

  add(key: string): void {
    this.#keys.add(key);
  }

  /** Hands them all over. Call `confirm` or `keep` with them afterwards. */
  take(): string[] {
    const keys = [...this.#keys];
    this.#keys.clear();
    return keys;
  }

  confirm(keys: string[]): void {
    for (const key of keys) if (this.#saved.delete(key)) this.#onDisk(() => rmSync(this.#file(key), { force: true }));
  }

  keep(keys: string[]): void {
    for (const key of keys) this.#keys.add(key);
    const isTooMany = this.#keys.size > MOST || this.#keys.has(this.everything);
    const covered = isTooMany ? this.take().filter((key) => key !== this.everything) : [];
    if (isTooMany) this.#keys.add(this.everything);
    this.#onDisk(() => {
      for (const key of this.#keys) {
        if (this.#saved.has(key)) continue;
        mkdirSync(this.folder, { recursive: true, mode: 0o700 });
        writeFileSync(this.#file(key), '');
        this.#saved.add(key);
      }
      this.confirm(covered);
    });
  }

  /** Takes on what other processes have left in the folder. */
  collect(): void {
    if (!existsSync(this.folder)) return;
    const start = encodeURIComponent(this.prefix);
    this.#onDisk(() => {
      for (const name of readdirSync(this.folder)) {
        if (!name.startsWith(start)) continue;
        const key = this.prefix + name.slice(start.length).replace('%3A', ':');
        this.#keys.add(key);
        this.#saved.add(key);
      }
    });
  }

  #file(key: string): string {
    return path.join(this.folder, encodeURIComponent(key));
  }

  /** Synchronous, so that a change is on disk before its caller goes on. A bad disk must not fail the cache. */
  #onDisk(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (this.#hasWarned) return;
      this.#hasWarned = true;
      this.log.warn(`Unsent changes to the cache cannot be kept in ${this.folder}: ${(error as Error).message}`);
    }
  }
}
