import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import { get } from 'node:https';
import { userInfo } from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { describeWith, findProgram } from './browser.js';
import { freePort } from './socket.js';
import { makeSite } from './site.js';

// Debian keeps it in a folder that is not on an ordinary user's PATH.
const program = findProgram('nginx') ?? ['/usr/sbin/nginx'].find(existsSync);

export const describeWithNginx = describeWith('nginx or openssl', findProgram('openssl') && program);

/**
 * A real nginx on loopback until the test ends. `configure` returns its `http` block, given a port and a folder that
 * holds `example.test.pem` and `example.test.key`.
 */
export async function startNginx(configure: (port: number, folder: string) => string) {
  const [port, folder] = [await freePort(), makeSite({})];
  const certificate = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=example.test
    -keyout example.test.key -out example.test.pem`;
  execFileSync('openssl', certificate.split(/\s+/), { cwd: folder, stdio: 'ignore' });
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((name) => `${name}_temp_path ${name};`);
  writeFileSync(
    path.join(folder, 'nginx.conf'),
    `daemon off; pid nginx.pid; ${userInfo().uid === 0 ? 'user root;' : ''} events {}
     http { access_log off; ${temporary.join(' ')} ${configure(port, folder)} }`,
  );
  const child = spawn(program!, ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'], {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let said = '';
  child.stderr.on('data', (text) => (said += text));
  const exited = once(child, 'exit');
  onTestFinished(async () => void (child.kill(), await exited));
  // It writes this file once it is listening.
  await vi.waitFor(() => expect(existsSync(path.join(folder, 'nginx.pid')), said).toBe(true), 10_000);

  const ca = readFileSync(path.join(folder, 'example.test.pem'));
  const open = (url: string, headers: Record<string, string> = {}) =>
    new Promise<IncomingMessage>((resolve, reject) => {
      const options = { host: '127.0.0.1', port, path: url, ca, servername: 'example.test', agent: false };
      get({ ...options, headers: { host: `example.test:${port}`, ...headers } }, resolve).on('error', reject);
    });
  const ask = async (url: string, headers?: Record<string, string>) => {
    const answer = await open(url, headers);
    return { status: answer.statusCode, headers: answer.headers, body: (await answer.toArray()).join('') };
  };
  return { port, open, ask };
}
