import { existsSync, readFileSync, rmSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { orNothing } from '../../core/attempt.js';
import { Template } from '../../view/files/template.js';
import { checkWritable, removeWithEmptyFolders } from '../cli/write-files.js';
import { errors } from './errors.js';
import type { Override, Overrides } from './find-overrides.js';
import { inspect, type Inspection, type Recorded } from './inspect.js';
import { firstMark, mergeTexts } from './merge.js';
import { type Copy, digest, type OverrideRecord, type PendingMerge, writeRecord } from './record.js';
import { replaceFile } from './replace-file.js';
import { savedLike } from './saved-like.js';

/** What was done to an override. */
export interface Outcome {
  word: 'merged' | 'conflict' | 'recorded' | 'detached';
  /** What is left for the user to do. */
  note?: string;
}

/**
 * Merges an original's change into one override, or records its original.
 *
 * A merge changes two files, the override and its record, and may be stopped between them. So the record first gets the
 * merge as `pending`, with a digest of the result. Then the override is replaced in one step, and then the record is
 * completed. Whoever reads them in between can tell from the digest which side of the replacement they are on.
 */
export class Updater {
  private readonly mergeFile: string;

  constructor(
    private readonly overrides: Overrides,
    private readonly override: Override,
  ) {
    this.mergeFile = `${override.file}.merge`;
  }

  /** Returns undefined if there is nothing to merge. */
  update(): Outcome | undefined {
    const found = inspect(this.overrides, this.override);
    if (found.status === 'current') return void this.conclude(found, found.now);
    if (found.status !== 'outdated') return undefined;
    this.removeSpentMerge(found);
    return existsSync(this.mergeFile) ? this.takeResolved(found) : this.merge(found);
  }

  /**
   * Records an override that has no record, or whose conflict was resolved in the override itself. With `isNamed`, the
   * user has asked for this very file, and so vouches for it in any state. Returns undefined if it is left as it is.
   */
  record(isNamed: boolean): Outcome | undefined {
    const found = inspect(this.overrides, this.override);
    if (found.status === 'current') return void this.conclude(found, found.now);
    const pending = found.record?.pending;
    if (found.status !== 'unrecorded' && !isNamed && !wasEdited(found)) return undefined;
    if (found.status === 'orphaned') {
      checkWritable(this.overrides.catalog.site.basePath, this.override.recordFile);
      removeWithEmptyFolders(this.override.recordFile, this.override.home.folder);
      return this.override.hidden.length > 0
        ? this.record(true)
        : { word: 'detached', note: 'It is now a view of its own.' };
    }
    const line = pending && firstMark(found.text, pending.text);
    if (line) return { word: 'conflict', note: `It has the mark of a conflict on line ${line}. Resolve that first.` };
    // What the user merged by hand is the original as of the conflict, which may have changed again.
    const base = pending ?? found.now;
    this.conclude(found, base);
    const again = 'The original has changed again since the conflict. Run "mullion overrides --update".';
    return { word: 'recorded', note: base.text === found.now.text ? undefined : again };
  }

  private merge(found: Recorded): Outcome {
    const { record, now, text, bytes } = found;
    const merged = mergeTexts(text, record.text, now.text);
    const pending = { original: now.original, text: now.text, before: digest(text) };
    const fault = merged.conflicts === 0 ? this.newFault(found, merged.text) : undefined;
    if (merged.conflicts === 0 && fault === undefined) return this.install(found, merged.text, pending);

    const edited = wasEdited(found) || undefined;
    this.save({ ...record, pending: { ...pending, marked: digest(merged.text), edited } });
    replaceFile(this.mergeFile, savedLike(bytes, merged.text));
    const task =
      fault === undefined
        ? `Resolve the ${merged.conflicts === 1 ? 'conflict' : `${merged.conflicts} conflicts`} in ${this.shownMerge}`
        : `The merge does not compile: ${fault}\nCorrect ${this.shownMerge}`;
    const byHand = 'Or merge the change into the override itself, and run "mullion overrides --record".';
    return conflict(`${task}, and run "mullion overrides --update" again.\n${byHand}`);
  }

  /** Puts in the override's place a merge that the user has worked on, if that work is done. */
  private takeResolved(found: Recorded): Outcome {
    const { pending } = found.record;
    const { shownMerge } = this;
    if (pending === undefined) return conflict(`${shownMerge} is in the way. Move or delete it.`);
    if (pending.before !== digest(found.text)) {
      const remedy = 'Bring what you need into the override, delete the other, and run "mullion overrides --record".';
      return conflict(`Both it and ${shownMerge} have been edited. ${remedy}`);
    }
    const resolved = this.overrides.textOf(this.mergeFile);
    if (resolved.trim() === '') return conflict(`${shownMerge} is empty. Delete it to start the merge again.`);
    const line = firstMark(resolved, found.text, pending.text);
    if (line !== undefined) return conflict(`${shownMerge} still has the mark of a conflict on line ${line}.`);
    const fault = this.newFault(found, resolved);
    if (fault !== undefined) return conflict(`${shownMerge} does not compile: ${fault}`);
    const outcome = this.install(found, resolved, pending);
    // The original may have changed again since the conflict.
    return this.update() ?? outcome;
  }

  private install(found: Recorded, text: string, pending: PendingMerge): Outcome {
    const { file } = this.override;
    this.save({ ...found.record, pending: { ...pending, after: digest(text) } });
    replaceFile(file, savedLike(found.bytes, text), () => {
      if (!readFileSync(file).equals(found.bytes)) throw errors.MULLION_OVERRIDE_BUSY(this.overrides.show(file));
    });
    this.conclude({ ...found, text, record: pending }, pending);
    return { word: 'merged' };
  }

  private conclude(found: Inspection, { original, text }: Copy): void {
    this.removeSpentMerge(found);
    this.save({ original, text, language: this.override.language, pending: undefined });
  }

  private save(record: OverrideRecord): void {
    const { recordFile, formerRecordFile, home } = this.override;
    if (isDeepStrictEqual(this.overrides.recordIn(recordFile), record)) return;
    checkWritable(this.overrides.catalog.site.basePath, recordFile);
    writeRecord(recordFile, record);
    if (formerRecordFile !== undefined) removeWithEmptyFolders(formerRecordFile, home.folder);
    this.override.formerRecordFile = undefined;
  }

  /** Removes the marked-up merge if it holds nothing of the user's that the override does not. */
  private removeSpentMerge({ text, record }: Inspection): void {
    const left = existsSync(this.mergeFile) ? orNothing(() => this.overrides.textOf(this.mergeFile)) : undefined;
    if (left === undefined) return;
    // A merge that is resolved to the override's own text still has to be taken.
    const isTaken = left === text && record?.pending?.before !== digest(text);
    if (isTaken || digest(left) === record?.pending?.marked) rmSync(this.mergeFile);
  }

  /** Why a text does not compile, unless the override did not either. */
  private newFault({ text: before }: Inspection, text: string): string | undefined {
    const faultIn = (source: string): string | undefined => {
      const { file } = this.override;
      try {
        return void new Template(file, this.shownMerge, source, this.overrides.catalog.templates.options).compiled;
      } catch (error) {
        return (error as Error).message;
      }
    };
    return faultIn(before) === undefined ? faultIn(text) : undefined;
  }

  private get shownMerge(): string {
    return this.overrides.show(this.mergeFile);
  }
}

function wasEdited({ record, text }: Inspection): boolean {
  const pending = record?.pending;
  return pending?.marked !== undefined && (pending.edited === true || pending.before !== digest(text));
}

function conflict(note: string): Outcome {
  return { word: 'conflict', note };
}
