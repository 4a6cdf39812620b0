import { errors } from '../errors.js';
import { digest } from '../security/tokens.js';

const VERSION = 1;

export const FIELD_FILE = /^[\da-f]{40}\.json$/;

export function fieldFileName(field: string): string {
  return `${digest(field)}.json`;
}

export function encodeField(field: string, text: string): string {
  return `${JSON.stringify({ version: VERSION, field, text, sum: digest(field + text) })}\n`;
}

/** The field and the text in a file's content, or the error that says why there are none. */
export function decodeField(content: string, file: string): [field: string, text: string] | Error {
  const { version, field, text, sum } = parse(content);
  if (typeof version === 'number' && version > VERSION) {
    return errors.MULLION_UNREADABLE_DATA(file, `is in format ${version}`, 'Use the later Mullion that wrote it.');
  }
  const isWhole = version === VERSION && typeof field === 'string' && typeof text === 'string';
  if (isWhole && sum === digest(field + text)) return [field, text];
  return errors.MULLION_UNREADABLE_DATA(file, 'is damaged', 'Restore it from a backup, or delete it.');
}

function parse(content: string): Record<string, unknown> {
  try {
    return { ...(JSON.parse(content) as object) };
  } catch {
    return {};
  }
}
