import {
  closeSync,
  existsSync,
  fchmodSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';

const DRAFT = /^\.mullion-draft-\d+$/;

/**
 * Gives a file new content in one step, so that whenever the process or the machine stops, the file is either as it was
 * or complete. It keeps its permissions, and a link stays a link. `confirm` runs at the last moment, and may throw.
 */
export function replaceFile(named: string, content: Buffer, confirm?: () => void): void {
  const exists = existsSync(named);
  const file = exists ? realpathSync(named) : named;
  const folder = path.dirname(file);
  mkdirSync(folder, { recursive: true });
  // Left by a process that was killed. One that is still running fails at its rename, and loses nothing.
  for (const name of readdirSync(folder)) if (DRAFT.test(name)) rmSync(path.join(folder, name), { force: true });

  const draft = path.join(folder, `.mullion-draft-${process.pid}`);
  try {
    flush(openSync(draft, 'wx'), (descriptor) => {
      if (exists) fchmodSync(descriptor, statSync(file).mode);
      writeFileSync(descriptor, content);
    });
    confirm?.();
    renameSync(draft, file);
  } finally {
    rmSync(draft, { force: true });
  }
  // So that the next file is not on the disk before this one. Windows cannot open a folder.
  if (process.platform !== 'win32') flush(openSync(folder, 'r'));
}

function flush(descriptor: number, write?: (descriptor: number) => void): void {
  try {
    write?.(descriptor);
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
