import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { loadSettingsFile } from '../../../server/application/startup/extensions.js';
import type { Config } from '../../../server/fastify/config.js';
import type { ParseOptions } from '../../../view/compiler/syntax/parse.js';
import { isTemplate as hasOwnEnding } from '../../../view/files/view-endings.js';
import { loadEnvFile } from '../../cli/env-file.js';

export interface SiteRoot {
  root: string;
  /** False for a template that stands alone, whose `root` is only its folder. */
  isSite: boolean;
}

/** What formatting needs of a site's configuration. */
export interface SiteSettings extends SiteRoot, ParseOptions {
  viewExt?: string;
  hasExtensions: boolean;
}

const CONFIG_FILES = ['mullion.config.ts', 'mullion.config.js', 'mullion.config.mjs'];
const SITE_FOLDERS = ['views', 'widgets', 'themes', 'modules'];

const NAMES_OPTION = /\b(?:autoTrim|viewExt)\b|\btags\b(?!['"]?\s*:\s*\[\s*['"]\w)/;
const SPELLS_OUT_OPTIONS = /^(?![^]*\.\.\.)[^]*\bexport\s+default\s*(?:defineConfig\(\s*)?\{/;

/** The site that a folder is in. */
export function findRoot(start: string): SiteRoot {
  let byName: string | undefined;
  for (let folder = start; folder !== path.dirname(folder); folder = path.dirname(folder)) {
    if ([...CONFIG_FILES, 'package.json'].some((name) => existsSync(path.join(folder, name))))
      return { root: folder, isSite: true };
    if (SITE_FOLDERS.includes(path.basename(folder))) byName = path.dirname(folder);
  }
  return { root: byName ?? start, isSite: byName !== undefined };
}

/** The configuration is code, which may need secrets or open a database. So it runs only if it may set how tags are read. */
export async function readSiteSettings(site: SiteRoot): Promise<SiteSettings> {
  const file = CONFIG_FILES.map((name) => path.join(site.root, name)).find(existsSync);
  const text = file === undefined ? '' : readFileSync(file, 'utf8');
  const plain = { ...site, hasExtensions: /\bextensions\b/.test(text) };
  if (file === undefined || (!NAMES_OPTION.test(text) && SPELLS_OUT_OPTIONS.test(text))) return plain;
  try {
    loadEnvFile(site.root);
    const config = ((await loadSettingsFile(site.root, 'mullion.config'))?.settings ?? {}) as Config;
    const { tags, autoTrim, viewExt, extensions = [] } = config;
    return { ...site, tags, autoTrim, viewExt, hasExtensions: extensions.length > 0 };
  } catch (error) {
    if (NAMES_OPTION.test(text)) throw error;
    return plain;
  }
}

export function isTemplate(file: string, { viewExt }: SiteSettings): boolean {
  return (
    hasOwnEnding(file) ||
    (viewExt !== undefined && file.endsWith(`.${viewExt}`) && /(?:^|[\\/])(?:views|widgets)[\\/]/.test(file))
  );
}
