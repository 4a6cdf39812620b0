import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';

/** Writes files, by their relative paths, into a folder that lasts as long as the running test. */
export function makeSite(files: Record<string, string | Buffer> = {}) {
  const root = realpathSync(mkdtempSync(path.join(tmpdir(), 'mullion-')));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  writeFiles(root, files);
  return root;
}

export function writeFiles(root: string, files: Record<string, string | Buffer>) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    writeFileSync(path.join(root, name), content);
  }
}

/** What some work throws or rejects with. Fails when it does neither. */
export async function failure(work: () => unknown): Promise<any> {
  let result;
  try {
    result = await work();
  } catch (error) {
    return error;
  }
  throw new Error(`Expected a failure, but got ${String(result)}`);
}
