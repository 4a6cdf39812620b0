import { createRequire } from 'node:module';
import path from 'node:path';
import type { Jiti } from 'jiti';
import type * as JitiModule from 'jiti';
import { codeEncodingError, readWithImports } from './code-file.js';
import { causedBy, errors } from './errors.js';
import { importAliases } from './import-aliases.js';
import { findTsconfig } from './tsconfig.js';

const entries: Record<string, unknown> = {};
/** By the `tsconfig.json` whose paths each knows. They share Node's cache, so a module is still evaluated once. */
const loaders = new Map<string | undefined, Jiti>();
let queue: Promise<unknown> = Promise.resolve();

/**
 * Gives a site's modules this very copy of one of Mullion's entries. Without it they could load a second copy, whose
 * classes would fail every `instanceof`.
 */
export function shareEntry(specifier: string, entry: unknown): void {
  entries[specifier] = entry;
}

function loader(file: string): Jiti {
  const tsconfig = findTsconfig(path.dirname(file));
  let jiti = loaders.get(tsconfig);
  if (jiti === undefined) {
    // Loaded on first use: a site with no classes never pays for it.
    const { createJiti } = createRequire(import.meta.url)('jiti') as typeof JitiModule;
    const alias = tsconfig === undefined ? {} : importAliases(tsconfig);
    const options = { virtualModules: entries, interopDefault: false, sourceMaps: true };
    jiti = createJiti(import.meta.url, Object.keys(alias).length > 0 ? { ...options, alias } : options);
    loaders.set(tsconfig, jiti);
  }
  return jiti;
}

/** Imports one of a site's `.ts`, `.js` or `.mjs` files. */
export function loadModule(file: string): Promise<Record<string, unknown>> {
  // One at a time, or a module that two of them share is evaluated twice.
  const loaded = queue.then(() => loader(file).import<Record<string, unknown>>(file));
  queue = loaded.catch(() => undefined);
  return loaded.catch((error: unknown) => {
    throw loadFailure(file, error);
  });
}

/** As `loadModule`, for a module without top-level `await`. */
export function loadModuleSync(file: string): Record<string, unknown> {
  try {
    return loader(file)(file) as Record<string, unknown>;
  } catch (error) {
    throw loadFailure(file, error);
  }
}

function loadFailure(file: string, error: unknown): Error {
  const problem = error instanceof Error ? error.message : String(error);
  // A parser's complaint about a stray character says nothing of the encoding that caused it.
  const misread = [...readWithImports(file)].flatMap(([name, bytes]) => codeEncodingError(bytes, name)?.message ?? []);
  return causedBy(errors.MULLION_LOAD_FAILED(file, [...misread, problem].join('\n')), error);
}
