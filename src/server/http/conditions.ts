import type { IncomingHttpHeaders } from 'node:http';
import type { HeaderCollection } from './headers.js';
import { libraries } from './libraries.js';

// Conditional and range requests, as RFC 9110 (sections 13 and 14) has them.

export interface ByteRange {
  start: number;
  /** The last byte, not the one after it. */
  end: number;
}

const tagsIn = (list: string): string[] => list.split(',').map((tag) => tag.trim());
const opaque = (tag: string): string => tag.replace(/^W\//, '');
const isStrong = (tag: string | undefined): tag is string => tag?.startsWith('"') === true;
const modifiedAt = (response: HeaderCollection): number => Date.parse(response.get('last-modified') ?? '');

/** Whether the client already has what these response headers describe. */
export function isFresh(request: IncomingHttpHeaders, response: HeaderCollection): boolean {
  const tags = request['if-none-match'];
  if (tags === undefined) return modifiedAt(response) <= Date.parse(request['if-modified-since'] ?? '');
  const etag = response.get('etag');
  return tags === '*' || (etag !== undefined && tagsIn(tags).map(opaque).includes(opaque(etag)));
}

/** Whether the client asked for a version other than this one. */
export function failsPrecondition(request: IncomingHttpHeaders, response: HeaderCollection): boolean {
  const tags = request['if-match'];
  if (tags === undefined) return modifiedAt(response) > Date.parse(request['if-unmodified-since'] ?? '');
  const etag = response.get('etag');
  return tags !== '*' && !(isStrong(etag) && tagsIn(tags).includes(etag));
}

/** The one range to send, or undefined for everything: a server may ignore a Range that it cannot use. */
export function wantedRange(
  request: IncomingHttpHeaders,
  response: HeaderCollection,
  size: number,
): ByteRange | 'unsatisfiable' | undefined {
  const { range, 'if-range': condition } = request;
  if (range === undefined || size === 0 || !/^bytes=/i.test(range)) return undefined;
  if (typeof condition === 'string') {
    const isTag = condition.includes('"');
    const holds = isTag
      ? isStrong(condition) && condition === response.get('etag')
      : Date.parse(condition) === modifiedAt(response);
    if (!holds) return undefined;
  }
  // The library refuses a suffix that is longer than the body, which the RFC says to serve.
  const clamped = range.replace(/(?<=[=, ]-)\d+/g, (length) => String(Math.min(Number(length), size)));
  const ranges = libraries.rangeParser()(size, clamped, { combine: true });
  if (ranges === -1) return 'unsatisfiable';
  return ranges !== -2 && ranges.length === 1 ? ranges[0] : undefined;
}
