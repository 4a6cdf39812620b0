import { MullionError } from '../../core/errors.js';
import { isWholePage } from '../dev/gallery/render-exhibit.js';
import { unifiedDiff } from '../overrides/line-diff.js';
import type { Auditor } from './accessibility.js';
import { type Case, describeCase } from './cases.js';
import { Progress } from './progress.js';
import type { SnapshotFolder } from './snapshot-folder.js';
import { type Stage, STAGE_PATH } from './stage.js';

export type Verdict = 'passed' | 'failed' | 'missing' | 'written' | 'skipped' | 'inaccessible';

export interface RunSetup {
  stage: Stage;
  folder: SnapshotFolder;
  update: boolean;
  /** With the address that the site listens on. */
  audit?: { auditor: Auditor; origin: string };
}

/** Tests cases one after another, and prints what is wrong as it is found. */
export class TestRun {
  readonly counts = new Map<Verdict, number>();
  readonly progress: Progress;
  /** One change shows under every theme and language, and is printed in full for the first alone. */
  private readonly printed = new Map<string, string>();
  /** The problems of each page that axe has seen, by its markup. */
  private readonly audited = new Map<string, string[]>();

  constructor(
    private readonly setup: RunSetup,
    total: number,
  ) {
    this.progress = new Progress(total);
  }

  async test(subject: Case, name: string): Promise<void> {
    const label = describeCase(subject);
    this.progress.start(label);
    let stored: string | undefined;
    let markup: string | undefined;
    try {
      stored = this.setup.folder.read(name);
      markup = await this.setup.stage.snapshot(subject);
      this.compare(label, name, stored, markup);
      await this.audit(label, subject);
    } catch (error) {
      const { example } = subject;
      const isExcused = example?.isGuess && stored === undefined && markup === undefined && !isLater(error);
      if (isExcused) this.skip(subject.subject, error);
      else this.fail(label, error);
    }
  }

  fail(label: string, error: unknown): void {
    this.report('failed', label, explain(error));
  }

  private compare(label: string, name: string, stored: string | undefined, markup: string): void {
    const { folder, update } = this.setup;
    if (stored === markup) return this.count('passed');
    if (update) {
      folder.write(name, markup);
      if (stored !== undefined) this.progress.print(`  updated  ${folder.show(name)}`);
      return this.count('written');
    }
    if (stored === undefined) {
      this.progress.print(`MISSING  ${label}: ${folder.show(name)}`);
      return this.count('missing');
    }
    const diff = unifiedDiff(['snapshot', tagsApart(stored)], ['now', tagsApart(markup)]);
    const exact = diff.includes('\n@@') ? diff : unifiedDiff(['snapshot', stored], ['now', markup]);
    this.report('failed', `${label}: ${folder.show(name)}`, exact, label);
  }

  private async audit(label: string, subject: Case): Promise<void> {
    const { audit, stage } = this.setup;
    if (audit === undefined) return;
    const markup = await stage.render(subject, true);
    const isPage = subject.example === undefined && isWholePage(subject.subject);
    const problems = this.audited.get(markup) ?? (await audit.auditor.audit(audit.origin + STAGE_PATH, isPage));
    this.audited.set(markup, problems);
    if (problems.length > 0) this.report('inaccessible', label, problems.join('\n'));
  }

  private skip(widget: string, error: unknown): void {
    this.count('skipped');
    if (this.printed.has(widget)) return;
    this.printed.set(widget, widget);
    const advice = `It has no examples, and does not render with its defaults. Write them in ${widget.replace(/.*[:/]/, '')}.examples.ts.`;
    this.progress.print(`SKIPPED  ${widget}\n${indent(`${advice}\n${explain(error)}`)}\n`);
  }

  private report(verdict: Verdict, heading: string, details: string, label = heading): void {
    this.count(verdict);
    const earlier = this.printed.get(details);
    if (earlier === undefined) this.printed.set(details, label);
    this.progress.print(`${verdict.toUpperCase()}  ${heading}\n${indent(earlier ? `As for ${earlier}.` : details)}\n`);
  }

  private count(verdict: Verdict): void {
    this.counts.set(verdict, (this.counts.get(verdict) ?? 0) + 1);
  }
}

/** Breaks long lines between their tags, so that a diff points at the element that changed. */
function tagsApart(markup: string): string {
  return markup.replace(/^.{100,}$/gm, (line) => line.replace(/>(?=<[^/])/g, '>\n'));
}

function isLater(error: unknown): boolean {
  return error instanceof MullionError && error.code === 'MULLION_LATER_SNAPSHOT';
}

function explain(error: unknown): string {
  if (!(error instanceof MullionError)) return (error instanceof Error && error.stack) || String(error);
  return error.message.startsWith(error.code) ? error.message : `${error.code}  ${error.message}`;
}

function indent(text: string): string {
  return text.replace(/^(?=.)/gm, '  ');
}
