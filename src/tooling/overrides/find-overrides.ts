import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { orNothing } from '../../core/attempt.js';
import { walkFiles } from '../../core/folders.js';
import { decodeText } from '../../core/text-file.js';
import { systemViewsFor } from '../../renderer/renderer.js';
import type { Site } from '../../server/application/site.js';
import type { Catalog } from '../../view/files/catalog.js';
import { isMullions } from '../../view/files/view-roots.js';
import { languagesOf, type Listed, listTemplates } from '../check/names/trees.js';
import { isInSite } from '../cli/write-files.js';
import { type Home, Homes, ownerOf } from './homes.js';
import { mostAlike } from './most-alike.js';
import { type Copy, type OverrideRecord, readRecord, recordFileOf, RECORDS } from './record.js';

/** A view that hides another, or once did. */
export interface Override {
  file: string;
  home: Home;
  /** Whether the site may change it. One in an installed package is its author's to change. */
  isOwn: boolean;
  language: string | undefined;
  /** The views that it hides, nearest first. */
  hidden: string[];
  recordFile: string;
  /** The record that it left behind when it was moved to follow its original. */
  formerRecordFile?: string;
}

/** A record whose override is gone. */
export interface Leftover {
  file: string;
  home: Home;
  /** Undefined if it cannot be read. */
  record: OverrideRecord | undefined;
}

/** The overrides of a site, its themes and its extensions. It reads, and never writes. */
export class Overrides {
  readonly catalog: Catalog;
  readonly homes: Homes;
  /** Each comes after those that it hides, so that a change can be merged along a whole chain in one pass. */
  readonly all: Override[];
  readonly leftovers: Leftover[];
  private readonly templates: Listed[];

  constructor({ renderer }: Site) {
    const catalog = (this.catalog = renderer.engine.catalog);
    this.homes = new Homes(catalog);
    const { widgets, root } = renderer;
    const widgetHomes = [
      ...catalog.themes.inUse().map((theme) => [widgets.themeWidgets.of(theme), root] as const),
      ...catalog.roots.modules.map((module) => [widgets.widgetsOf(module).types, module] as const),
    ].flatMap(([types, module]) => Array.from(types.values(), (type) => [type, module] as const));
    this.templates = listTemplates(catalog, new Map(widgetHomes));
    this.all = this.templates
      .flatMap((listed) => this.overrideAt(listed) ?? [])
      .sort((a, b) => a.hidden.length - b.hidden.length);
    this.leftovers = this.homes
      .all()
      .flatMap((home) => this.leftoversIn(home))
      .filter((leftover) => !this.handOn(leftover));
  }

  show(file: string): string {
    return this.catalog.templates.show(file);
  }

  /** With LF line endings and no byte-order mark, so that neither counts as a change. */
  textOf(file: string): string {
    return decodeText(readFileSync(file), this.show(file));
  }

  recordIn(file: string): OverrideRecord | undefined {
    return readRecord(file, this.show(file));
  }

  /** The view that a lost original seems to have become: the one most like it, in the same site, theme or package. */
  successorOf({ original, text }: Copy, home: Home): string | undefined {
    const named = this.templates.map(({ file }) => ({ file, name: this.homes.nameOf(file, home) }));
    if (named.some(({ name }) => name === original)) return undefined;
    const copies = new Set(this.all.filter((each) => each.home === home).map(({ file }) => file));
    const candidates = named.filter(({ file, name }) => ownerOf(name) === ownerOf(original) && !copies.has(file));
    return mostAlike(text, candidates, ({ file }) => orNothing(() => this.textOf(file)) ?? '')?.file;
  }

  private overrideAt(listed: Listed): Override | undefined {
    const { file } = listed;
    const home = this.homes.of(file);
    const isOwn = isInSite(this.catalog.site.basePath, file);
    // Mullion's own themes are upgraded together with their originals.
    if (!isOwn && isMullions(file)) return undefined;
    const recordFile = recordFileOf(home.folder, file);
    const record = orNothing(() => this.recordIn(recordFile));
    const folder = record ? record.language : languagesOf([listed])[0];
    const translated = folder === undefined ? undefined : this.hiddenBy(listed, home, folder);
    const hidden = translated ?? this.hiddenBy(listed, home, undefined) ?? [];
    if (hidden.length === 0 && !existsSync(recordFile)) return undefined;
    return { file, home, isOwn, language: translated && folder, hidden, recordFile };
  }

  /** The views that come after one on its search path. Undefined if it is not on that path. */
  private hiddenBy(listed: Listed, { theme }: Home, language: string | undefined): string[] | undefined {
    const { catalog } = this;
    const { file, space, module } = listed;
    const name = language === undefined ? listed.name : listed.name.replace(/[^/]+\/(?=[^/]+$)/, '');
    const searchPath = catalog.searchPath(theme, language ?? catalog.site.sourceLanguage);
    // The page for a status also stands in for the more general ones.
    const status = Number(/^system\/error(\d{3})\.eta$/.exec(name)?.[1]);
    const tried = (status ? systemViewsFor(status) : [name]).flatMap(
      (each) => orNothing(() => searchPath.tried(`./${each}`, space.root, module))?.candidates ?? [],
    );
    const roots = tried.map(({ root }) => root);
    const existing = tried
      .sort((a, b) => roots.indexOf(a.root) - roots.indexOf(b.root))
      .filter(({ root, file, isOutranked }) => !isOutranked && catalog.disk.has(root, file));
    const files = [...new Set(existing.map(({ root, file }) => path.join(root, file)))];
    return files.includes(file) ? files.slice(files.indexOf(file) + 1) : undefined;
  }

  private leftoversIn(home: Home): Leftover[] {
    const folder = path.join(home.folder, RECORDS);
    return [...walkFiles(folder)]
      .filter((name) => /\.(?:eta|ejs)\.json$/.test(name) && !existsSync(path.join(home.folder, name.slice(0, -5))))
      .map((name) => path.join(folder, name))
      .map((file) => ({ file, home, record: orNothing(() => this.recordIn(file)) }));
  }

  /** Gives a record to the override that has followed its original to a new name, if there is one. */
  private handOn({ file, home, record }: Leftover): boolean {
    const successor = record && this.successorOf(record, home);
    const heir = this.all.find((each) => {
      const hasRecord = each.formerRecordFile !== undefined || existsSync(each.recordFile);
      return each.home === home && each.language === record?.language && each.hidden.includes(successor!) && !hasRecord;
    });
    if (heir !== undefined) heir.formerRecordFile = file;
    return heir !== undefined;
  }
}
