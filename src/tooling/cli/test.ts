import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { suggest } from '../../core/suggest.js';
import type { Site } from '../../server/application/site.js';
import type { App } from '../../server/fastify/create-app.js';
import { Auditor } from '../snapshots/accessibility.js';
import { listCases } from '../snapshots/cases.js';
import { snapshotNames } from '../snapshots/file-names.js';
import { fixClock, rerunInEnglish, restartRandom } from '../snapshots/fixed-world.js';
import { SnapshotFolder } from '../snapshots/snapshot-folder.js';
import { Stage } from '../snapshots/stage.js';
import { TestRun, type Verdict } from '../snapshots/test-run.js';
import { errors } from './errors.js';
import { findSite, openSite } from './open-site.js';

interface Options {
  update?: boolean;
  a11y?: boolean;
  only?: string;
}

const ORDER: Verdict[] = ['passed', 'written', 'failed', 'missing', 'inaccessible', 'skipped'];

/** Compares each widget's examples and each system view with its snapshots. The exit code is 1 if any differs. */
export async function test(folder: string | undefined, options: Options): Promise<number> {
  const root = findSite(folder);
  const exitCode = rerunInEnglish();
  if (exitCode !== undefined) return exitCode;

  const auditor = options.a11y ? await Auditor.start() : undefined;
  const runtimePath = mkdtempSync(path.join(tmpdir(), 'mullion-test-'));
  try {
    fixClock();
    restartRandom();
    // In debug a site needs no secrets. It gets no sessions or cache of the real site's, and leaves none there.
    const { app, site } = await openSite(root, { debug: true, logger: false, runtimePath, store: undefined });
    return await testSite(app, site, new SnapshotFolder(root), auditor, options).finally(() => app.close());
  } finally {
    await auditor?.close();
    rmSync(runtimePath, { recursive: true, force: true });
  }
}

async function testSite(
  app: App,
  site: Site,
  folder: SnapshotFolder,
  auditor: Auditor | undefined,
  { update = false, only }: Options,
): Promise<number> {
  const { cases, failures } = await listCases(site);
  const names = snapshotNames(cases);
  const isChosen = (subject: string): boolean => only === undefined || `${subject}/`.startsWith(`${only}/`);
  const subjects = [...new Set([...cases.map(({ subject }) => subject), ...failures.keys()])];
  if (!subjects.some(isChosen)) {
    throw errors.MULLION_BAD_USAGE(`There is no widget or system view "${only}".${suggest(only!, subjects)}`);
  }

  const chosen = cases.filter(({ subject }) => isChosen(subject));
  const stage = new Stage(app, site);
  const audit = auditor && { auditor, origin: await app.listen({ host: '127.0.0.1' }) };
  const run = new TestRun({ stage, folder, update, audit }, chosen.length);
  for (const [widget, error] of failures) if (isChosen(widget)) run.fail(widget, error);
  for (const each of chosen) await run.test(each, names.get(each)!);

  // Examples that did not load still have their snapshots.
  const stale = only === undefined && failures.size === 0 ? folder.stale(new Set(names.values())) : [];
  for (const name of stale) {
    if (update) folder.remove(name);
    run.progress.print(`  ${update ? 'removed' : 'stale'}  ${folder.show(name)}`);
  }

  const has = (verdict: Verdict): boolean => run.counts.has(verdict);
  const counts = ORDER.filter(has).map((verdict) => `${run.counts.get(verdict)} ${verdict}`);
  if (stale.length > 0) counts.push(`${stale.length} ${update ? 'removed' : 'stale'}`);
  const needsUpdate = !update && (has('failed') || has('missing') || stale.length > 0);
  run.progress.print(
    `\nSnapshots: ${counts.join(', ')}.${auditor && !has('inaccessible') ? ' axe found nothing.' : ''}`,
  );
  if (needsUpdate) console.log('If the markup is as you want it, run "mullion test --update".');
  return has('failed') || has('missing') || has('inaccessible') ? 1 : 0;
}
