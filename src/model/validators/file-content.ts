import { open } from 'node:fs/promises';
import type { FileTypeResult } from 'file-type';
import { FILE_FORMATS, type FileFormat } from './file-formats.js';

/** An upload, or a `File`. */
export interface NamedFile {
  name: string;
  type: string;
  tempPath?: unknown;
}

/** What a file's bytes say that it is. */
interface Content {
  /** As `file-type` names it. */
  kind: string | undefined;
  type: string | undefined;
  isText: boolean;
}

const HEAD_BYTES = 2 ** 16;
const TEXT_EXTENSIONS = ['txt', 'csv', 'tsv', 'md', 'json', 'xml'];
/** A control character, or a first byte that is not UTF-8. */
// eslint-disable-next-line no-control-regex
const NOT_TEXT = /^\uFFFD|[\x00-\x08\x0e-\x19]/;

/** Any other object's stream may be good for only one reading, which is the action's. */
export function isReadable(file: NamedFile): boolean {
  return file instanceof Blob || (typeof file.tempPath === 'string' && file.tempPath !== '');
}

/** Which of a rule's lists a file's content goes against. Its name and its claimed type have passed them already. */
export async function findMismatch(
  file: NamedFile,
  extensions: readonly string[],
  mimeTypes: readonly string[],
): Promise<'extensions' | 'mimeTypes' | undefined> {
  const content = await readContent(file);
  if (content === undefined) return undefined;
  if (mimeTypes.length > 0 && !fitsTypes(content, file.type.toLowerCase(), mimeTypes)) return 'mimeTypes';
  return extensions.length > 0 && !fitsExtensions(content, file.name, extensions) ? 'extensions' : undefined;
}

function fitsTypes(content: Content, claimed: string, wanted: readonly string[]): boolean {
  const isWanted = (type: string): boolean => wanted.includes(type) || wanted.includes(type.replace(/\/.*/, '/*'));
  if (mayStandIn(content) && isWanted(content.type ?? '')) return true;
  const format = FILE_FORMATS.find(({ types }) => types.includes(claimed));
  if (format !== undefined) return passesFor(format, content);
  // Or a made-up type, such as image/x-anything, would take any file past `image/*`.
  if (claimed.startsWith('image/') && !wanted.includes(claimed)) return content.kind === undefined && !content.isText;
  return !claimed.startsWith('text/') || mayBeText(content);
}

function fitsExtensions(content: Content, name: string, wanted: readonly string[]): boolean {
  const ownExtensions = formatWithExtension(content.kind ?? '')?.extensions ?? [];
  if (mayStandIn(content) && ownExtensions.some((extension) => wanted.includes(extension))) return true;
  const claimed = name.toLowerCase().split('.').at(-1)!;
  const format = formatWithExtension(claimed);
  if (format !== undefined) return passesFor(format, content);
  return !TEXT_EXTENSIONS.includes(claimed) || mayBeText(content);
}

/**
 * People do save a JPEG as `photo.png`, which is fine if the rule takes both. An SVG can hold a script, so it must say
 * what it is.
 */
function mayStandIn({ kind }: Content): boolean {
  return kind !== undefined && kind !== 'svg';
}

function formatWithExtension(extension: string): FileFormat | undefined {
  return FILE_FORMATS.find(({ extensions }) => extensions.includes(extension));
}

function passesFor({ contents }: FileFormat, { kind }: Content): boolean {
  return kind !== undefined && contents.includes(kind);
}

function mayBeText({ kind }: Content): boolean {
  return kind === undefined || kind === 'svg';
}

/** Undefined for an upload that the action has moved away already. */
async function readContent(file: NamedFile): Promise<Content | undefined> {
  const bytes = await readHead(file);
  if (bytes === undefined) return undefined;
  const isUtf16 = /^(?:fffe|feff)/.test(bytes.toString('hex', 0, 2));
  const head = isUtf16 ? bytes.toString('latin1', 2).replaceAll('\0', '') : bytes.toString();
  const isText = isUtf16 || !NOT_TEXT.test(head);
  // PDF readers allow white space before the signature.
  if (/^\s*%PDF-/.test(head)) return { kind: 'pdf', type: 'application/pdf', isText };
  // Some signatures are so short that text has them by chance: "BMW" starts as a bitmap does.
  if (isText)
    return isSvg(head) ? { kind: 'svg', type: 'image/svg+xml', isText } : { kind: undefined, type: undefined, isText };
  const found = await detect(file);
  return { kind: found?.ext, type: found?.mime, isText };
}

/** Whether the first element, after any declarations and comments, is `<svg>`. */
function isSvg(head: string): boolean {
  const firstElement = /<([a-z][\w:.-]*)/i.exec(head.replace(/<!--.*?(?:-->|$)/gs, ''))?.[1];
  return /^\s*<(?!!doctype html)/i.test(head) && /^(?:.*:)?svg$/.test(firstElement ?? '');
}

async function readHead(file: NamedFile): Promise<Buffer | undefined> {
  if (file instanceof Blob) return Buffer.from(await file.slice(0, HEAD_BYTES).arrayBuffer());
  const handle = await open(String(file.tempPath)).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ENOENT') throw error;
  });
  if (handle === undefined) return undefined;
  const { buffer, bytesRead } = await handle.read(Buffer.alloc(HEAD_BYTES)).finally(() => handle.close());
  return buffer.subarray(0, bytesRead);
}

async function detect(file: NamedFile): Promise<FileTypeResult | undefined> {
  const { fileTypeFromBlob, fileTypeFromFile } = await import('file-type');
  const detecting = file instanceof Blob ? fileTypeFromBlob(file) : fileTypeFromFile(String(file.tempPath));
  return detecting.catch((error: NodeJS.ErrnoException) => {
    // A damaged file is the visitor's mistake, but a failing disk is not.
    if (error.syscall !== undefined) throw error;
    return undefined;
  });
}
