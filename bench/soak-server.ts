import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createApp } from 'mullion';
import config from '../examples/blog/mullion.config.js';
import { answer } from './apart.js';

export interface Health {
  address: string;
  heap: number;
  handles: number;
  logged: string[];
}

const runtimePath = mkdtempSync(path.join(tmpdir(), 'mullion-'));
process.on('exit', () => rmSync(runtimePath, { recursive: true }));
process.on('SIGTERM', () => process.exit());
console.log = (): void => {};

const logged = new Set<string>();
const stream = { write: (line: string) => logged.add(line.replace(/"time":\d+/, '').slice(0, 600)) };
// Small, so that the endless URLs of the cached feed have filled it before the first measurement.
const cache = { maxBytes: 1_000_000 };
const app = await createApp({
  ...config,
  cache,
  basePath: new URL('../examples/blog', import.meta.url),
  runtimePath,
  logger: { level: 'warn', stream },
});
const address = await app.listen({ port: 0, host: '127.0.0.1' });

answer(async (): Promise<Health> => {
  for (let round = 0; round < 3; round++) await sleep(300).then(() => gc!());
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return {
    address,
    heap: heapUsed + arrayBuffers,
    handles: process.getActiveResourcesInfo().length,
    logged: [...logged].slice(0, 5),
  };
});
