import { open, type FileHandle } from 'node:fs/promises';
import { ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import type { ByteRange } from './conditions.js';

const CHUNK = 128 * 1024;

/**
 * Part of a file. Piped straight to a response, it reuses its buffers: left to the collector, those of one large
 * download pile up to 60 MB. A file that has shrunk is an error, since its length was promised.
 */
export class FileStream extends Readable {
  readonly #spare: Buffer[] = [];
  #handle: FileHandle | undefined;
  #position: number;

  constructor(
    private readonly file: string,
    private readonly range: ByteRange,
  ) {
    super({ highWaterMark: CHUNK });
    this.#position = range.start;
  }

  override pipe<Target extends NodeJS.WritableStream>(target: Target, options?: { end?: boolean }): Target {
    super.pipe(target, options);
    // Any other reader, or a replaced `write`, may hold on to a chunk.
    if (target instanceof ServerResponse && target.write === ServerResponse.prototype.write) this.#recycleAfter(target);
    return target;
  }

  override _construct(done: (error?: Error) => void): void {
    open(this.file).then((handle) => {
      this.#handle = handle;
      done();
    }, done);
  }

  override _read(): void {
    const length = Math.min(CHUNK, this.range.end + 1 - this.#position);
    if (length === 0) return void this.push(null);
    const buffer = this.#spare.pop() ?? Buffer.allocUnsafeSlow(length);
    this.#handle!.read(buffer, 0, length, this.#position)
      .then(({ bytesRead }) => {
        if (bytesRead === 0) throw new Error(`${this.file} became shorter while it was being sent.`);
        this.#position += bytesRead;
        this.push(buffer.subarray(0, bytesRead));
      })
      .catch((error: Error) => this.destroy(error));
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    Promise.resolve(this.#handle?.close()).then(() => done(error), done);
  }

  #recycleAfter(response: ServerResponse): void {
    let written: Buffer[] = [];
    this.on('data', (chunk: Buffer) => {
      // Two are enough to go round, however long the socket takes without a pause.
      if (chunk.length === CHUNK && written.length < 2) written.push(chunk);
    });
    response.on('drain', () => {
      // The two listeners are the pipe's and the one above.
      if (response.writableLength === 0 && this.listenerCount('data') === 2) this.#spare.push(...written);
      written = [];
    });
  }
}
