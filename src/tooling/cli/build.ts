import path from 'node:path';
import { buildSite, type Built } from '../build/build.js';
import { count } from './count.js';
import { StatusLine } from './status-line.js';

const NOUNS = { page: 'page', file: 'rendered file', redirect: 'redirect', asset: 'asset', public: 'public file' };

/** A log gets a line of progress for each so many URLs. */
const LOGGED_EVERY = 500;

/** Writes a site as static files. The exit code is 1 if a link is broken, or a page failed or has no file. */
export async function build(folder: string | undefined, options: { out?: string; assets?: boolean }): Promise<number> {
  const start = performance.now();
  process.env.NODE_ENV ??= 'production';
  const line = new StatusLine();
  const said = new Set<string>();
  const built = await buildSite(folder, {
    out: options.out,
    onlyAssets: options.assets === true,
    onProgress(done, total, url) {
      if (line.show(`[${done}/${total}] ${url}`)) return;
      if (done === 1 || done % LOGGED_EVERY === 0) console.log(`[${done}/${total}]`);
    },
    warn(message) {
      line.clear();
      if (!said.has(message)) console.warn(message);
      said.add(message);
    },
  }).finally(() => line.clear());

  const { errors, warnings } = built.report;
  for (const { code, message } of warnings) console.warn(`\nwarning ${code}\n${message}`);
  for (const { code, message } of errors) console.error(`\nerror ${code}\n${message}`);
  console.log(`\n${summary(built, (performance.now() - start) / 1000)}`);
  if (errors.length + warnings.length > 0)
    console.log(`${count(errors.length, 'error')} and ${count(warnings.length, 'warning')}.`);
  return errors.length > 0 ? 1 : 0;
}

function summary({ out, files, removed }: Built, seconds: number): string {
  const counts = Object.entries(NOUNS).flatMap(([kind, noun]) => {
    const { length } = files.filter((file) => file.kind === kind);
    return length === 0 ? [] : count(length, noun);
  });
  const wrote = new Intl.ListFormat('en-GB').format(counts) || 'nothing';
  const stale = removed === 0 ? '' : ` Removed ${count(removed, 'stale file')}.`;
  const shown = path.relative('.', out);
  return `Wrote ${wrote} to ${shown.startsWith('..') || shown === '' ? out : shown} in ${seconds.toFixed(1)} s.${stale}`;
}
