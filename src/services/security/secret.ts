import { linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { errors } from '../errors.js';
import { explainWriteFailure, isMissing } from '../store/files.js';
import { randomToken } from './tokens.js';

const FORMAT = /^mullion-secret-1 ([\w-]{43})\s*$/;

/** The secret in a folder, which is generated if there is none. Processes that start together get the same one. */
export function secretIn(folder: string): string {
  const file = path.join(folder, 'secret');
  const secret = FORMAT.exec(read(file) ?? create(file))?.[1];
  if (secret !== undefined) return secret;
  throw errors.MULLION_UNREADABLE_DATA(
    file,
    'is damaged, or from a later Mullion',
    'Restore it from a backup. Deleting it makes a new secret, which cannot read what the old one signed or encrypted.',
  );
}

function read(file: string): string | undefined {
  try {
    return readFileSync(file, 'utf8');
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw error;
  }
}

function create(file: string): string {
  const draft = `${file}.${randomToken(9)}`;
  try {
    mkdirSync(path.dirname(file), { recursive: true });
    try {
      writeFileSync(draft, `mullion-secret-1 ${randomToken()}\n`, { mode: 0o600, flush: true });
      // Unlike a rename, a link fails if another process was first. And the file never exists half written.
      linkSync(draft, file);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch (error) {
    if (read(file) === undefined) throw explainWriteFailure(error, path.dirname(file));
  }
  return readFileSync(file, 'utf8');
}
