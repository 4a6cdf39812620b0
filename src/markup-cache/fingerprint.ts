import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { walkFiles } from '../core/folders.js';
import { PACKAGE_ROOT } from '../core/package.js';
import type { Engine } from '../view/engine.js';
import type { Catalog } from '../view/files/catalog.js';

const SOURCE = /\.(?:[cm]?[jt]s|json)$/;

/** One hash of all that decides a site's markup, so that an edit or a deploy never meets what was cached before it. */
export class Fingerprint {
  private fixed: string | undefined;
  private readonly inDebug = new WeakMap<Catalog, string>();
  private defined = '';

  constructor(
    private readonly engine: Engine,
    /** The folders of widgets and messages, which are filled in as the site loads. */
    private readonly folders: string[],
    private readonly settings: unknown,
  ) {}

  /** Reads the files now: later, a deploy may have put the next release's in their place. */
  fix(): void {
    if (this.engine.debug) return;
    const { templates, catalog } = this.engine;
    const hash = createHash('sha256').update(describe(this.settings));
    const add = (name: string, content: string | Buffer | number): void =>
      void hash.update(`\0${name}\0`).update(typeof content === 'number' ? String(content) : content);
    add('mullion', readFileSync(path.join(PACKAGE_ROOT, 'package.json')));
    // No absolute path counts, since two instances may be installed in different folders.
    for (const { source, content } of templates.loaded())
      add(path.isAbsolute(source.shownAs) ? path.basename(source.file) : source.shownAs, content);
    const addSources = (folder: string): void => {
      add(path.basename(folder), '');
      for (const file of walkFiles(folder, catalog.disk.list)) {
        if (SOURCE.test(file)) add(file, readFileSync(path.join(folder, file)));
        // Whether it exists decides whether a widget without a class links to it.
        else if (file.endsWith('.css')) add(file, '');
      }
    };
    for (const { name, folder, settings, pageSettings } of catalog.themes.inUse()) {
      add(name, JSON.stringify([settings.values, pageSettings]));
      for (const part of ['widgets', 'messages']) addSources(path.join(folder, part));
    }
    this.folders.forEach(addSources);
    for (const file of this.engine.site.bundles.classFiles) add(path.basename(file), readFileSync(file));
    const build = this.engine.site.vite?.build;
    if (build !== undefined) add('vite', build.digest);
    this.fixed = hash.digest('hex').slice(0, 16);
  }

  /** Takes in a template that was registered by name. */
  define(name: string, source: string): void {
    this.defined = createHash('sha256').update(`${this.defined}\0${name}\0${source}`).digest('hex').slice(0, 16);
  }

  of(catalog: Catalog): string {
    if (this.fixed !== undefined) return this.fixed + this.defined;
    if (!this.inDebug.has(catalog)) this.inDebug.set(catalog, this.stamp(catalog));
    return this.inDebug.get(catalog) + this.defined;
  }

  /** In debug, the times of the files, and the process: its classes may be older or newer than another's. */
  private stamp({ themes, roots, disk, site, templates }: Catalog): string {
    const themeFolders = themes.names().flatMap((name) => themes.get(name).folders);
    const views = roots.modules.flatMap(({ views, layouts }) => [...views.directories, ...layouts.space.places]);
    const folders = new Set([...themeFolders, ...views, ...this.folders, path.join(site.basePath, 'public')]);
    const files = [...folders].flatMap((folder) =>
      [...walkFiles(folder, disk.list)].map((file) => path.join(folder, file)),
    );
    const all = new Set([...files, ...[...templates.loaded()].map(({ source }) => source.file)]);
    const hash = createHash('sha256').update(`${process.pid}${performance.timeOrigin}${site.vite?.build?.digest}`);
    for (const file of all) {
      const { mtimeMs, size } = statSync(file, { throwIfNoEntry: false }) ?? {};
      hash.update(`${file}\0${mtimeMs}\0${size}`);
    }
    return hash.digest('hex').slice(0, 16);
  }
}

/** Settings as text: functions by their source, and instances, which may hold anything, by their class alone. */
function describe(settings: unknown, holders: unknown[] = []): string {
  if (typeof settings !== 'object' || settings === null || settings instanceof RegExp) return String(settings);
  if (holders.includes(settings)) return '';
  if (!Array.isArray(settings) && Object.getPrototypeOf(settings) !== Object.prototype)
    return settings.constructor?.name;
  return `{${Object.entries(settings)
    .map(([key, value]) => `${key}:${describe(value, [...holders, settings])}`)
    .join()}}`;
}
