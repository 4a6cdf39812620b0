import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { LRUCache } from 'lru-cache';
import { MullionError } from '../../core/errors.js';
import { decodeText } from '../../core/text-file.js';
import { hashOf } from './entry.js';
import { findReferences, type Reference, type References, replaceReferences } from './references.js';

/** By kind and digest. In debug every request reads its files again, and parsing is what would make that slow. */
let scans: LRUCache<string, References> | undefined;

/** A file's times move in steps, so one that was written this lately could be written again and keep them. */
const TIME_STEP_MS = 2000;

export type AssetFile = CodeFile | OpaqueFile;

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
  /** Why a browser may misread it. */
  readonly problem: string | undefined;
  readonly bytes: Buffer;
  /** Latin-1 leaves the bytes of an unknown encoding as they are. */
  private readonly encoding: 'utf8' | 'latin1';

  constructor(
    readonly path: string,
    extension: string,
    shownAs: string,
  ) {
    this.bytes = readFileSync(path);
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
    scans ??= new LRUCache({ max: 1000 });
    const scan = scans.get(kind + this.digest) ?? findReferences(this.bytes.toString(this.encoding), kind);
    scans.set(kind + this.digest, scan);
    this.references = scan.references;
    this.isModule = scan.isModule || extension === 'mjs';
  }

  /** Its bytes, with the URL that `urlOf` returns in place of each relative one. */
  linked(urlOf: (path: string, role: Reference['role']) => string | undefined): Buffer {
    if (this.references.every(({ role }) => role === 'map')) return this.bytes;
    return Buffer.from(replaceReferences(this.bytes.toString(this.encoding), this.references, urlOf), this.encoding);
  }
}

/** Any other file. It may be a film, so it stays on the disk. */
export class OpaqueFile {
  readonly references: readonly Reference[] = [];
  readonly isModule = false;
  readonly problem = undefined;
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

function hashInPieces(file: string): string {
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
