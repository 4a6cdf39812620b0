import { createHash } from 'node:crypto';
import { appendFileSync, closeSync, openSync } from 'node:fs';
import { hashInPieces } from '../../../view/assets/asset-file.js';

const DIGEST_LENGTH = 16;

/** A file's content, which waits under a number until the build knows where it goes. */
export interface Draft {
  path: string;
  digest: string;
  size: number;
}

export async function writeDraft(path: string, content: Iterable<Buffer> | AsyncIterable<Buffer>): Promise<Draft> {
  const hash = createHash('sha256');
  const handle = openSync(path, 'wx');
  let size = 0;
  try {
    for await (const chunk of content) {
      appendFileSync(handle, chunk);
      hash.update(chunk);
      size += chunk.length;
    }
  } finally {
    closeSync(handle);
  }
  return { path, digest: hash.digest('hex').slice(0, DIGEST_LENGTH), size };
}

export function digestOf(path: string): string {
  return hashInPieces(path).slice(0, DIGEST_LENGTH);
}
