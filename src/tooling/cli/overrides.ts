import path from 'node:path';
import { MullionError } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import { pathBelow } from '../../view/files/view-space.js';
import { openQuietly, readSettings } from '../check/load.js';
import { type Override, Overrides } from '../overrides/find-overrides.js';
import { manifestIn } from '../overrides/homes.js';
import { adviceOnForeign, explainOrphan, inspect, type Inspection } from '../overrides/inspect.js';
import { unifiedDiff } from '../overrides/line-diff.js';
import { type Outcome, Updater } from '../overrides/update.js';
import { errors } from './errors.js';
import { findSite } from './open-site.js';
import { isInSite, removeWithEmptyFolders } from './write-files.js';

interface Options {
  diff?: boolean;
  update?: boolean;
  record?: boolean;
  only?: string;
}

interface Row {
  override: Override;
  word: Inspection['status'] | Outcome['word'] | 'failed';
  original?: string;
  note?: string;
  diff?: string;
}

const NEXT_STEPS: Partial<Record<Row['word'], string>> = {
  outdated: '"mullion overrides --diff" shows what changed in each original, and "--update" merges it.',
  unrecorded: '"mullion overrides --record" starts to follow the originals that have no record, from today.',
};

/** Lists a site's overrides, and merges or records them. The exit code is 1 after a conflict or a failure. */
export async function overrides(folder: string | undefined, options: Options): Promise<number> {
  if (options.update && options.record) {
    throw errors.MULLION_BAD_USAGE('Give --update to merge, or --record to accept files as they are, but not both.');
  }
  const root = findSite(folder);
  const open = await openQuietly(root, await readSettings(root));
  try {
    const found = new Overrides(open.site);
    const rows = choose(found, options.only).map((override) => handle(found, override, options));
    rows.sort((a, b) => (a.override.file < b.override.file ? -1 : 1));
    for (const row of rows) print(found, row);
    const removed = options.update && options.only === undefined ? removeLeftovers(found) : [];
    for (const file of removed) console.log(`  ${'removed'.padEnd(10)}  ${file}, since its override is gone`);
    console.log([summary(rows), ...nextSteps(rows), ...unpublishedRecords(found, rows)].join('\n'));
    return rows.some(({ word }) => word === 'conflict' || word === 'failed') ? 1 : 0;
  } finally {
    await open.close();
  }
}

/** `only` is a file or a folder, from the site's folder or the current one. */
function choose(found: Overrides, only: string | undefined): Override[] {
  if (only === undefined) return found.all;
  const places = [path.resolve(found.catalog.site.basePath, only), path.resolve(only)];
  const chosen = found.all.filter(({ file }) => places.some((place) => pathBelow(place, file) !== undefined));
  if (chosen.length > 0) return chosen;
  const known = found.all.map(({ file }) => found.show(file));
  throw errors.MULLION_BAD_USAGE(`There is no override at "${only}".${suggest(only, known)}`);
}

/** One override's failure does not keep the others from their turn. */
function handle(found: Overrides, override: Override, { diff, update, record, only }: Options): Row {
  try {
    const before = inspect(found, override);
    const updater = override.isOwn ? new Updater(found, override) : undefined;
    const outcome = update ? updater?.update() : record ? updater?.record(only !== undefined) : undefined;
    return {
      override,
      original: before.now && found.show(before.now.file),
      ...(outcome ?? { word: before.status, note: noteOn(found, before) }),
      diff: diff ? diffOf(found, before) : undefined,
    };
  } catch (error) {
    if (error instanceof MullionError) return { override, word: 'failed', note: `${error.code}  ${error.message}` };
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    return { override, word: 'failed', note: error.message };
  }
}

function noteOn(found: Overrides, inspection: Inspection): string | undefined {
  const { override, status, record, now } = inspection;
  if (status === 'orphaned') return explainOrphan(found, inspection);
  if (status === 'outdated' && !override.isOwn) return adviceOnForeign(found, override);
  if (status === 'unrecorded' && !override.isOwn)
    return 'It is not part of this site, so only its author can record it.';
  if (status === 'outdated' && record.pending?.marked !== undefined) {
    return `A conflict waits in ${found.show(override.file)}.merge. Resolve it, and run "mullion overrides --update".`;
  }
  const between = override.hidden.slice(0, override.hidden.indexOf(now.file));
  return between.length > 0 ? `It also hides ${between.map((file) => found.show(file)).join(' and ')}.` : undefined;
}

/** The original's change; or, with no record of that, how the override differs from the original. */
function diffOf(found: Overrides, { status, override, record, now, text }: Inspection): string | undefined {
  if (now === undefined) return undefined;
  const original = found.show(now.file);
  if (status === 'outdated')
    return unifiedDiff([`${original} (as copied)`, record.text], [`${original} (now)`, now.text]);
  const differs = status === 'unrecorded' && text !== now.text;
  return differs ? unifiedDiff([original, now.text], [found.show(override.file), text]) : undefined;
}

function print(found: Overrides, { override, word, original, note, diff }: Row): void {
  const lines = [`  ${word.padEnd(10)}  ${found.show(override.file)}${original ? `  <-  ${original}` : ''}`];
  if (note !== undefined) lines.push(note.replace(/^/gm, ' '.repeat(14)));
  if (diff !== undefined) lines.push(`\n${diff}\n`);
  console[word === 'failed' ? 'error' : 'log'](lines.join('\n'));
}

/** A record that cannot be read may be a later Mullion's, and stays. */
function removeLeftovers(found: Overrides): string[] {
  const own = found.leftovers.filter(({ file, record }) => record && isInSite(found.catalog.site.basePath, file));
  for (const { file, home } of own) removeWithEmptyFolders(file, home.folder);
  return own.map(({ file }) => found.show(file));
}

function summary(rows: Row[]): string {
  if (rows.length === 0) return 'No view overrides another. "mullion override VIEW" makes an override.';
  const words = rows.map(({ word }) => word);
  const counts = [...new Set(words)].sort().map((word) => `${words.filter((each) => each === word).length} ${word}`);
  return `\n${rows.length} ${rows.length === 1 ? 'override' : 'overrides'}: ${counts.join(', ')}.`;
}

function nextSteps(rows: Row[]): string[] {
  return [...new Set(rows.flatMap(({ word, override }) => (override.isOwn && NEXT_STEPS[word]) || []))];
}

/** A package whose `files` leave out the records cannot tell the sites that install it of a change. */
function unpublishedRecords(found: Overrides, rows: Row[]): string[] {
  const folders = new Set(rows.filter(({ override }) => override.isOwn).map(({ override }) => override.home.folder));
  return [...folders].flatMap((folder) => {
    const { files } = manifestIn(folder);
    if (!Array.isArray(files) || files.some((entry) => /^\.?\/?(?:\.mullion|\*|\.?$)/.test(String(entry)))) return [];
    return `Add ".mullion" to "files" in ${found.show(path.join(folder, 'package.json'))}, so that the records are published.`;
  });
}
