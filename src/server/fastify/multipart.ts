import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import type { IncomingHttpHeaders } from 'node:http';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { finished, type Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { BusboyFileStream, BusboyHeaders, BusboyInstance } from '@fastify/busboy';
import type { Aliases } from '../../core/aliases.js';
import { tooLarge, type Body, type Limits } from '../http/body.js';
import { BadRequestHttpException } from '../http/exceptions.js';
import { UploadedFile } from '../http/uploaded-file.js';
import { nestFields, tooManyFields } from '../routing/query.js';

/** Room for the boundary and headers of one part. */
const PART_OVERHEAD = 256;

const malformed = (cause: unknown): Error =>
  new BadRequestHttpException('The form is malformed or cut short.', { cause });

/** A multipart body that is still to be read. Its files go to temporary ones, which `discard` removes. */
export class MultipartForm {
  readonly #pairs: [string, string][] = [];
  readonly #files: UploadedFile[] = [];
  readonly #tempPaths: string[] = [];
  readonly #stop = new AbortController();
  /** Files are written one after another, so that a form of many takes one handle. */
  #writing: Promise<void> = Promise.resolve();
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
    const most = limits.upload + limits.body + limits.fields * PART_OVERHEAD;
    if (Number(this.headers['content-length']) > limits.upload + limits.body) throw tooLarge('upload', limits.upload);
    const parser = await this.#createParser();
    try {
      await new Promise<void>((resolve, reject) => {
        let received = 0;
        this.#listen(parser, reject);
        parser.on('finish', () => void this.#writing.then(resolve));
        finished(stream, (error) => error && reject(malformed(error)));
        stream.on(
          'data',
          (chunk: Buffer) => (received += chunk.length) > most && reject(tooLarge('upload', limits.upload)),
        );
        stream.pipe(parser);
      });
    } catch (error) {
      this.#stop.abort();
      stream.unpipe(parser).resume();
      throw error;
    }
    return { fields: nestFields(this.#pairs, limits), files: this.#files };
  }

  async discard(): Promise<void> {
    await this.#writing;
    await Promise.all(this.#tempPaths.map((file) => rm(file, { force: true })));
  }

  async #createParser(): Promise<BusboyInstance> {
    const { Busboy } = await import('@fastify/busboy');
    const { body, upload, fields } = this.limits;
    try {
      return new Busboy({
        headers: this.headers as BusboyHeaders,
        limits: { fieldSize: body, fileSize: upload, parts: fields },
      });
    } catch (cause) {
      throw malformed(cause);
    }
  }

  #listen(parser: BusboyInstance, refuse: (error: unknown) => void): void {
    const { limits } = this;
    parser.on('error', (error) => refuse(malformed(error)));
    parser.on('partsLimit', () => refuse(tooManyFields(limits)));
    parser.on('field', (name: string | undefined, value, _, isCutShort) => {
      if (name === undefined) return;
      this.#fieldBytes += Buffer.byteLength(name) + Buffer.byteLength(value);
      if (isCutShort || this.#fieldBytes > limits.body) refuse(tooLarge('request', limits.body));
      else this.#pairs.push([name, value]);
    });
    parser.on('file', (field: string | undefined, file, name, _, type) => {
      file.on('error', (error) => refuse(malformed(error)));
      file.on('limit', () => refuse(tooLarge('upload', limits.upload)));
      // A browser sends a file input that was left empty as a file with no name.
      if (field === undefined || !name) file.resume();
      else this.#writing = this.#writing.then(() => this.#save(file, { field, name, type })).catch(refuse);
    });
  }

  async #save(file: BusboyFileStream, details: Pick<UploadedFile, 'field' | 'name' | 'type'>): Promise<void> {
    const { signal } = this.#stop;
    if (signal.aborted) return;
    const tempPath = path.join(tmpdir(), `mullion-upload-${randomUUID()}`);
    this.#tempPaths.push(tempPath);
    const target = createWriteStream(tempPath, { flags: 'wx', mode: 0o600 });
    const closed = new Promise<void>((resolve) => target.once('close', resolve));
    const written = pipeline(file, target, { signal });
    file.on('data', (chunk: Buffer) => {
      if ((this.#fileBytes += chunk.length) > this.limits.upload) file.emit('limit');
    });
    // Until it has closed, the file may not even exist yet, and would outlive its removal.
    await written.finally(() => closed);
    this.#files.push(new UploadedFile({ ...details, size: target.bytesWritten, tempPath }, this.aliases));
  }
}
