import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { toPath } from '../../core/aliases.js';
import type { Site } from '../../server/application/site.js';
import { type LoadedExtension, loadExtension, loadSettingsFile } from '../../server/application/startup/extensions.js';
import type { Config } from '../../server/fastify/config.js';
import { loadEnvFile } from '../cli/env-file.js';
import { openSite } from '../cli/open-site.js';
import { configureAsPackage } from '../cli/package-folder.js';

export interface Settings {
  config: Config;
  configFile: string | undefined;
  basePath: string;
}

export interface OpenSite extends Settings {
  site: Site;
  extensionPaths: string[];
  close(): Promise<void>;
}

export async function readSettings(folder: string): Promise<Settings> {
  loadEnvFile(folder);
  const found = await loadSettingsFile(folder, 'mullion.config');
  const config = await configureAsPackage(folder, found?.settings ?? {});
  return { config, configFile: found?.file, basePath: toPath(config.basePath ?? '.', folder) };
}

/** Loads a site without starting it: nothing is bootstrapped or logged, and its `runtime/` is left alone. */
export async function openQuietly(folder: string, settings: Settings, scratch = tmpdir()): Promise<OpenSite> {
  const { config, basePath } = settings;
  const extensions: Partial<LoadedExtension>[] = [];
  for (const extension of Array.isArray(config.extensions) ? config.extensions : []) {
    const loaded = Object.entries(await loadExtension(extension, basePath));
    extensions.push(Object.fromEntries(loaded.filter(([key]) => key !== 'bootstrap' && key !== 'themes')));
  }
  const runtimePath = mkdtempSync(path.join(scratch, 'mullion-check-'));
  const clean = (): void => rmSync(runtimePath, { recursive: true, force: true });
  try {
    // In debug, a site needs none of the secrets that production does.
    const { app, site } = await openSite(folder, {
      debug: true,
      logger: false,
      bootstrap: [],
      extensions,
      runtimePath,
    });
    const extensionPaths = extensions.flatMap((extension) => extension.basePath ?? []);
    return { ...settings, site, extensionPaths, close: () => app.close().finally(clean) };
  } catch (error) {
    clean();
    throw error;
  }
}
