import type { FastifyCompressOptions } from '@fastify/compress';
import type { FastifyHelmetOptions } from '@fastify/helmet';
import type { FastifyServerOptions } from 'fastify';
import { errors } from '../../core/errors.js';
import type { UrlValue } from '../../core/url-values.js';
import type { Application } from '../application/application.js';
import type { SiteConfig } from '../application/config.js';
import type { StaticOptions } from './static-options.js';

interface HostedConfig extends SiteConfig {
  /** True, or options for @fastify/compress. */
  compress?: boolean | FastifyCompressOptions;
  /** True, or options for @fastify/helmet. There is no Content-Security-Policy unless the options give one. */
  securityHeaders?: boolean | FastifyHelmetOptions;
  /** Further folders to serve, such as uploads, each with options for @fastify/static. */
  static?: StaticOptions | readonly StaticOptions[];
  /** The milliseconds that a request's body may pause for, before it gets 408. 20,000 by default. */
  bodyTimeout?: number;
  /** The milliseconds that closing waits for running requests. 8,000 by default. */
  closeTimeout?: number;
}

type BuildUrls = Iterable<UrlValue> | AsyncIterable<UrlValue>;

/** What `mullion build` writes. A running site ignores it. */
interface BuildOptions {
  /** Pages that no link leads to: paths, or routes such as `['post/view', { id: 7 }]`. */
  urls?: readonly UrlValue[] | ((app: Application) => BuildUrls | Promise<BuildUrls>);
  /** The number of pages at which the build stops and fails. 20,000 by default. */
  maxPages?: number;
}

/** What `createApp` takes, and `mullion.config.ts` exports. */
export interface Config extends HostedConfig {
  /** Fastify's option. By default, warnings and errors go to standard error. */
  logger?: FastifyServerOptions['logger'];
  /** The proxies whose `X-Forwarded-*` headers count, as Fastify takes them. By default, none. */
  trustProxy?: FastifyServerOptions['trustProxy'];
  /** Any other option of Fastify's. */
  fastify?: FastifyServerOptions;
  /** Options for `mullion build`. */
  build?: BuildOptions;
}

/** What the Fastify plugin takes. The logger and trusted proxies are the host server's. */
export interface PluginConfig extends HostedConfig {
  /** Data for every `reply.view`, as in @fastify/view. */
  defaultContext?: object;
}

/** Node runs a timer for any longer time at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** Most supervisors kill a process ten seconds or more after asking it to stop. */
const CLOSE_TIMEOUT = 8_000;

export function readTimeouts(config: PluginConfig): { bodyTimeout: number; closeTimeout: number } {
  const { bodyTimeout = 20_000, closeTimeout = CLOSE_TIMEOUT } = config;
  const timeouts = { bodyTimeout, closeTimeout };
  for (const [option, value] of Object.entries(timeouts)) {
    if (typeof value === 'number' && value >= 1 && value <= LONGEST_TIMER) continue;
    throw errors.MULLION_BAD_OPTION(option, `must be a number of milliseconds from 1 to ${LONGEST_TIMER}.`);
  }
  return timeouts;
}

/** Checks a configuration's types, and returns it. */
export function defineConfig(config: Config): Config {
  return config;
}
