import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { open, rm, type FileHandle } from 'node:fs/promises';
import type { IncomingHttpHeaders } from 'node:http';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { finished, Writable, type Readable } from 'node:stream';
import type { Aliases } from '../../core/aliases.js';
import { awaitedLater } from '../../core/maybe-promise.js';
import { tooLarge, type Body, type Limits } from '../http/body.js';
import { BadRequestHttpException, HttpException } from '../http/exceptions.js';
import { UploadedFile } from '../http/uploaded-file.js';
import { nestFields, tooManyFields } from '../routing/query.js';
import { decodeField, parametersOf, readPartHeaders, type PartHeaders } from './part-headers.js';

/** Room for the boundary and headers of one part. */
const PART_OVERHEAD = 256;

const malformed = (cause?: unknown): Error =>
  new BadRequestHttpException('The form is malformed or cut short.', { cause });

interface Part {
  readonly content: Readable;
  rawHeaders?: Record<string, string[]>;
  headers?: PartHeaders;
  size: number;
  /** A field's content, as a character for each byte. Many tiny buffers would take far more memory. */
  value: string;
}

/**
 * A multipart body that is still to be read. Its files go to temporary ones, which `discard` removes.
 *
 * Busboy's own reader skips some parts in silence and garbles some names, so only its splitter is used. Each chunk of
 * the body is split, and stored before the next is read. A form of many files therefore takes one handle.
 */
export class MultipartForm {
  readonly #pairs: [string, string][] = [];
  readonly #files: UploadedFile[] = [];
  readonly #tempPaths: string[] = [];
  /** Those that are not stored whole yet. Between chunks that is only the last. */
  readonly #parts: Part[] = [];
  #handle: FileHandle | undefined;
  #storing: Promise<void> = Promise.resolve();
  #partCount = 0;
  #fieldBytes = 0;
  #fileBytes = 0;

  constructor(
    private readonly stream: Readable,
    private readonly headers: IncomingHttpHeaders,
    private readonly limits: Limits,
    private readonly aliases: Aliases,
  ) {}

  async read(): Promise<Body> {
    const { stream, limits } = this;
    if (Number(this.headers['content-length']) > limits.upload + limits.body) throw tooLarge('upload', limits.upload);
    const writer = this.#createWriter(await this.#createSplitter());
    try {
      await new Promise<void>((resolve, reject) => {
        finished(stream, (error) => error && reject(error instanceof HttpException ? error : malformed(error)));
        stream.pipe(writer).on('finish', resolve).on('error', reject);
      });
    } catch (error) {
      stream.unpipe(writer).resume();
      writer.destroy();
      throw error;
    }
    return { fields: nestFields(this.#pairs, limits), files: this.#files };
  }

  async discard(): Promise<void> {
    await Promise.allSettled([this.#storing]);
    await this.#handle?.close();
    await Promise.all(this.#tempPaths.map((file) => rm(file, { force: true })));
  }

  async #createSplitter(): Promise<Writable> {
    const boundary = parametersOf(this.headers['content-type'] ?? '').get('boundary');
    if (!boundary) throw malformed();
    const { Dicer } = await import('@fastify/busboy');
    try {
      // With this much room it never pauses, and so splits each chunk as it is written.
      return new Dicer({ boundary, partHwm: 2 ** 30 } as { boundary: string }).on('part', (content) => {
        const part: Part = { content, size: 0, value: '' };
        content.on('header', (headers) => (part.rawHeaders = headers as Part['rawHeaders']));
        // The splitter reports the same error.
        content.on('error', () => undefined);
        this.#parts.push(part);
        this.#partCount++;
      });
    } catch (cause) {
      throw malformed(cause);
    }
  }

  #createWriter(splitter: Writable): Writable {
    const { limits } = this;
    const most = limits.upload + limits.body + limits.fields * PART_OVERHEAD;
    const split = awaitedLater(once(splitter, 'finish'));
    let received = 0;
    const write = async (chunk: Buffer): Promise<void> => {
      if ((received += chunk.length) > most) throw tooLarge('upload', limits.upload);
      splitter.write(chunk);
      if (this.#partCount > limits.fields) throw tooManyFields(limits);
      for (const part of this.#parts.splice(0, this.#parts.length - 1)) await this.#complete(part);
      for (const part of this.#parts) await this.#store(part);
    };
    const end = async (): Promise<void> => {
      splitter.end();
      await split.catch((cause: unknown) => Promise.reject(malformed(cause)));
      for (const part of this.#parts) await this.#complete(part);
    };
    return new Writable({
      write: (chunk: Buffer, _, done) => void (this.#storing = write(chunk)).then(() => done(), done),
      final: (done) => void (this.#storing = end()).then(() => done(), done),
    });
  }

  /** Stores what has arrived of a part. */
  async #store(part: Part): Promise<void> {
    const { limits } = this;
    for (let bytes; (bytes = part.content.read() as Buffer | null) !== null;) {
      const headers = headersOf(part);
      if (headers.field === undefined) {
        throw new BadRequestHttpException('A part of the form has no name in its Content-Disposition header.');
      }
      part.size += bytes.length;
      if (isFile(headers)) {
        if ((this.#fileBytes += bytes.length) > limits.upload) throw tooLarge('upload', limits.upload);
        await (await this.#openFile()).writeFile(bytes);
      } else {
        this.#countFieldBytes(bytes.length);
        part.value += bytes.toString('latin1');
      }
    }
  }

  async #complete(part: Part): Promise<void> {
    await this.#store(part);
    const headers = headersOf(part);
    const { field, fileName = '', type } = headers;
    if (field === undefined) return;
    if (!isFile(headers)) {
      this.#countFieldBytes(Buffer.byteLength(field));
      this.#pairs.push([field, decodeField(Buffer.from(part.value, 'latin1'), headers)]);
      return;
    }
    // A browser sends a file input that was left empty as a file with no name and no content.
    if (fileName === '' && part.size === 0) return;
    await (await this.#openFile()).close();
    this.#handle = undefined;
    const details = { field, name: withoutFolders(fileName), type, size: part.size, tempPath: this.#tempPaths.at(-1)! };
    this.#files.push(new UploadedFile(details, this.aliases));
  }

  #countFieldBytes(count: number): void {
    if ((this.#fieldBytes += count) > this.limits.body) throw tooLarge('request', this.limits.body);
  }

  async #openFile(): Promise<FileHandle> {
    if (this.#handle !== undefined) return this.#handle;
    const tempPath = path.join(tmpdir(), `mullion-upload-${randomUUID()}`);
    this.#tempPaths.push(tempPath);
    return (this.#handle = await open(tempPath, 'wx', 0o600));
  }
}

function headersOf(part: Part): PartHeaders {
  if (part.rawHeaders === undefined) throw malformed();
  return (part.headers ??= readPartHeaders(part.rawHeaders));
}

function isFile({ fileName, type }: PartHeaders): boolean {
  return fileName !== undefined || type === 'application/octet-stream';
}

function withoutFolders(fileName: string): string {
  const name = fileName.split(/[/\\]/).at(-1)!;
  return name === '.' || name === '..' ? '' : name;
}
