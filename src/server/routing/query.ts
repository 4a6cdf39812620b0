import { errors } from './errors.js';
import { checkFieldCount, DEFAULT_FIELD_LIMITS, nestFields } from './fields.js';
import { textOf, type UrlParams } from './params.js';
import { decode, encode } from './percent-encoding.js';

export { DEFAULT_FIELD_LIMITS, nestFields, tooManyFields, type FieldLimits } from './fields.js';

/** Deeper than any real parameter, so reaching it means a cycle. */
const DEEPEST = 100;

/** Parses a query, without its `?`, or a form's body. Throws `BadRequestHttpException` for a faulty or oversized one. */
export function parseQuery(text: string, limits = DEFAULT_FIELD_LIMITS): Record<string, unknown> {
  if (text === '') return {};
  const pairs: [string, string][] = [];
  let nested = false;
  for (let start = 0, end; start < text.length; start = end + 1) {
    end = text.indexOf('&', start);
    if (end === -1) end = text.length;
    if (end === start) continue;
    const field = text.slice(start, end);
    const equals = field.indexOf('=');
    const name = decodeField(equals === -1 ? field : field.slice(0, equals));
    nested ||= name.includes('[');
    checkFieldCount(pairs.push([name, equals === -1 ? '' : decodeField(field.slice(equals + 1))]), limits);
  }
  if (nested) return nestFields(pairs, limits);
  const flat: Record<string, unknown> = {};
  for (const [name, value] of pairs) if (name !== '' && name !== '__proto__') flat[name] = value;
  return flat;
}

function decodeField(text: string): string {
  const spaced = text.includes('+') ? text.replaceAll('+', ' ') : text;
  return spaced.includes('%') ? decode(spaced) : spaced;
}

/** A query, without its `?`, of all the parameters but those named in `except`. */
export function buildQuery(params: UrlParams, except: readonly string[] = []): string {
  let query = '';
  for (const name of Object.keys(params)) {
    if (!except.includes(name)) query += buildField(name, params[name], 0);
  }
  return query.slice(1);
}

function buildField(name: string, value: unknown, depth: number): string {
  if (value == null) return '';
  const text = textOf(value, name);
  if (text !== undefined) return `&${encodeField(name)}=${encodeField(text)}`;
  if (depth > DEEPEST) throw errors.MULLION_BAD_URL_PARAM(name.slice(0, name.indexOf('[')), 'nested inside itself');
  let fields = '';
  for (const [key, inner] of Object.entries(value)) fields += buildField(`${name}[${key}]`, inner, depth + 1);
  return fields;
}

function encodeField(text: string): string {
  const encoded = encode(text);
  return encoded === text ? text : encoded.replaceAll('%20', '+');
}

export function withQuery(path: string, query: string): string {
  return query === '' ? path : `${path}?${query}`;
}
