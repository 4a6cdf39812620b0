import type { Logger } from '../http/request.js';
import type { MiddlewareOptions } from './options.js';

function ignore(): void {}

/** Express and Hono have no logger, so warnings and errors go to the options' functions, or else to standard error. */
export function hostLog({ onWarning, onError }: Pick<MiddlewareOptions<object>, 'onWarning' | 'onError'>): Logger {
  const log: Logger = {
    debug: ignore,
    info: ignore,
    warn(details, message = String(details)) {
      if (typeof onWarning === 'function') onWarning(message);
      else process.emitWarning(message, 'MullionWarning');
    },
    error(details, message = 'Mullion') {
      const error = (details as { err?: unknown } | undefined)?.err ?? details;
      if (typeof onError === 'function') onError(error);
      else console.error(`${message}:`, error);
    },
    child: () => log,
  };
  return log;
}
