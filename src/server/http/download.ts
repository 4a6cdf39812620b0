import path from 'node:path';
import { Readable } from 'node:stream';
import { confine, type Aliases } from '../../core/aliases.js';
import { checkKeys } from '../../core/configure.js';
import { encodePath } from '../routing/percent-encoding.js';
import { failsPrecondition, isFresh, wantedRange } from './conditions.js';
import { contentSource, fileSource, streamSource, type Source } from './download-source.js';
import { HttpException, NotFoundHttpException, RangeNotSatisfiableHttpException } from './exceptions.js';
import type { HeaderCollection } from './headers.js';
import { libraries } from './libraries.js';
import type { Download, DownloadOptions } from './redirect-or-file.js';
import type { Request } from './request.js';
import type { Response } from './response.js';
import { pathInSite } from './site-path.js';

/** The headers whose value the web server decodes as a URI. Servers disagree about `X-Sendfile`. */
const TAKES_URI = /^x-(?:accel-redirect|lighttpd-send-file|litespeed-location)$/i;

const OWN_OPTIONS = { file: ['root'], handover: ['xHeader'], content: [], stream: ['size'] };

export async function prepareDownload(
  download: Download,
  response: Response,
  request: Request,
  aliases: Aliases,
): Promise<void> {
  const { headers } = response;
  response.content = undefined;
  if (download.kind === 'public') {
    const source = await (download.content ? contentSource(download.content) : fileSource(download.path));
    const { cacheControl = 'no-cache' } = download;
    headers.set('content-type', typeOf(download.path));
    // Bytes that are not those which their URL stands for must never be kept, whatever a handler has said.
    if (cacheControl === 'no-store' || !headers.has('cache-control')) headers.set('cache-control', cacheControl);
    // Weak, because compression may change the bytes.
    return serve({ ...source, etag: `W/${source.etag}` }, response, request);
  }
  checkKeys(download.options, ['mimeType', 'inline', ...OWN_OPTIONS[download.kind]]);
  const file = 'path' in download ? download.path : '';
  describe(headers, download.name ?? path.basename(file), path.basename(file), download.options);
  switch (download.kind) {
    case 'file':
      return serve(await fileSource(locate(file, download.options.root, aliases)), response, request);
    case 'content':
      return serve(await contentSource(download.content), response, request);
    case 'stream':
      return serve(streamSource(download.stream, download.options.size), response, request);
    case 'handover':
      return handOver(headers, download.options.xHeader ?? 'x-sendfile', aliases.resolve(file));
  }
}

function handOver(headers: HeaderCollection, name: string, file: string): void {
  // As Latin-1, which is how Node writes a header, the second form is the path's UTF-8 bytes.
  headers.set(name, TAKES_URI.test(name) ? encodePath(file) : Buffer.from(file).toString('latin1'));
}

function locate(file: string, root: string | undefined, aliases: Aliases): string {
  const start = pathInSite(root ?? file, aliases);
  if (root === undefined) return start;
  try {
    return path.join(start, confine(file));
  } catch (cause) {
    throw new NotFoundHttpException('', { cause });
  }
}

function typeOf(name: string, fallbackName = ''): string {
  const mime = libraries.mime();
  const type = mime.getType(name) ?? mime.getType(fallbackName) ?? 'application/octet-stream';
  return /^text\/|^application\/(?:javascript|json)$/.test(type) ? `${type}; charset=utf-8` : type;
}

function describe(headers: HeaderCollection, name: string, nameOnDisk: string, options: DownloadOptions): void {
  if (options.mimeType !== undefined || !headers.has('content-type')) {
    headers.set('content-type', options.mimeType ?? typeOf(name, nameOnDisk));
  }
  const fileName = name.replace(/[/\\]|\p{Surrogate}/gu, '_');
  // For clients that do not read the encoded name: accents dropped, and nothing that they might decode.
  const fallback = fileName
    .normalize('NFD')
    .replace(/\p{Mark}/gu, '')
    .replace(/[^\x20-\x7e]|%/gu, '_');
  const type = options.inline ? 'inline' : 'attachment';
  headers.set('content-disposition', libraries.contentDisposition().create(fileName, { type, fallback }));
  headers.set('x-content-type-options', 'nosniff');
}

function serve(source: Source, response: Response, request: Request): void {
  const { headers } = response;
  const { size, etag, lastModified } = source;
  const method = request.sentMethod;
  if (etag !== undefined && !headers.has('etag')) headers.set('etag', etag);
  if (lastModified !== undefined && !headers.has('last-modified')) {
    headers.set('last-modified', lastModified.toUTCString());
  }
  const isPlainRead = response.statusCode === 200 && (method === 'GET' || method === 'HEAD');
  if (isPlainRead && failsPrecondition(request.headers, headers)) throw new HttpException(412);
  if (isPlainRead && isFresh(request.headers, headers)) {
    response.statusCode = 304;
    return;
  }
  const range =
    isPlainRead && method === 'GET' && size !== undefined ? wantedRange(request.headers, headers, size) : undefined;
  if (range === 'unsatisfiable') {
    throw new RangeNotSatisfiableHttpException('', { headers: { 'content-range': `bytes */${size}` } });
  }
  if (range !== undefined) {
    response.statusCode = 206;
    headers.set('content-range', `bytes ${range.start}-${range.end}/${size}`);
  }
  headers.set('accept-ranges', size === undefined ? 'none' : 'bytes');
  if (size !== undefined) headers.set('content-length', range === undefined ? size : range.end - range.start + 1);
  if (method === 'HEAD') return;
  response.content = source.read(range);
  // At once, since a handler may yet fail or replace it.
  if (response.content instanceof Readable) response.sender?.own(response.content);
}
