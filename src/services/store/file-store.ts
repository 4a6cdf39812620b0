import path from 'node:path';
import type { Log } from '../visit.js';
import { FileRecords } from './file-records.js';
import type { RecordKind, Records, Store } from './records.js';

/** In milliseconds, the longest time between two sweeps of a kind of record that is in use. */
const SWEEP_EVERY = 600_000;

/** The embedded store. It touches its folder only when a record is used, and runs no timer. */
export class FileStore implements Store {
  readonly #closing = new AbortController();
  #sweeps: Promise<void> = Promise.resolve();

  constructor(
    private readonly folder: string,
    private readonly log: Log,
  ) {}

  records(kind: RecordKind): Records {
    let nextSweep = 0;
    const records: FileRecords = new FileRecords(path.join(this.folder, kind.name), kind, () => {
      if (Date.now() < nextSweep) return;
      nextSweep = Date.now() + Math.min(SWEEP_EVERY, (kind.lifetime ?? Infinity) * 1000);
      this.#sweeps = this.#sweeps
        .then(() => records.sweep(this.#closing.signal))
        .catch((err: unknown) => this.log.warn({ err }, `Old ${kind.name} could not be removed`));
    });
    return records;
  }

  close(): Promise<void> {
    this.#closing.abort();
    return this.#sweeps;
  }
}
