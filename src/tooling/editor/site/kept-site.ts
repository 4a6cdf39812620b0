import path from 'node:path';
import { MullionError } from '../../../core/errors.js';
import type { Engine } from '../../../view/engine.js';
import { Disk } from '../../../view/files/disk.js';
import {
  type Analysis,
  analyse,
  checkFolders,
  checkMarkup,
  checkViews,
  reportBroken,
  type Subject,
} from '../../check/check.js';
import { Owners } from '../../check/classes/owners.js';
import { type Finding, Findings } from '../../check/findings.js';
import { openQuietly, type OpenSite, readSettings, type Settings } from '../../check/load.js';
import { Compiler, type TypeScript } from '../../check/types/compiler.js';
import { type ViewFile, ViewFiles } from '../../check/views/view-file.js';
import { type Assignment, mayBeTemplate, type OpenFile } from '../channel.js';
import { errors } from '../errors.js';
import { Overlay } from './overlay.js';
import { openStandIn } from './stand-in.js';

/** A site that stays loaded, and is checked again whenever an open file or the disk has changed. */
export class KeptSite {
  readonly overlay = new Overlay();
  readonly engine: Engine;
  private diskVersion: number | undefined;
  private found: Finding[] | undefined;
  private analysed: Analysis | undefined;
  /** What is wrong with files and folders, which no edit changes until it is saved. */
  private onDisk: Finding[] | undefined;

  private constructor(
    readonly subject: Subject,
    /** Why the site did not load. If there are any, `subject` is only a stand-in. */
    readonly loadFindings: Finding[],
    private readonly hasSettings: boolean,
  ) {
    this.engine = subject.open.site.renderer.engine;
    this.engine.templates.read = this.overlay.read;
  }

  /** `onOpen` is called when the site's own code has run, and TypeScript is about to. */
  static async load(
    { root, scratch, stopped }: Assignment,
    ts: TypeScript | undefined,
    onOpen: () => void,
  ): Promise<KeptSite> {
    let settings: Settings | undefined;
    const keep = async (open: OpenSite, loadFindings: Finding[]): Promise<KeptSite> => {
      onOpen();
      const compiler = ts && new Compiler(ts, open.basePath, true);
      const subject = { open, root, compiler, owners: await Owners.load(open, compiler) };
      return new KeptSite(subject, loadFindings, settings !== undefined);
    };
    try {
      if (stopped !== undefined) throw errors.MULLION_SITE_STOPPED(stopped);
      settings = await readSettings(root);
      return await keep(await openQuietly(root, settings, scratch), []);
    } catch (error) {
      const basePath = settings?.basePath ?? root;
      const findings = new Findings(basePath);
      // A template that is in no site is served all the same.
      const isLone = error instanceof MullionError && error.code === 'MULLION_BAD_USAGE';
      if (!isLone) reportBroken(error, root, basePath, findings);
      const known = stopped === undefined && !isLone ? (settings ?? {}) : undefined;
      return keep(await openStandIn(root, scratch, known), findings.sorted());
    }
  }

  get basePath(): string {
    return this.subject.open.basePath;
  }

  /** Why the site did not load, in one line. */
  get failure(): string | undefined {
    return this.loadFindings.map(({ file, line, message }) => `${file}:${line}: ${message}`)[0];
  }

  /** Which calls reach which views, with the text that the open files have now. */
  get analysis(): Analysis {
    return (this.analysed ??= this.analyseWith());
  }

  update(files: OpenFile[], diskVersion: number): void {
    const isDiskNew = diskVersion !== this.diskVersion;
    this.diskVersion = diskVersion;
    if (isDiskNew) {
      this.overlay.forgetDisk();
      this.onDisk = undefined;
    }
    if (!this.overlay.update(files) && !isDiskNew) return;
    this.found = this.analysed = undefined;
    this.engine.freeze(new Disk(this.overlay.list));
  }

  /** What `mullion check` would find in one file, if all that are open were saved. */
  findingsIn(file: string): Finding[] {
    this.found ??= this.loadFindings.length > 0 ? this.checkBroken() : this.check();
    return this.found.filter((finding) => this.pathOf(finding) === file);
  }

  pathOf({ file }: Finding): string {
    return path.resolve(this.basePath, file);
  }

  /** As `analysis`, with a draft in the place of a template that may not compile. */
  analyseWith(draft?: ViewFile): Analysis {
    const findings = this.newFindings();
    return analyse(this.subject, new ViewFiles(findings, draft), findings);
  }

  private check(): Finding[] {
    const findings = this.newFindings();
    this.analysed = checkViews(this.subject, new ViewFiles(findings), findings);
    const inViews = findings.sorted();
    if (this.onDisk === undefined) {
      checkFolders(this.subject, findings);
      const known = new Set(inViews);
      this.onDisk = findings.sorted().filter((each) => !known.has(each));
    }
    return [...inViews, ...this.onDisk];
  }

  private checkBroken(): Finding[] {
    const findings = this.newFindings();
    const files = new ViewFiles(findings);
    for (const file of [...findings.focus!].filter(mayBeTemplate)) files.of(this.engine.templates.fromFile(file));
    checkMarkup(files, findings);
    // A `$` name may be one of the globals in a configuration that did not load.
    const sure = findings.sorted().filter(({ code }) => this.hasSettings || code !== 'MULLION_RESERVED_NAME');
    return [...this.loadFindings, ...sure];
  }

  private newFindings(): Findings {
    return new Findings(this.basePath, new Set(this.overlay.documents.keys()));
  }
}
