import { LogController, type FastifyServerOptions } from 'fastify';
import { readableLine } from '../../services/log/readable-line.js';
import { maskLine } from '../../services/log/secrets.js';
import type { Config } from './config.js';

type PinoOptions = Exclude<FastifyServerOptions['logger'], boolean | undefined>;

/** Fastify's options for the log. A logger that the site has made itself is left as it is. */
export function logging({ logger, fastify, debug = false }: Config): FastifyServerOptions {
  const given = logger ?? fastify?.logger;
  if (given === false || fastify?.loggerInstance !== undefined) return { logger: given };
  if (given !== undefined) return { logger: withSafeLines(given === true ? {} : given, debug) };
  return {
    logger: withSafeLines({ level: debug ? 'debug' : 'warn' }, debug, process.stderr),
    logController: new LogController({ disableRequestLogging: true }),
    // Most requests log nothing, so `request.log` makes a logger only when it is asked for.
    childLoggerFactory: (parent) => parent,
  };
}

function withSafeLines(options: PinoOptions, debug: boolean, stream?: NodeJS.WritableStream): PinoOptions {
  // Whatever takes the lines from a stream, a file or a transport expects JSON, in the site's own shape.
  const isReadable = debug && Object.keys(options).every((key) => key === 'level');
  const finish = options.hooks?.streamWrite ?? (isReadable ? readableLine : String);
  const streamWrite = (line: string): string => finish(maskLine(line));
  return { ...(stream && { stream }), ...options, hooks: { ...options.hooks, streamWrite } };
}
