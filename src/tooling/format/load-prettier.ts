import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import type * as PrettierModule from 'prettier';
import { orNothing } from '../../core/attempt.js';
import { errors } from './errors.js';

export type Prettier = typeof PrettierModule;

/** The Prettier that is installed nearest to a file, or else the one beside Mullion. */
export async function loadPrettier(file: string, fallback: string = import.meta.url): Promise<Prettier> {
  for (const from of [file, fallback]) {
    const manifest = orNothing(() => createRequire(from).resolve('prettier/package.json'));
    if (manifest === undefined) continue;
    const { version } = createRequire(from)(manifest) as { version: string };
    if (Number.parseInt(version) < 3) throw errors.MULLION_NEEDS_PRETTIER(`and cannot use version ${version}`);
    return (await import(new URL('index.mjs', pathToFileURL(manifest)).href)) as Prettier;
  }
  throw errors.MULLION_NEEDS_PRETTIER('which is not installed');
}
