import { isPlainObject } from '../routing/params.js';
import type { Request } from './request.js';

const found = new WeakMap<Request, Set<object>>();

/** Whether a list is a part of a request's query or body, as Mullion or the host server has parsed them. */
export function cameWith(request: Request, list: object): boolean {
  const known = found.get(request) ?? new Set<object>();
  found.set(request, known);
  // The query is parsed when it is first read, which may be after an earlier call.
  const ahead = request.parsedInput;
  while (ahead.length > 0) {
    const part = ahead.pop();
    if (!(Array.isArray(part) || isPlainObject(part)) || known.has(part)) continue;
    known.add(part);
    for (const value of Object.values(part) as unknown[]) if (typeof value === 'object') ahead.push(value);
  }
  return known.has(list);
}
