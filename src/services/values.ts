import { parse, stringify } from 'devalue';
import { causedBy } from '../core/errors.js';
import { errors } from './errors.js';

const VERSION = '1:';

const REDUCERS = { Buffer: (value: unknown) => Buffer.isBuffer(value) && [value.toString('base64')] };
const REVIVERS = { Buffer: ([text]: [string]) => Buffer.from(text, 'base64') };

/** A value as every store keeps it, so that a site behaves the same on each. `key` is for the error. */
export function encodeValue(value: unknown, key: string): string {
  try {
    return VERSION + stringify(value, REDUCERS);
  } catch (error) {
    const { path, message } = error as Error & { path?: string };
    const problem = message.includes('non-POJO') ? 'there is an instance of a class' : message;
    throw causedBy(errors.MULLION_BAD_VALUE(key, path ? `${problem} at ${path}` : problem), error);
  }
}

/** Undefined for a text that is damaged, or in another version's format. */
export function decodeValue<T>(text: string | undefined): { value: T } | undefined {
  if (!text?.startsWith(VERSION)) return undefined;
  try {
    return { value: parse(text.slice(VERSION.length), REVIVERS) as T };
  } catch {
    return undefined;
  }
}
