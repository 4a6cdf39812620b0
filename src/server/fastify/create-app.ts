import Fastify, { type FastifyInstance, type FastifyListenOptions } from 'fastify';
import { withOptions } from '../../core/kinds/options.js';
import type { Application } from '../application/application.js';
import type { Site } from '../application/site.js';
import type { ViewsOnly } from '../application/startup/load-site.js';
import { NotFoundHttpException } from '../http/exceptions.js';
import { promptTimeouts } from './body-timeout.js';
import type { Config } from './config.js';
import { logging } from './logging.js';
import { mount } from './mount.js';
import { APP_OPTION_KINDS } from './option-kinds.js';
import { answerServerError } from './site-routes.js';
import { addViewDecorators } from './view-decorators.js';

/** An application with a server of its own. */
export interface App extends Application {
  /** It takes more routes, hooks and plugins until the first request. */
  readonly fastify: FastifyInstance;
  /** Listens, on loopback and a free port unless told otherwise, and gives the address. */
  listen(options?: FastifyListenOptions): Promise<string>;
  /** Answers a request without a socket. */
  readonly inject: FastifyInstance['inject'];
  /** Waits for running requests, for at most `closeTimeout`, and then closes the components. */
  close(): Promise<void>;
}

/** Loads a site. It uses only the configuration that it is given. */
export async function createApp(config: Config = {}): Promise<App> {
  return (await createServer(config)).app;
}

/** @internal As `createApp`, with what tools need to know about the site. */
export async function createServer(config: Config, viewsOnly?: ViewsOnly): Promise<{ app: App; site: Site }> {
  const doubts: string[] = [];
  const start = (given: Config): ReturnType<typeof startServer> => startServer(given, viewsOnly);
  const server = await withOptions('createApp', config, APP_OPTION_KINDS, start, ({ message }) => doubts.push(message));
  for (const doubt of doubts) server.app.log.warn(doubt);
  return server;
}

async function startServer(config: Config, viewsOnly: ViewsOnly | undefined): Promise<{ app: App; site: Site }> {
  const logs = logging(config);
  const fastify = Fastify({
    // A large site may take longer to load than Fastify allows a plugin.
    pluginTimeout: 0,
    trustProxy: config.trustProxy,
    frameworkErrors: (error, _, reply) => answerServerError(site, reply, error),
    ...logs,
    ...config.fastify,
    ...promptTimeouts(config.fastify),
    logger: logs.logger,
  });
  const site = await mount(fastify, config, { ownsServer: true, viewsOnly });
  addViewDecorators(fastify, site, config);
  fastify.decorate('mullion', site.app);
  // For methods that Fastify does not route.
  fastify.setNotFoundHandler((_, reply) => answerServerError(site, reply, new NotFoundHttpException()));

  const app = Object.assign(site.app, {
    fastify,
    listen: (options: FastifyListenOptions = {}) =>
      fastify.listen({ ...(options.path === undefined && { port: 0 }), ...options }),
    inject: fastify.inject.bind(fastify),
    close: () => fastify.close(),
  });
  return { app, site };
}
