import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { makeSite } from '../support/site.js';

const ROOT = path.join(import.meta.dirname, '../..');

const SCRIPT = `
import { createApp } from './dist/index.js';
for (const config of [{}, { db: {} }, { store: 'redis://127.0.0.1:1', secret: 's'.repeat(32) }]) {
  console.log(await createApp(config).then((app) => app.close().then(() => 'started'), (error) => error.message));
}`;

it('starts without its optional packages, and names the one that an option needs', async () => {
  const folder = makeSite({ 'package.json': readFileSync(path.join(ROOT, 'package.json')), 'script.js': SCRIPT });
  for (const name of ['dist', 'views']) cpSync(path.join(ROOT, name), path.join(folder, name), { recursive: true });
  mkdirSync(path.join(folder, 'node_modules'));
  for (const name of readdirSync(path.join(ROOT, 'node_modules')).filter(
    (name) => !['kysely', '@redis'].includes(name),
  )) {
    symlinkSync(path.join(ROOT, 'node_modules', name), path.join(folder, 'node_modules', name));
  }
  const { stdout } = await promisify(execFile)(process.execPath, ['script.js'], { cwd: folder });
  expect(stdout.trim().split('\n')).toEqual([
    'started',
    'The "db" option needs the package kysely. Install it with "npm install kysely".',
    'The "store" option needs the package @redis/client. Install it with "npm install @redis/client".',
  ]);
});
