import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { onTestFinished, vi } from 'vitest';
import { Controller } from '../../../src/index.js';
import { testApp } from '../../../src/testing.js';
import { generate } from '../../../src/tooling/cli/generate.js';
import { openSite } from '../../../src/tooling/cli/open-site.js';
import { makeSite, writeFiles } from '../../support/site.js';

const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
const PACKAGES = ['vitest', 'typescript', '@types', 'kysely', 'libsql', 'pg', 'mysql2'];
const COMPILER_OPTIONS = {
  target: 'ES2023',
  lib: ['ES2023'],
  module: 'NodeNext',
  types: ['node'],
  strict: true,
  skipLibCheck: true,
  noEmit: true,
};

/** The starter site, with its packages, and these files. */
export function starterSite(files: Record<string, string>) {
  const root = makeSite({
    'package.json': '{ "type": "module" }',
    'tsconfig.json': JSON.stringify({ compilerOptions: COMPILER_OPTIONS }),
  });
  cpSync(path.join(ROOT, 'examples/starter'), root, {
    recursive: true,
    filter: (file) => !/starter.(?:runtime|test)/.test(file),
  });
  writeFiles(root, files);
  mkdirSync(path.join(root, 'node_modules'));
  symlinkSync(ROOT, path.join(root, 'node_modules/mullion'));
  for (const name of PACKAGES)
    symlinkSync(path.join(ROOT, 'node_modules', name), path.join(root, 'node_modules', name));
  return root;
}

/** Returns what the command prints. */
export async function generateCrud(root: string, name: string, options = {}) {
  const log = vi.spyOn(console, 'log').mockImplementation(() => undefined);
  try {
    await generate('crud', name, root, options);
    return log.mock.calls.join('\n');
  } finally {
    log.mockRestore();
  }
}

const PROGRAMS = {
  vitest: [
    'node_modules/vitest/vitest.mjs',
    'run',
    '--testTimeout=60000',
    '--maxWorkers=1',
    '--no-isolate',
    '--pool=threads',
  ],
  tsc: ['node_modules/typescript/bin/tsc'],
  check: ['dist/cli.js', 'check'],
};

/** Returns all that it prints, whether or not it fails. */
export async function runIn(root: string, program: keyof typeof PROGRAMS) {
  const [file, ...args] = PROGRAMS[program];
  const options = { cwd: root, env: { PATH: process.env.PATH, NO_COLOR: '1' } };
  const { stdout, stderr } = await promisify(execFile)(
    process.execPath,
    [path.join(ROOT, file!), ...args],
    options,
  ).catch((error) => error);
  return `${stdout}${stderr}`;
}

/** A visitor who is logged in. */
export async function userOf(root: string) {
  class Login extends Controller {
    async actionIndex() {
      await this.user.login({ id: 1 } as never);
      return 'In';
    }
  }
  const { app } = await openSite(root, {
    logger: false,
    user: { findIdentity: () => ({ id: 1 }) as never },
    controllerMap: { in: Login },
  });
  const visitor = await testApp(app);
  onTestFinished(() => visitor.close());
  await visitor.get('/in');
  return visitor;
}
