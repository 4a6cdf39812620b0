import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { onTestFinished, vi } from 'vitest';
import { makeSite } from './site.js';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

/** Runs the built command in a process group of its own, which ends with the test. */
export function run(args: string[], env = {}, cwd = makeSite()) {
  const child = spawn(process.execPath, [CLI, ...args], {
    cwd,
    detached: true,
    env: { ...process.env, PORT: '0', HOST: '', ...env },
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const seen = { out: '', err: '' };
  child.stdout.on('data', (text) => (seen.out += text));
  child.stderr.on('data', (text) => (seen.err += text));
  const ended = new Promise<typeof seen & { code: number | null }>((resolve) =>
    child.on('close', (code) => resolve({ code, ...seen })),
  );
  const printed = (pattern: RegExp) => vi.waitUntil(() => pattern.exec(seen.out)?.[0], 30_000);
  return { child, seen, ended, printed, address: () => printed(/http:\/\/\S+/) };
}
