import path from 'node:path';
import { SiteReader } from './read-site.js';
import { findRoot, readSiteSettings, type SiteSettings } from './settings.js';
import type { SiteEdges } from './site-edges.js';
import type { Surroundings } from './surroundings.js';

export interface Site {
  settings: SiteSettings;
  surroundings: Surroundings;
  edges: SiteEdges;
}

/** Reads each site once, for as long as this object is kept. */
export class Sites {
  private readonly byFolder = new Map<string, Promise<SiteSettings>>();
  private readonly byRoot = new Map<string, Promise<SiteSettings>>();
  private readonly read = new Map<SiteSettings, Site>();

  /** Those of the site that a file is in. */
  settingsOf(file: string): Promise<SiteSettings> {
    const folder = path.dirname(file);
    return remembered(this.byFolder, folder, () => {
      const root = findRoot(folder);
      return remembered(this.byRoot, JSON.stringify(root), () => readSiteSettings(root));
    });
  }

  async of(file: string): Promise<Site> {
    const settings = await this.settingsOf(file);
    return remembered(this.read, settings, () => {
      const { surroundings, edges } = new SiteReader(settings);
      return { settings, surroundings, edges };
    });
  }
}

function remembered<Key, Value>(known: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!known.has(key)) known.set(key, make());
  return known.get(key)!;
}
