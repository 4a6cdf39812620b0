import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import { Controller, createApp, type Params } from 'mullion';
import type { Result } from './measure.js';

const MB = 2 ** 20;
const SIZE = 1024 * MB;
const ALLOWED = 50 * MB;

// The client has a process of its own, so that its buffers do not count as the server's.
const CLIENT = `
  require('node:http').get(process.argv[1], async (response) => {
    let bytes = 0;
    for await (const chunk of response) bytes += chunk.length;
    console.log(bytes);
  });`;

async function download(url: string): Promise<number> {
  return Number((await promisify(execFile)(process.execPath, ['-e', CLIENT, url], { timeout: 120_000 })).stdout);
}

/** The most that a server's resident memory grows by while it sends a 1 GB file over loopback. */
export default async function (): Promise<Result[]> {
  class SiteController extends Controller {
    actionIndex(params: Params): unknown {
      return this.response.sendFile(params.string('name'), undefined, { root: '@app' });
    }
  }
  const basePath = mkdtempSync(path.join(tmpdir(), 'mullion-bench-'));
  const app = await createApp({ basePath, controllerMap: { site: SiteController } });
  let sampler: NodeJS.Timeout | undefined;
  try {
    writeFileSync(path.join(basePath, 'small.bin'), 'warm');
    writeFileSync(path.join(basePath, 'large.bin'), '');
    truncateSync(path.join(basePath, 'large.bin'), SIZE);
    const address = await app.listen({ host: '127.0.0.1' });
    await download(`${address}/?name=small.bin`);

    const before = process.memoryUsage.rss();
    let peak = before;
    sampler = setInterval(() => (peak = Math.max(peak, process.memoryUsage.rss())), 5);
    const received = await download(`${address}/?name=large.bin`);
    if (received !== SIZE) throw new Error(`The download brought ${received} of ${SIZE} bytes.`);
    console.log(`A 1 GB download added ${((peak - before) / MB).toFixed(1)} MB to ${(before / MB).toFixed(0)} MB.`);
    return [{ name: 'memory that a 1 GB download adds / 50 MB', ratio: (peak - before) / ALLOWED, atMost: 1 }];
  } finally {
    clearInterval(sampler);
    await app.close();
    rmSync(basePath, { recursive: true, force: true });
  }
}
