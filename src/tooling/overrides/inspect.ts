import { readFileSync } from 'node:fs';
import { decodeText } from '../../core/text-file.js';
import type { Override, Overrides } from './find-overrides.js';
import { type Copy, digest, type OverrideRecord } from './record.js';

const PARENT = /\(\s*['"`]@parent['"`]/;

/** An original as it is today. */
export interface Original extends Copy {
  file: string;
}

interface Contents {
  override: Override;
  bytes: Buffer;
  text: string;
}

export type Recorded = Contents & { status: 'current' | 'outdated'; record: OverrideRecord; now: Original };
export type Orphaned = Contents & { status: 'orphaned'; record: OverrideRecord; now?: undefined };
export type Unrecorded = Contents & { status: 'unrecorded'; record?: undefined; now: Original };
export type Inspection = Recorded | Orphaned | Unrecorded;

/** Compares an override's record with its original, as the files are at this moment. */
export function inspect(overrides: Overrides, override: Override): Inspection {
  const { file, home, hidden } = override;
  const bytes = readFileSync(file);
  const contents = { override, bytes, text: decodeText(bytes, overrides.show(file)) };
  const nameOf = (each: string): string => overrides.homes.nameOf(each, home);
  const read = (each: string): Original => ({ file: each, original: nameOf(each), text: overrides.textOf(each) });

  const stored = overrides.recordIn(override.formerRecordFile ?? override.recordFile);
  if (stored === undefined) return { ...contents, status: 'unrecorded', now: read(hidden[0]!) };
  const record = settle(stored, contents.text);
  // It keeps to the view that it was copied from, even if another has come between them.
  const source =
    hidden.find((each) => nameOf(each) === record.original) ??
    hidden.find((each) => overrides.textOf(each) === record.text) ??
    // Without the site or theme that it was copied from, the next view in line is no later version of that one.
    (overrides.homes.knows(record.original, home) ? hidden[0] : undefined);
  if (source === undefined) return { ...contents, status: 'orphaned', record };
  const now = read(source);
  const isCurrent = now.text === record.text || onlyWraps(contents.text, record.text);
  return { ...contents, status: isCurrent ? 'current' : 'outdated', record, now };
}

/** An override that includes its original, and has kept none of its lines, gets each change without a merge. */
function onlyWraps(text: string, copied: string): boolean {
  if (!PARENT.test(text) || PARENT.test(copied)) return false;
  const own = new Set(text.split('\n').map((line) => line.trim()));
  return !copied.split('\n').some((line) => own.has(line.trim()) && /\p{L}/u.test(line.replace(/<\/\w+>/g, '')));
}

/** A merge that was stopped once it had replaced the override counts as made. */
function settle(record: OverrideRecord, text: string): OverrideRecord {
  const { pending, language } = record;
  return pending?.after === digest(text) ? { original: pending.original, text: pending.text, language } : record;
}

/** What to do about an override that the site cannot change. */
export function adviceOnForeign(overrides: Overrides, { home }: Override): string {
  const folder = overrides.show(home.folder);
  return /(?:^|[\\/])node_modules[\\/]/.test(folder)
    ? `It belongs to the package in ${folder}, where nothing is written. Upgrade that package, or ask its author to run "mullion overrides --update".`
    : `It lies outside the site, so run "mullion overrides" in ${folder}.`;
}

export function explainOrphan(overrides: Overrides, { override, record }: Orphaned): string {
  const { file, home, hidden, isOwn } = override;
  const successor = overrides.successorOf(record, home);
  const moved = successor === undefined ? '' : ` It seems to have moved to ${overrides.show(successor)}.`;
  const finding = `This view was copied from ${record.original}, which is not in this site.${moved}`;
  const command = `"mullion overrides --record --only ${overrides.show(file)}"`;
  if (!isOwn) return `${finding} ${adviceOnForeign(overrides, override)}`;
  if (moved) return `${finding} Move this file to match, and run "mullion overrides --update".`;
  return hidden[0] === undefined
    ? `${finding} Delete this file, or keep it as a view of its own with ${command}.`
    : `${finding} To follow ${overrides.show(hidden[0])} instead, run ${command}.`;
}
