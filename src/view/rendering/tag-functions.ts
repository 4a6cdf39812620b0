import type { Frame } from './frame.js';
import { runBody } from './run.js';

/**
 * The parameters of a `$t` call, with each function run as a body. One that holds markup then gives that markup to the
 * message, and does not print it before the message.
 */
export function withTagBodies(frame: Frame, params: unknown): unknown {
  if (typeof params !== 'object' || params === null || Object.getPrototypeOf(params) !== Object.prototype)
    return params;
  let changed: Record<string, unknown> | undefined;
  for (const name in params) {
    const value: unknown = params[name as keyof object];
    if (typeof value === 'function') (changed ??= { ...params })[name] = asBody(frame, value);
  }
  return changed ?? params;
}

function asBody(frame: Frame, body: unknown): (content: unknown) => unknown {
  return (content) => frame.here.hold(runBody(frame, frame.here.part(), body, [content]));
}
