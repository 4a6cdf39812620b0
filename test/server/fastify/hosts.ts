import Fastify from 'fastify';
import { onTestFinished } from 'vitest';
import mullion from '../../../src/fastify.js';
import { createApp } from '../../../src/index.js';
import { recordLogs } from '../../support/app.js';
import { makeSite } from '../../support/site.js';

export const HOSTS = ['createApp', 'the plugin'] as const;

/** A site in a server of its own or in a host's, which is not listening yet. */
export async function hostSite(host: (typeof HOSTS)[number], { fastify, ...options }: any, files = {}) {
  const { logs, logger } = recordLogs();
  const config = { basePath: makeSite(files), csrf: false, ...options };
  const server: any =
    host === 'createApp' ? (await createApp({ ...config, logger, fastify })).fastify : Fastify({ logger, ...fastify });
  if (host === 'the plugin') await server.register(mullion, config);
  onTestFinished(() => server.close());
  return { server, logs, listen: (): Promise<string> => server.listen({ port: 0, host: '127.0.0.1' }) };
}
