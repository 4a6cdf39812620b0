import { isUtf8 } from 'node:buffer';
import { BadRequestHttpException } from '../http/exceptions.js';

/** What the headers of one part of a multipart form say. */
export interface PartHeaders {
  field: string | undefined;
  /** With any folders that the client put in it. */
  fileName: string | undefined;
  type: string;
  charset: string | undefined;
}

/** As browsers write it. They never escape with a backslash, so one in a name is a backslash. */
const FROM_BROWSER = /^form-data; name="([^"]*)"(?:; filename="([^"]*)")?$/;
const PARAMETER = /;\s*([\w*-]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^;]*))/g;

export function readPartHeaders(headers: Record<string, string[] | undefined>): PartHeaders {
  const disposition = asText(headers['content-disposition']?.[0] ?? '');
  const contentType = headers['content-type']?.[0] ?? '';
  const [field, fileName] = FROM_BROWSER.exec(disposition)?.slice(1).map(unescapeName) ?? namesIn(disposition);
  const type = contentType.split(';', 1)[0]!.trim().toLowerCase() || 'text/plain';
  return { field, fileName, type, charset: parametersOf(contentType).get('charset') };
}

/** A header's parameters, by lower-case name. */
export function parametersOf(header: string): Map<string, string> {
  const parameters = new Map<string, string>();
  for (const [, name, quoted, bare] of header.matchAll(PARAMETER)) {
    parameters.set(name!.toLowerCase(), quoted?.replace(/\\(["\\])/g, '$1') ?? bare!.trim());
  }
  return parameters;
}

/** A field's value, which is refused if it would be garbled. */
export function decodeField(bytes: Buffer, { field, charset = 'UTF-8' }: PartHeaders): string {
  // Making a decoder costs more than all the rest of reading a short field.
  if (charset === 'UTF-8' && isUtf8(bytes)) return bytes.toString();
  try {
    return new TextDecoder(charset, { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch (cause) {
    const message = `The field "${field}" is not text in ${charset}. If it is a file, give it a filename.`;
    throw new BadRequestHttpException(message, { cause });
  }
}

function namesIn(disposition: string): (string | undefined)[] {
  if (!/^\s*form-data\s*;/i.test(disposition)) return [];
  const parameters = parametersOf(disposition);
  return ['name', 'filename'].map((key) => {
    // RFC 8187's form, which .NET and others send.
    const encoded = /^[\w-]+'[\w-]*'(.*)$/.exec(parameters.get(`${key}*`) ?? '')?.[1];
    return encoded === undefined ? unescapeName(parameters.get(key)) : asText(percentDecode(encoded, /%[\da-f]{2}/gi));
  });
}

/** The HTML standard has browsers escape these three characters, and not the percent sign itself. */
function unescapeName(name: string | undefined): string | undefined {
  return name && percentDecode(name, /%(?:22|0D|0A)/g);
}

function percentDecode(text: string, escapes: RegExp): string {
  return text.replace(escapes, (escape) => String.fromCharCode(parseInt(escape.slice(1), 16)));
}

/** Takes a character for each byte. A header that is not UTF-8 stays Latin-1, as HTTP first defined it. */
function asText(latin1: string): string {
  const bytes = Buffer.from(latin1, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : latin1;
}
