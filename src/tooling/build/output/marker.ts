import { lstatSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { isObject } from '../../../core/kinds/kind.js';
import { replaceFile } from '../../overrides/replace-file.js';
import { errors } from '../errors.js';

/** Marks a folder as a build's, and lists the files that builds wrote there. */
export const MARKER = '.mullion-build.json';

const VERSION = 1;

/** The digest of each file, by its path. It is null while the file is being replaced. */
export type Written = Map<string, string | null>;

/** Undefined if the folder has no marker. */
export function readMarker(folder: string): Written | undefined {
  const file = path.join(folder, MARKER);
  const stats = lstatSync(file, { throwIfNoEntry: false });
  if (stats === undefined) return undefined;
  const stored: unknown = stats.isFile() ? parse(readFileSync(file, 'utf8')) : undefined;
  const { version, files } = isObject(stored) ? stored : ({} as Record<string, unknown>);
  if (typeof version === 'number' && version > VERSION)
    throw errors.MULLION_BAD_OUT_FOLDER(folder, 'was built by a later Mullion. Upgrade, or choose another folder.');
  const entries = isObject(files) ? Object.entries(files) : undefined;
  if (version !== VERSION || !entries?.every(([name, digest]) => isInside(name) && isDigest(digest))) {
    const problem = `has a ${MARKER} that is damaged, so its files cannot be told from yours. Remove the folder, or choose another.`;
    throw errors.MULLION_BAD_OUT_FOLDER(folder, problem);
  }
  return new Map(entries as [string, string | null][]);
}

export function writeMarker(folder: string, written: Written): void {
  const files = Object.fromEntries([...written].sort(([a], [b]) => (a < b ? -1 : 1)));
  replaceFile(path.join(folder, MARKER), Buffer.from(`${JSON.stringify({ version: VERSION, files }, null, 2)}\n`));
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch {
    return undefined;
  }
}

function isInside(name: string): boolean {
  return name.split('/').every((part) => !/^\.{0,2}$|[\\\0]/.test(part));
}

function isDigest(value: unknown): boolean {
  return value === null || typeof value === 'string';
}
