import { Readable } from 'node:stream';
import type { MaybePromise } from '../../core/maybe-promise.js';
import { suggest } from '../../core/suggest.js';
import { Html } from '../../html/html.js';
import { errors } from './errors.js';
import { BadRequestHttpException } from './exceptions.js';
import type { Content, Response } from './response.js';
import { toXml } from './xml.js';

/** Turns a response's `data` into its body. */
export interface Formatter {
  /** Sent unless the response has a Content-Type of its own. */
  contentType?: string;
  format(data: unknown, response: Response): MaybePromise<Content | undefined>;
}

export const HTML_TYPE = 'text/html; charset=utf-8';
export const TEXT_TYPE = 'text/plain; charset=utf-8';

const CALLBACK = /^[A-Za-z_$][\w$]*(?:\.[A-Za-z_$][\w$]*|\[\d+\])*$/;

export function isContent(value: unknown): value is Content {
  return value instanceof Html || typeof value === 'string' || value instanceof Uint8Array || value instanceof Readable;
}

function asItIs(format: string): Formatter['format'] {
  return (data) => {
    if (data === null || isContent(data)) return data ?? undefined;
    throw errors.MULLION_BAD_RESPONSE(`the format "${format}" takes Html, text, bytes or a stream; data needs "json"`);
  };
}

function toJson(data: unknown): string {
  return JSON.stringify(data) ?? 'null';
}

function toJsonp(data: unknown, response: Response): string {
  if (typeof data !== 'object' || data === null || !('data' in data)) {
    throw errors.MULLION_BAD_RESPONSE('the format "jsonp" takes { callback, data }');
  }
  response.headers.set('x-content-type-options', 'nosniff');
  const { callback } = data as { callback?: unknown };
  if (callback == null) return '';
  if (typeof callback !== 'string' || callback.length > 128 || !CALLBACK.test(callback)) {
    throw new BadRequestHttpException('The callback must be the name of a function.');
  }
  const json = toJson(data.data).replace(
    /[<>&'\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`,
  );
  return `${callback}(${json});`;
}

const BUILT_IN: Record<string, Formatter> = {
  html: { contentType: HTML_TYPE, format: asItIs('html') },
  raw: { format: asItIs('raw') },
  json: { contentType: 'application/json; charset=utf-8', format: toJson },
  jsonp: { contentType: 'application/javascript; charset=UTF-8', format: toJsonp },
  xml: {
    contentType: 'application/xml; charset=UTF-8',
    // A view that was rendered is the document already, as with a feed.
    format: (data) => (data === null ? undefined : data instanceof Html ? data : toXml(data)),
  },
};

export class Formatters {
  readonly #byName: Map<string, Formatter>;

  constructor(own: Record<string, Formatter> = {}) {
    this.#byName = new Map(Object.entries({ ...BUILT_IN, ...own }));
  }

  get(format: string): Formatter {
    const formatter = this.#byName.get(format);
    if (formatter === undefined) throw errors.MULLION_UNKNOWN_FORMATTER(format, suggest(format, this.#byName.keys()));
    return formatter;
  }
}
