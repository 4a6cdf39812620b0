import { toText } from '../../html/escape-text.js';
import { isRecord } from '../../html/merge-attributes.js';

/** Values by field name. An object stands for `name[key]` fields, a list for a repeated one, and a `File` for an upload. */
export type Fields = Record<string, unknown>;

export type Entry = [name: string, value: string | Blob];

/** `{ Post: { title } }` gives `Post[title]`. A list stays whole, unless it holds rows. */
export function flatten(fields: object, prefix = ''): [string, unknown][] {
  return Object.entries(fields).flatMap(([key, value]: [string, unknown]) => {
    const name = prefix === '' ? key : `${prefix}[${key}]`;
    const nests = isRecord(value) || (Array.isArray(value) && value.some(isRecord));
    return nests ? flatten(value, name) : [[name, value]];
  });
}

export function entriesFor(name: string, value: unknown): Entry[] {
  const values = [value].flat().filter((item) => item != null);
  return values.map((item) => [name, item instanceof Blob ? item : toText(item)]);
}

/** As a form that is not multipart sends them: an upload is only its file's name. */
export function asQuery(entries: Entry[]): URLSearchParams {
  return new URLSearchParams(
    entries.map(([name, value]): [string, string] => [
      name,
      typeof value === 'string' ? value : ((value as File).name ?? ''),
    ]),
  );
}

export function asMultipart(entries: Entry[]): FormData {
  const data = new FormData();
  for (const [name, value] of entries) data.append(name, value);
  return data;
}
