import { createReadStream, createWriteStream } from 'node:fs';
import { mkdir, readFile } from 'node:fs/promises';
import path from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Aliases } from '../../core/aliases.js';
import { pathInSite } from './site-path.js';

/** A file that came with a form. It lasts as long as the request, unless it is saved. */
export class UploadedFile {
  /** The form field that it came in, such as `Post[photo]`. */
  readonly field: string;
  /** What the visitor called it, without folders. Never trust it as a path. */
  readonly name: string;
  /** The media type that the visitor's browser claimed. */
  readonly type: string;
  /** In bytes. */
  readonly size: number;
  readonly tempPath: string;
  readonly #aliases: Aliases;

  /** @internal */
  constructor(details: Pick<UploadedFile, 'field' | 'name' | 'type' | 'size' | 'tempPath'>, aliases: Aliases) {
    this.#aliases = aliases;
    this.field = details.field;
    this.name = details.name;
    this.type = details.type;
    this.size = details.size;
    this.tempPath = details.tempPath;
  }

  /** In lower case and without the dot, or empty. */
  get extension(): string {
    return path.extname(this.name).slice(1).toLowerCase();
  }

  buffer(): Promise<Buffer> {
    return readFile(this.tempPath);
  }

  stream(): Readable {
    return createReadStream(this.tempPath);
  }

  /** Copies it to a path from `basePath` or an alias, making the folder if need be. */
  async saveAs(target: string): Promise<void> {
    const file = pathInSite(target, this.#aliases);
    await mkdir(path.dirname(file), { recursive: true });
    // Not copyFile, which would carry over the temporary file's owner-only mode.
    await pipeline(this.stream(), createWriteStream(file));
  }
}
