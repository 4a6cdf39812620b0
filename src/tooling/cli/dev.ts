import { realpathSync } from 'node:fs';
import { SOCKET_VARIABLE, VITE_VARIABLE, type ViteJob } from '../dev/channel.js';
import { readAddress } from './listen.js';
import { findSite } from './open-site.js';

/** Supervises a site, or is the process that a supervisor has started for it. */
export async function dev(folder: string | undefined, options: Record<string, unknown>): Promise<number | void> {
  const allowed = ((options['allow-host'] ?? '') as string).toLowerCase().split(/\s*,\s*/);
  const socket = process.env[SOCKET_VARIABLE];
  delete process.env[SOCKET_VARIABLE];
  const job = process.env[VITE_VARIABLE];
  if (socket !== undefined && job !== undefined)
    return (await import('../dev/vite-process.js')).runVite(JSON.parse(job) as ViteJob, socket);
  if (socket !== undefined) return (await import('../dev/site-process.js')).runSite(folder!, socket, allowed);

  // Each child loads `.env` for itself. What it inherited from here would count as real, and outlive an edit.
  const address = readAddress(options, folder);
  // Stack traces name a file by its real path.
  const root = realpathSync(findSite(folder));
  const { supervise } = await import('../dev/supervisor/supervise.js');
  return supervise(root, address, [...allowed, address.host.toLowerCase()]);
}
