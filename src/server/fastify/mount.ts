import { constants } from 'node:zlib';
import type { FastifyInstance } from 'fastify';
import { compileAhead } from '../../view/assets/compile-ahead.js';
import type { Site } from '../application/site.js';
import { loadSite, type ViewsOnly } from '../application/startup/load-site.js';
import { closeGracefully } from './closing.js';
import { readTimeouts, type PluginConfig } from './config.js';
import { Connections } from './connections.js';
import { addSiteRoutes } from './site-routes.js';
import { StaticFolders } from './static-folders.js';

export interface Mounting {
  prefix?: string;
  logLevel?: 'fatal' | 'error' | 'warn' | 'info' | 'debug' | 'trace' | 'silent';
  /** Whether the server exists for this site alone. */
  ownsServer: boolean;
  /** For a tool that opens the views of an Express or Hono application. */
  viewsOnly?: ViewsOnly;
}

/** Loads a site, and gives it a scope of its own in a server. */
export async function mount(fastify: FastifyInstance, config: PluginConfig, mounting: Mounting): Promise<Site> {
  const { ownsServer, prefix, logLevel } = mounting;
  const { bodyTimeout, closeTimeout } = readTimeouts(config);
  const connections = new Connections(ownsServer);
  let site: Site | undefined;
  await fastify.register(
    async function mullionSite(scope) {
      site = await loadSite(config, scope.prefix.replace(/\/$/, ''), scope.log, mounting.viewsOnly);
      closeGracefully(scope, site, connections, closeTimeout);
      const { engine } = site.renderer;
      // Not on loading, which a test or a command does too.
      if (!engine.debug) scope.addHook('onListen', () => compileAhead(engine.catalog));
      await addPlugins(scope, config);
      const folders = config.static ? await StaticFolders.open(scope, site, config.static) : undefined;
      addSiteRoutes(scope, site, { ownsServer, connections, bodyTimeout, folders });
    },
    { prefix: prefix?.replace(/\/$/, ''), logLevel },
  );
  return site!;
}

async function addPlugins(scope: FastifyInstance, { compress, securityHeaders }: PluginConfig): Promise<void> {
  if (securityHeaders) {
    const options = securityHeaders === true ? {} : securityHeaders;
    await scope.register(import('@fastify/helmet'), { contentSecurityPolicy: false, ...options });
  }
  // A host that has the plugin already compresses the site's routes too, and a second copy would clash with it.
  if (compress && !scope.hasReplyDecorator('compress')) {
    const options = compress === true ? {} : compress;
    await scope.register(import('@fastify/compress'), {
      globalDecompression: false,
      ...options,
      // Without these, a streamed page is held back until the compressor's buffer is full.
      zlibOptions: { flush: constants.Z_PARTIAL_FLUSH, ...options.zlibOptions },
      brotliOptions: { flush: constants.BROTLI_OPERATION_FLUSH, ...options.brotliOptions },
    });
  }
}
