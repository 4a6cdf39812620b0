import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Editor } from '../test/support/editor.js';
import { time, withSite } from './check.js';
import { median, type Result } from './measure.js';

const EDITS = 20;

const EDITED = { 'declares its data': 'views/c0/a.eta', 'takes its types from its callers': 'views/c1/_tag.eta' };

/** From sending an edit until its finding arrives. Each edit makes a new slip, so no answer can be reused. */
async function timeEdits(editor: Editor, file: string): Promise<number> {
  const text = readFileSync(file, 'utf8');
  await editor.check(file, text);
  const times: number[] = [];
  for (let edit = 0; edit < EDITS; edit++) {
    const start = performance.now();
    const [finding] = await editor.check(file, `${text}<%= post.slip${edit} %>`);
    times.push(performance.now() - start);
    if (!JSON.stringify(finding ?? '').includes(`slip${edit}`)) throw new Error(`The slip in ${file} was not found.`);
  }
  await editor.close(file);
  return median(times);
}

export default function (): Promise<Result[]> {
  return withSite(async (site) => {
    const check = median([0, 1, 2].map(() => time('dist/cli.js', 'check', site)));
    const editor = new Editor();
    try {
      await editor.initialize(site);
      const results: Result[] = [];
      for (const [kind, name] of Object.entries(EDITED)) {
        const edit = await timeEdits(editor, path.join(site, name));
        if (process.env.BENCH_TIMES) console.error({ check, edit });
        results.push({ name: `edit over whole check, in a view that ${kind}`, ratio: edit / check, atMost: 0.1 });
      }
      return results;
    } finally {
      await editor.quit();
    }
  });
}
