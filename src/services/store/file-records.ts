import { mkdir, open, readFile, rename, rm, stat, utimes } from 'node:fs/promises';
import path from 'node:path';
import { digest, randomToken } from '../security/tokens.js';
import { decodeField, encodeField, FIELD_FILE, fieldFileName } from './field-file.js';
import { explainWriteFailure, namesIn, succeeds, unlessMissing } from './files.js';
import type { RecordKind, Records } from './records.js';

const RECORD_FOLDER = /^[\da-f]{40}$/;
/** In milliseconds, how long a draft can be in use. An older one was left by a process that died. */
const DRAFT_LIFE = 3_600_000;

/**
 * A folder for each record, and in it a file for each field. Every change is one rename, so processes need no lock, and
 * one that dies leaves either the old state or the new. A folder's time of modification is its record's last use.
 */
export class FileRecords implements Records {
  readonly #drafts: string;

  constructor(
    private readonly root: string,
    private readonly kind: RecordKind,
    private readonly onUse: () => void,
  ) {
    this.#drafts = path.join(root, 'drafts');
  }

  async read(id: string): Promise<Map<string, string> | undefined> {
    const folder = this.#folder(id);
    if (!(await this.#isAlive(folder))) return undefined;
    const fields = new Map<string, string>();
    for (const name of (await namesIn(folder)).filter((name) => FIELD_FILE.test(name))) {
      const field = await this.#readField(path.join(folder, name));
      if (field !== undefined) fields.set(...field);
    }
    if (this.kind.lifetime === undefined) return fields;
    const now = new Date();
    this.onUse();
    // Last, so that a record which was moved meanwhile is gone rather than half read.
    return (await succeeds(utimes(folder, now, now))) ? fields : undefined;
  }

  async put(id: string, field: string, text: string): Promise<void> {
    const folder = this.#folder(id);
    await this.#removeIfEnded(folder);
    await this.#withDraft(field, text, async (draft) => {
      // Another process may remove the record between the two steps.
      do await mkdir(folder, { recursive: true, mode: 0o700 });
      while (!(await succeeds(rename(draft, path.join(folder, fieldFileName(field))))) && (await stat(draft)));
    });
    this.onUse();
  }

  async update(id: string, field: string, text: string): Promise<boolean> {
    const folder = this.#folder(id);
    if (!(await this.#isAlive(folder))) return false;
    return this.#withDraft(field, text, (draft) => succeeds(rename(draft, path.join(folder, fieldFileName(field)))));
  }

  async take(id: string, field: string): Promise<string | undefined> {
    const folder = this.#folder(id);
    if (!(await this.#isAlive(folder))) return undefined;
    const taken = await this.#newDraft();
    if (!(await succeeds(rename(path.join(folder, fieldFileName(field)), taken)))) return undefined;
    try {
      return (await this.#readField(taken))?.[1];
    } finally {
      await rm(taken, { recursive: true, force: true });
    }
  }

  async move(id: string, newId: string): Promise<boolean> {
    const folder = this.#folder(id);
    return (await this.#isAlive(folder)) && succeeds(rename(folder, this.#folder(newId)));
  }

  async remove(id: string): Promise<void> {
    const folder = this.#folder(id);
    if (await succeeds(stat(folder))) await this.#discard(folder);
  }

  /** Removes the records that have ended, and what dead processes left behind. */
  async sweep(signal: AbortSignal): Promise<void> {
    for (const name of this.kind.lifetime === undefined ? [] : await namesIn(this.root)) {
      if (signal.aborted) return;
      if (RECORD_FOLDER.test(name)) await this.#removeIfEnded(path.join(this.root, name));
    }
    for (const name of await namesIn(this.#drafts)) {
      const isAbandoned = parseInt(name) + DRAFT_LIFE < Date.now();
      if (isAbandoned) await rm(path.join(this.#drafts, name), { recursive: true, force: true });
    }
  }

  #folder(id: string): string {
    return path.join(this.root, digest(id));
  }

  async #isAlive(folder: string): Promise<boolean> {
    const stats = await unlessMissing(stat(folder));
    return stats !== undefined && stats.isDirectory() && !this.#hasEnded(stats.mtimeMs);
  }

  #hasEnded(lastUse: number): boolean {
    return lastUse + (this.kind.lifetime ?? Infinity) * 1000 < Date.now();
  }

  async #removeIfEnded(folder: string): Promise<void> {
    const stats = await unlessMissing(stat(folder));
    if (stats !== undefined && this.#hasEnded(stats.mtimeMs)) await this.#discard(folder);
  }

  async #discard(folder: string): Promise<void> {
    const draft = await this.#newDraft();
    if (await succeeds(rename(folder, draft))) await rm(draft, { recursive: true, force: true, maxRetries: 3 });
  }

  async #readField(file: string): Promise<[string, string] | undefined> {
    const content = await unlessMissing(readFile(file, 'utf8'));
    const field = content === undefined ? undefined : decodeField(content, file);
    return field instanceof Error ? void this.kind.onDamage(field) : field;
  }

  async #newDraft(): Promise<string> {
    await mkdir(this.#drafts, { recursive: true, mode: 0o700 });
    return path.join(this.#drafts, `${Date.now()}-${randomToken(12)}`);
  }

  async #withDraft<T>(field: string, text: string, place: (draft: string) => Promise<T>): Promise<T> {
    let draft: string | undefined;
    try {
      const file = await open((draft = await this.#newDraft()), 'wx', 0o600);
      try {
        await file.writeFile(encodeField(field, text));
        // Without it, a power cut could leave the new name on an empty file.
        await file.datasync();
      } finally {
        await file.close();
      }
      return await place(draft);
    } catch (error) {
      throw explainWriteFailure(error, this.root);
    } finally {
      if (draft !== undefined) await rm(draft, { force: true });
    }
  }
}
