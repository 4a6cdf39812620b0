import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { createClient } from '@redis/client';
import { afterAll, beforeAll } from 'vitest';
import { describeWith, findProgram } from './browser.js';
import { freePort } from './socket.js';

const program = findProgram('redis-server', 'valkey-server');

export const describeWithRedis = describeWith('Redis', program);

export const SECRET = 'a secret for tests, which is long enough';

/** A real server on loopback, for as long as the suite that calls this runs. Its data survives `stop` and `start`. */
export function useRedis() {
  let child: ChildProcess | undefined;
  let port: number;
  let folder: string;
  const redis = {
    get url() {
      return `redis://127.0.0.1:${port}`;
    },
    async start() {
      if (child !== undefined) return void child.kill('SIGCONT');
      const options = { port, bind: '127.0.0.1', dir: folder, appendonly: 'yes', appendfsync: 'no' };
      const args = Object.entries(options).flatMap(([name, value]) => [`--${name}`, String(value)]);
      const started = (child = spawn(program!, args, { stdio: ['ignore', 'pipe', 'inherit'] }));
      let output = '';
      await new Promise((resolve, reject) => {
        started.stdout.on('data', (text) => /ready to accept/i.test((output += text)) && resolve(undefined));
        started.on('exit', () => reject(new Error(`Redis did not start:\n${output}`)));
      });
    },
    /** It keeps its connections open, and answers nothing until `start`. */
    silence() {
      child!.kill('SIGSTOP');
    },
    async stop() {
      const stopping = child;
      child = undefined;
      if (stopping === undefined || stopping.exitCode !== null) return;
      stopping.kill('SIGTERM');
      stopping.kill('SIGCONT');
      await once(stopping, 'exit');
    },
    async send(...command: string[]): Promise<any> {
      const client = await createClient({ url: redis.url, RESP: 2 }).connect();
      return client.sendCommand(command).finally(() => client.destroy());
    },
  };
  beforeAll(async () => {
    port = await freePort();
    folder = mkdtempSync(path.join(tmpdir(), 'mullion-redis-'));
    await redis.start();
  });
  afterAll(async () => {
    await redis.stop();
    rmSync(folder, { recursive: true, force: true });
  });
  return redis;
}
