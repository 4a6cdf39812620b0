import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { LRUCache } from 'lru-cache';
import { MullionError } from '../../core/errors.js';
import { decodeText } from '../../core/text-file.js';
import { hashOf } from './entry.js';
import { findReferences, type Reference, type References, replaceReferences } from './references.js';
import type { EnvironmentRead } from './script-references.js';

/** By kind and digest. In debug every request reads its files again, and parsing is what would make that slow. */
let scans: LRUCache<string, References> | undefined;

/** A file's times move in steps, so one that was written this lately could be written again and keep them. */
const TIME_STEP_MS = 2000;

export type AssetFile = CodeFile | OpaqueFile;

/** A script that was made from a file, and is served in its place. */
export interface Compiled {
  code: string;
  /** The file's own bytes, if those may be served too. */
  original?: Buffer;
  /** Gives its name in a URL an ending that any file server takes for JavaScript. */
  rename?: (name: string) => string;
  adapter?: 'wrapper' | 'facade' | 'style' | 'empty' | 'selection';
  /** The file that each `require` of a CommonJS module leads to. */
  required?: ReadonlyMap<string, string | false>;
}

export function openAssetFile(path: string, shownAs: string): AssetFile {
  const isManifest = /(?:\.webmanifest|[\\/]manifest\.json)$/.test(path);
  const extension = isManifest ? 'manifest' : /\.(css|m?js)$/.exec(path)?.[1];
  return extension === undefined ? new OpaqueFile(path) : new CodeFile(path, extension, shownAs);
}

/** A stylesheet, a script or a web manifest. It is kept in memory, so what is served is what was hashed, whatever the disk holds later. */
export class CodeFile {
  readonly digest: string;
  readonly references: readonly Reference[];
  readonly isModule: boolean;
  readonly isScript: boolean;
  readonly isBarrel: boolean;
  readonly environment: readonly EnvironmentRead[];
  /** Why a browser may misread it. */
  readonly problem: string | undefined;
  readonly bytes: Buffer;
  /** Latin-1 leaves the bytes of an unknown encoding as they are. */
  private readonly encoding: 'utf8' | 'latin1';

  constructor(
    readonly path: string,
    extension: string,
    shownAs: string,
    readonly compiled?: Compiled,
  ) {
    this.bytes = compiled === undefined ? readFileSync(path) : Buffer.from(compiled.code);
    try {
      // It is served as UTF-8, and browsers read a module in nothing else.
      if (!isUtf8(this.bytes) || this.bytes.subarray(0, 2).includes(0))
        this.bytes = Buffer.from(decodeText(this.bytes, shownAs));
    } catch (error) {
      if (!(error instanceof MullionError)) throw error;
      this.problem = error.message;
    }
    this.encoding = this.problem === undefined ? 'utf8' : 'latin1';
    this.digest = hashOf(this.bytes);

    const kind = extension === 'css' || extension === 'manifest' ? extension : 'js';
    scans ??= new LRUCache({ max: 5000 });
    const scan = scans.get(kind + this.digest) ?? findReferences(this.text, kind);
    scans.set(kind + this.digest, scan);
    this.references = scan.references;
    this.isModule = scan.isModule || extension === 'mjs';
    this.isScript = kind === 'js';
    this.isBarrel = scan.isBarrel === true;
    this.environment = scan.environment;
  }

  get text(): string {
    return this.bytes.toString(this.encoding);
  }

  /** Its bytes, with the URL of each target, and of each page, in place of the reference to it. */
  linked<Target extends { file: AssetFile }>(
    targets: ReadonlyMap<string, Target>,
    urlOf: (target: Target) => string,
    pageUrlOf?: (path: string) => string,
  ): Buffer {
    if (this.references.every(({ role }) => role === 'map')) return this.bytes;
    const text = replaceReferences(
      this.text,
      this.references,
      (path, role) => (role === 'page' ? pageUrlOf?.(path) : targets.has(path) ? urlOf(targets.get(path)!) : undefined),
      (path) => targets.get(path)?.file.compiled?.adapter === 'facade',
    );
    return Buffer.from(text, this.encoding);
  }
}

/** A path or a name of a file, with the ending that it is served under. */
export function servedName({ compiled }: AssetFile, name: string): string {
  return compiled?.rename?.(name) ?? name;
}

/** Any other file. It may be a film, so it stays on the disk. */
export class OpaqueFile {
  readonly references: readonly Reference[] = [];
  readonly isModule = false;
  readonly problem = undefined;
  readonly compiled = undefined;
  private first: string | undefined;
  private latest: { stamp: string | undefined; digest: string } | undefined;

  constructor(readonly path: string) {}

  /** The hash of its bytes when this was first asked for. */
  get digest(): string {
    return (this.first ??= this.digestNow());
  }

  /** Whether the disk still holds the bytes that `digest` is of. */
  isUnchanged(): boolean {
    return this.digest === this.digestNow();
  }

  private digestNow(): string {
    const { ino, size, mtimeMs, ctimeMs } = statSync(this.path);
    const stamp = `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
    if (this.latest?.stamp !== stamp) {
      const isSettled = Math.abs(Date.now() - ctimeMs) > TIME_STEP_MS;
      this.latest = { stamp: isSettled ? stamp : undefined, digest: hashInPieces(this.path) };
    }
    return this.latest.digest;
  }
}

export function hashInPieces(file: string): string {
  const hash = createHash('sha256');
  const piece = Buffer.allocUnsafe(65_536);
  const handle = openSync(file, 'r');
  try {
    for (let size; (size = readSync(handle, piece)) > 0;) hash.update(piece.subarray(0, size));
  } finally {
    closeSync(handle);
  }
  return hash.digest('hex');
}
