import { isPlainObject } from '../routing/params.js';
import type { Request } from './request.js';

const found = new WeakMap<Request, Set<object>>();

/** Whether a list is a part of a request's query or body, as Mullion or the host server has parsed them. */
export function cameWith(request: Request, list: object): boolean {
  let parts = found.get(request);
  if (parts === undefined) found.set(request, (parts = partsOf(request)));
  return parts.has(list);
}

function partsOf(request: Request): Set<object> {
  const native = request.native as { query?: unknown; body?: unknown };
  const parts = new Set<object>([[queryOf(request), request.body, native.query, native.body]]);
  for (const part of parts) {
    if (!Array.isArray(part) && !isPlainObject(part)) continue;
    for (const value of Object.values(part) as unknown[])
      if (typeof value === 'object' && value !== null) parts.add(value);
  }
  return parts;
}

/** The page that says that a query is malformed has links too. */
function queryOf(request: Request): unknown {
  try {
    return request.query;
  } catch {
    return undefined;
  }
}
