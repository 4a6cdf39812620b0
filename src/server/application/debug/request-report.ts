import type { Exchange } from '../pipeline/exchange.js';
import { maskField, maskText } from '../../../services/log/secrets.js';

type Row = [name: string, value: string];

/** A request as `system/exception` gets it, with its secrets masked. */
export interface RequestReport {
  method: string;
  url: string;
  /** Such as `PostController.actionView`, if the request got that far. */
  action: string | undefined;
  sections: { title: string; rows: Row[] }[];
}

const MOST_ROWS = 200;
const LONGEST_VALUE = 2_000;
const DEEPEST = 8;

export function reportRequest({ request, endpoint, params }: Exchange): RequestReport {
  const parts: Record<string, () => Iterable<Row>> = {
    Parameters: () => flatten(params?.peek() ?? request.query),
    Body: () => flatten(request.body),
    Files: () => request.files().map((file): Row => [file.field, `${file.name} (${file.size} bytes)`]),
    Cookies: () => Object.keys(request.cookies).map((name): Row => [name, maskField('cookie', '')]),
    Headers: () => flatten({ ...request.headers, cookie: undefined }),
  };
  const sections = Object.entries(parts).map(([title, read]) => ({ title, rows: rowsOf(read) }));
  return {
    method: request.sentMethod,
    url: maskText(request.url),
    action: endpoint?.name,
    sections: sections.filter(({ rows }) => rows.length > 0),
  };
}

function rowsOf(read: () => Iterable<Row>): Row[] {
  const rows: Row[] = [];
  try {
    for (const [name, value] of read()) {
      if (rows.length === MOST_ROWS) return [...rows, ['…', 'and more']];
      const masked = maskField(name, value.slice(0, LONGEST_VALUE));
      rows.push([name, value.length > LONGEST_VALUE ? `${masked}…` : masked]);
    }
  } catch (error) {
    // A malformed query or body must not take the place of the error that is being shown.
    rows.push(['(unreadable)', maskText(String(error))]);
  }
  return rows;
}

/** Each value under its whole path, so that a secret name hides all that is below it. */
function* flatten(value: unknown, name = '', depth = 0): Generator<Row, void, void> {
  if (value === undefined) return;
  if (typeof value !== 'object' || value === null) return yield [name, `${value as string}`];
  if (depth === DEEPEST) return yield [name, '…'];
  for (const [key, inner] of Object.entries(value)) yield* flatten(inner, name ? `${name}[${key}]` : key, depth + 1);
}
