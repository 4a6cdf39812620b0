import { isUtf8 } from 'node:buffer';
import { DEFAULT_FIELD_LIMITS, parseQuery, tooManyFields } from '../routing/query.js';
import { BadRequestHttpException, HttpException } from './exceptions.js';
import type { UploadedFile } from './uploaded-file.js';

export interface Limits {
  /** Bytes in a body, its files aside. 1 MB by default. */
  body: number;
  /** Bytes in all the files of one request. 25 MB by default. */
  upload: number;
  /** Fields in a query, a form or a JSON body. 20,000 by default. */
  fields: number;
  /** Levels of nesting in a field: `a[b][c]` has two. 10 by default. */
  depth: number;
}

export const DEFAULT_LIMITS: Limits = { body: 2 ** 20, upload: 25 * 2 ** 20, ...DEFAULT_FIELD_LIMITS };

export interface Body {
  fields: Record<string, unknown>;
  bytes?: Buffer;
  files?: UploadedFile[];
}

export function tooLarge(what: 'request' | 'upload', limit: number): HttpException {
  const size = limit % 2 ** 20 === 0 ? `${limit / 2 ** 20} MB` : `${limit} bytes`;
  // The rest of the body is still on its way, so the connection cannot serve another request.
  return new HttpException(413, `The ${what} is larger than ${size}.`, { headers: { connection: 'close' } });
}

/** Reads a form or JSON. Any other type has no fields, only its bytes. */
export function parseBody(bytes: Buffer, contentType: string, limits: Limits): Body {
  const type = contentType.split(';', 1)[0]?.trim().toLowerCase() ?? '';
  if (type === 'application/x-www-form-urlencoded') return { bytes, fields: parseQuery(textOf(bytes), limits) };
  const isJson = type === 'application/json' || type.endsWith('+json');
  return { bytes, fields: isJson && bytes.length > 0 ? parseJson(textOf(bytes), limits) : {} };
}

function textOf(bytes: Buffer): string {
  if (!isUtf8(bytes)) throw new BadRequestHttpException('The body is not in UTF-8.');
  return new TextDecoder().decode(bytes);
}

function parseJson(text: string, limits: Limits): Record<string, unknown> {
  let root: unknown;
  try {
    root = JSON.parse(text);
  } catch (cause) {
    throw new BadRequestHttpException('The body is not valid JSON.', { cause });
  }
  if (typeof root !== 'object' || root === null) {
    throw new BadRequestHttpException('A JSON body must be an object or an array.');
  }
  let fields = 0;
  const check = (node: object, depth: number): void => {
    // Harmless here, but Object.assign and deep merges would follow it.
    delete (node as Record<string, unknown>)['__proto__'];
    for (const value of Object.values(node) as unknown[]) {
      if (depth > limits.depth) throw new BadRequestHttpException(`The body nests past ${limits.depth} levels.`);
      if (typeof value === 'object' && value !== null) check(value, depth + 1);
      else if (++fields > limits.fields) throw tooManyFields(limits);
    }
  };
  check(root, 0);
  return root as Record<string, unknown>;
}
