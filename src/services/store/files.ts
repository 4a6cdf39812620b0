import { readdir } from 'node:fs/promises';
import { causedBy } from '../../core/errors.js';
import { errors } from '../errors.js';

const CANNOT_WRITE = ['EACCES', 'EPERM', 'EROFS', 'ENOSPC', 'EDQUOT', 'ENOTDIR', 'EEXIST'];

export function isMissing(error: unknown): boolean {
  const { code } = error as NodeJS.ErrnoException;
  return code === 'ENOENT' || code === 'ENOTDIR';
}

/** Another process may remove a file at any moment, which is no failure. */
export async function unlessMissing<T>(work: Promise<T>): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw error;
  }
}

export async function succeeds(work: Promise<unknown>): Promise<boolean> {
  return (await unlessMissing(work.then(() => true))) ?? false;
}

export async function namesIn(folder: string): Promise<string[]> {
  return (await unlessMissing(readdir(folder))) ?? [];
}

export function explainWriteFailure(error: unknown, folder: string): unknown {
  const { code = '' } = error as NodeJS.ErrnoException;
  return CANNOT_WRITE.includes(code) ? causedBy(errors.MULLION_RUNTIME_NOT_WRITABLE(folder, code), error) : error;
}
