import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { median, type Result } from './measure.js';

const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));

/** Each page links to the home page, to its neighbours and to ten children, so most links are to pages that are known. */
const FILES = {
  'mullion.config.ts': `export default { theme: 'basic', urlManager: { rules: { 'posts/<id:\\\\d+>': 'site/index', '': 'site/index' } } };`,
  'controllers/SiteController.ts': `import { Controller } from 'mullion';
    export default class extends Controller {
      actionIndex(params) {
        const id = params.int('id', 0);
        const near = [id - 1, id + 1, ...Array.from({ length: 10 }, (_, index) => id * 10 + index + 1)];
        return this.render('index', { id, links: near.filter((other) => other > 0 && other < Number(process.env.PAGES)) });
      }
    }`,
  'views/layouts/main.eta':
    '<!doctype html><html><head><title>Posts</title></head><body><a href="/">Home</a><%= $content %></body></html>',
  'views/site/index.eta': `<h1>Post <%= id %></h1><p><%= 'Some words. '.repeat(200) %></p>
    <% for (const id of links) { %><a href="<%= $url('index', { id }) %>"><%= id %></a><% } %>`,
};

/** Throws if the build fails. */
function time(site: string, pages: number): number {
  rmSync(path.join(site, 'dist'), { recursive: true, force: true });
  const start = performance.now();
  const said = execFileSync(process.execPath, [CLI, 'build', site], {
    encoding: 'utf8',
    env: { ...process.env, PAGES: String(pages) },
  });
  // One more is the page of error 404.
  if (!said.includes(`Wrote ${pages + 1} pages`)) throw new Error(said);
  return performance.now() - start;
}

export default function (): Result[] {
  const site = mkdtempSync(path.join(tmpdir(), 'mullion-bench-'));
  try {
    for (const [name, text] of Object.entries(FILES)) {
      mkdirSync(path.dirname(path.join(site, name)), { recursive: true });
      writeFileSync(path.join(site, name), text);
    }
    const [few, many]: [number[], number[]] = [[], []];
    for (let turn = 0; turn < 3; turn++) {
      few.push(time(site, 1_000));
      many.push(time(site, 10_000));
    }
    if (process.env.BENCH_TIMES) console.error({ few, many });
    return [{ name: 'time to build 10,000 pages over 1,000', ratio: median(many) / median(few), atMost: 12 }];
  } finally {
    rmSync(site, { recursive: true, force: true });
  }
}
