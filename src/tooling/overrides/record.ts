import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { decodeText } from '../../core/text-file.js';
import { errors } from './errors.js';
import { replaceFile } from './replace-file.js';

const VERSION = 1;

/** Below a home. Each override has a file of its own, so two branches conflict only if both change that override. */
export const RECORDS = path.join('.mullion', 'overrides');

/** An original as it once was. */
export interface Copy {
  /** Its name, as `Homes` gives it. */
  original: string;
  text: string;
}

/** A merge that has begun and not ended. It is written before any view is, and its other fields are digests. */
export interface PendingMerge extends Copy {
  /** Of the override that went into the merge. */
  before: string;
  /** Of the text that is about to replace the override. An override that has this text is merged. */
  after?: string;
  /** Of the marked-up merge as it was written, which tells whether someone has worked on it. */
  marked?: string;
  /** Whether the override has been edited since the first conflict. */
  edited?: boolean;
}

export interface OverrideRecord extends Copy {
  /** Set if the override is a translation, since a folder's name alone does not tell. */
  language?: string;
  pending?: PendingMerge;
}

export function digest(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

export function recordFileOf(home: string, override: string): string {
  return path.join(home, RECORDS, `${path.relative(home, override)}.json`);
}

export function readRecord(file: string, shown: string): OverrideRecord | undefined {
  if (!existsSync(file)) return undefined;
  const stored = parse(readFileSync(file), shown);
  const { version, language, pending } = stored;
  if (typeof version === 'number' && version > VERSION) {
    throw errors.MULLION_BAD_OVERRIDE_RECORD(shown, `is in format ${version}`, 'Use the later Mullion that wrote it.');
  }
  const copy = copyIn(stored);
  const begun = copyIn(pending);
  if (version !== VERSION || !copy || (pending !== undefined && !begun) || typeof (language ?? '') !== 'string') {
    const remedy = 'Restore it from version control, or delete it and run "mullion overrides --record".';
    throw errors.MULLION_BAD_OVERRIDE_RECORD(shown, 'is damaged', remedy);
  }
  const { before, after, marked, edited } = (pending ?? {}) as PendingMerge;
  return {
    ...copy,
    language: language as string | undefined,
    pending: begun && { ...begun, before, after, marked, edited },
  };
}

/** A text is stored as a list of lines, which git can merge, and which no change of line endings reaches. */
export function writeRecord(file: string, { original, language, text, pending }: OverrideRecord): void {
  const begun = pending && { ...pending, text: undefined, lines: pending.text.split('\n') };
  const stored = { version: VERSION, original, language, lines: text.split('\n'), pending: begun };
  replaceFile(file, Buffer.from(`${JSON.stringify(stored, null, 2)}\n`));
}

function parse(bytes: Buffer, shown: string): Record<string, unknown> {
  try {
    return { ...(JSON.parse(decodeText(bytes, shown)) as object) };
  } catch {
    return {};
  }
}

function copyIn(stored: unknown): Copy | undefined {
  const { original, lines } = { ...(stored as Record<string, unknown>) };
  const isWhole =
    typeof original === 'string' && Array.isArray(lines) && lines.every((line) => typeof line === 'string');
  return isWhole ? { original, text: lines.join('\n') } : undefined;
}
