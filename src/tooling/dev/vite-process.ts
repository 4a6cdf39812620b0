import { once } from 'node:events';
import { realpathSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Vite from 'vite';
import { findVite } from '../../view/assets/vite/vite.js';
import { signal } from '../cli/listen.js';
import { VITE_PATH, type ViteJob } from './channel.js';
import { supervised, tell } from './supervised.js';
import { deniedPaths, guardPlugin } from './vite-guard.js';

/**
 * Runs Vite's development server on the supervisor's socket. It has a process of its own, so that it outlives the site's,
 * and so that neither its plugins nor what it does to the environment can reach the site.
 */
export function runVite(job: ViteJob, socket: string): Promise<number> {
  const { folder, runtimePath } = job;
  return supervised(folder, async (orphaned) => {
    // Vite and its plugins start from the working directory, as they do under `npx vite`.
    process.chdir(folder);
    const entry = createRequire(path.join(realpathSync(findVite(folder)!), 'package.json')).resolve(
      './dist/node/index.js',
    );
    const { createServer: createVite, version } = (await import(pathToFileURL(entry).href)) as typeof Vite;
    const server = createServer();
    const runtime = `${runtimePath.replaceAll(path.sep, '/')}/**`;
    const vite = await createVite({
      base: VITE_PATH,
      appType: 'custom',
      clearScreen: false,
      plugins: [guardPlugin(), mullionPlugin()],
      server: {
        middlewareMode: true,
        [version.localeCompare('8.4', 'en', { numeric: true }) < 0 ? 'hmr' : 'ws']: { server },
        // The supervisor has checked the host.
        allowedHosts: true,
        fs: { deny: deniedPaths(job) },
        watch: { ignored: [runtime] },
      },
    });
    server.on('request', (request, response) =>
      vite.middlewares(request, response, () => response.writeHead(404).end()),
    );
    await once(server.listen(socket), 'listening');
    await tell({ type: 'ready', name: 'Vite', baseUrl: VITE_PATH });
    await Promise.race([orphaned, signal()]);
    server.close().closeAllConnections();
    await vite.close();
  });
}

function mullionPlugin(): Vite.Plugin {
  const known = new Set<string>();
  return {
    name: 'mullion',
    // Tailwind watches the files that it has read, and would miss the classes in a new view.
    configureServer(server) {
      server.watcher.on('add', () => {
        for (const file of known)
          if (file.endsWith('.css')) server.moduleGraph.onFileChange(file.replaceAll(path.sep, '/'));
      });
    },
    // Vite updates these files in the page, so the supervisor must not reload it for them.
    transform(_, id) {
      const file = path.normalize(id.replace(/\?.*/, ''));
      if (known.has(file) || !path.isAbsolute(file) || file.includes('node_modules')) return;
      known.add(file);
      void tell({ type: 'served', files: [...known] });
    },
  };
}
