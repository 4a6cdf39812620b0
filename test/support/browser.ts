import { existsSync } from 'node:fs';
import path from 'node:path';
import { chromium } from 'playwright-core';
import { describe } from 'vitest';

/** The first of these programs that is on the PATH. */
export function findProgram(...names: string[]) {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  return names.flatMap((name) => folders.map((folder) => path.join(folder, name))).find((file) => existsSync(file));
}

/** A suite that needs a program. Without it the suite is skipped, and says so; with REQUIRE_ALL_TESTS set it fails. */
export function describeWith(program: string, found: string | undefined) {
  if (found !== undefined) return describe;
  if (process.env.REQUIRE_ALL_TESTS) throw new Error(`${program} is not installed, and no test may be skipped.`);
  console.warn(`${program} is not installed, so the tests that need it are skipped.`);
  return describe.skip;
}

const executablePath = process.env.CHROMIUM ?? findProgram('chromium', 'chromium-browser', 'google-chrome');

export const describeInBrowser = describeWith('Chromium', executablePath);

export function launchBrowser() {
  const args = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];
  return chromium.launch({ executablePath, args });
}
