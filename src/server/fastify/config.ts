import type { FastifyCompressOptions } from '@fastify/compress';
import type { FastifyHelmetOptions } from '@fastify/helmet';
import type { FastifyServerOptions } from 'fastify';
import type { SiteConfig } from '../application/config.js';

interface HostedConfig extends SiteConfig {
  /** True, or options for @fastify/compress. */
  compress?: boolean | FastifyCompressOptions;
  /** True, or options for @fastify/helmet. There is no Content-Security-Policy unless the options give one. */
  securityHeaders?: boolean | FastifyHelmetOptions;
}

/** What `createApp` takes, and `mullion.config.ts` exports. */
export interface Config extends HostedConfig {
  /** Fastify's option. By default, warnings and errors go to standard error. */
  logger?: FastifyServerOptions['logger'];
  /** The proxies whose `X-Forwarded-*` headers count, as Fastify takes them. By default, none. */
  trustProxy?: FastifyServerOptions['trustProxy'];
  /** Any other option of Fastify's. */
  fastify?: FastifyServerOptions;
}

/** What the Fastify plugin takes. The logger and trusted proxies are the host server's. */
export interface PluginConfig extends HostedConfig {
  /** Data for every `reply.view`, as in @fastify/view. */
  defaultContext?: object;
}

export const HOSTED_KEYS = ['compress', 'securityHeaders'];

/** Checks a configuration's types, and returns it. */
export function defineConfig(config: Config): Config {
  return config;
}
