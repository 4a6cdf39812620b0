import { createHash } from 'node:crypto';
import { stat } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { Html, whenComplete } from '../../html/html.js';
import type { ByteRange } from './conditions.js';
import { NotFoundHttpException } from './exceptions.js';
import { FileStream } from './file-stream.js';

/** Bytes to download. Nothing is opened until `read`, so HEAD and 304 cost no handle. */
export interface Source {
  size: number | undefined;
  etag?: string;
  lastModified?: Date;
  read(range: ByteRange | undefined): Buffer | Readable;
}

const NOT_THERE = ['ENOENT', 'ENOTDIR', 'ENAMETOOLONG', 'ELOOP', 'ERR_INVALID_ARG_VALUE'];

export function entityTag(content: string | Uint8Array): string {
  return `"${createHash('sha256').update(content).digest('base64url').slice(0, 22)}"`;
}

export async function fileSource(file: string): Promise<Source> {
  const stats = await stat(file).catch((error: NodeJS.ErrnoException) => {
    throw NOT_THERE.includes(error.code ?? '') ? new NotFoundHttpException('', { cause: error }) : error;
  });
  if (!stats.isFile()) throw new NotFoundHttpException();
  const { size, mtime } = stats;
  return {
    size,
    // With the path, since one URL may stand for two themes' files, alike in size and time.
    etag: entityTag(`${file} ${size} ${mtime.getTime()}`),
    lastModified: mtime,
    // Bounded, so that a file which is still growing cannot overrun its Content-Length.
    read: (range) => (size === 0 ? Buffer.alloc(0) : new FileStream(file, range ?? { start: 0, end: size - 1 })),
  };
}

export async function contentSource(content: string | Uint8Array | Html): Promise<Source> {
  const bytes = content instanceof Html ? (await whenComplete(content)).toBuffer() : toBuffer(content);
  return {
    size: bytes.length,
    etag: entityTag(bytes),
    read: (range) => (range === undefined ? bytes : bytes.subarray(range.start, range.end + 1)),
  };
}

export function streamSource(stream: Readable, size: number | undefined): Source {
  async function* slice({ start, end }: ByteRange): AsyncGenerator<Buffer> {
    let offset = 0;
    for await (const chunk of stream as AsyncIterable<string | Uint8Array>) {
      const bytes = toBuffer(chunk);
      if (offset + bytes.length > start) yield bytes.subarray(Math.max(0, start - offset), end + 1 - offset);
      if ((offset += bytes.length) > end) return;
    }
    throw new Error(`The stream ended after ${offset} bytes, but its size was given as ${size}.`);
  }
  return {
    size,
    read: (range) => {
      if (size === undefined) return stream;
      return size === 0
        ? Buffer.alloc(0)
        : Readable.from(slice(range ?? { start: 0, end: size - 1 }), { objectMode: false });
    },
  };
}

export function toBuffer(content: string | Uint8Array): Buffer {
  if (typeof content === 'string') return Buffer.from(content);
  return Buffer.from(content.buffer, content.byteOffset, content.byteLength);
}
