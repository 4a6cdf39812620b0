import type { FastifyInstance, FastifyPluginAsync } from 'fastify';
import fastifyPlugin from 'fastify-plugin';
import { errors } from '../../core/errors.js';
import { withOptions } from '../../core/kinds/options.js';
import type { Application } from '../application/application.js';
import type { PluginConfig } from './config.js';
import { mount, type Mounting } from './mount.js';
import { PLUGIN_OPTION_KINDS } from './option-kinds.js';
import { addViewDecorators } from './view-decorators.js';

declare module 'fastify' {
  interface FastifyInstance {
    /** The application of the first site that was registered here. */
    mullion: Application;
  }
}

/** Mounts a site in a Fastify server, and gives the server's own routes `reply.view`. */
export const plugin: FastifyPluginAsync<PluginConfig> = fastifyPlugin(
  async (fastify: FastifyInstance, config: PluginConfig & Omit<Mounting, 'ownsServer'>) => {
    for (const key of ['logger', 'trustProxy', 'fastify']) {
      if (key in Object(config))
        throw errors.MULLION_BAD_OPTION(key, 'is for createApp. Here, give it to Fastify() itself.');
    }
    const site = await withOptions(
      'the plugin',
      config,
      PLUGIN_OPTION_KINDS,
      (given) => mount(fastify, given, { prefix: given.prefix, logLevel: given.logLevel, ownsServer: false }),
      ({ message }) => fastify.log.warn(message),
    );
    if (!fastify.hasDecorator('mullion')) fastify.decorate('mullion', site.app);
    if (!fastify.hasDecorator('view')) addViewDecorators(fastify, site, config);
  },
  { name: 'mullion', fastify: '5.x' },
);
