import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as PrettierModule from 'prettier';
import { findInstalled } from '../../core/installed-package.js';
import { PACKAGE_ROOT } from '../../core/package.js';
import { errors } from './errors.js';

export type Prettier = typeof PrettierModule;

const require = createRequire(import.meta.url);

/** The Prettier that is installed nearest to a file, or else the one that Mullion's folder has. */
export async function loadPrettier(file: string, ownFolder = PACKAGE_ROOT): Promise<Prettier> {
  const name = 'prettier/package.json';
  const manifest = findInstalled(name, path.dirname(file)) ?? findInstalled(name, ownFolder);
  if (manifest === undefined) throw errors.MULLION_NEEDS_PRETTIER('which is not installed');
  const { version } = require(manifest) as { version: string };
  if (Number.parseInt(version) < 3) throw errors.MULLION_NEEDS_PRETTIER(`and cannot use version ${version}`);
  return (await import(new URL('index.mjs', pathToFileURL(manifest)).href)) as Prettier;
}
