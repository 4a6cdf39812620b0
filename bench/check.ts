import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { median, type Result } from './measure.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const CONTROLLERS = 50;
const VIEWS = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h', 'i'];

const PARAM = `<% /** @param {import('../../models/Post.js').Post} post */ %>\n`;
const VIEW = `<% $page.title = post.title %>
<article id="post">
  <h1><a href="<%= $url('a', { id: post.id }) %>"><%= post.title %></a></h1>
  <% beginWidget('Card', { title: post.title }) %>
    <ul><% for (const tag of post.tags) { %><li><% include('_tag', { tag }) %></li><% } %></ul>
  <% endWidget() %>
  <% if (post.tags.length === 0) { %><p><%= $t('app', 'No tags.') %></p><% } %>
</article>
`;

/** 500 views, each reached from a controller, with a theme to check them in too. Half take their types from their callers. */
function siteFiles(): Record<string, string> {
  const files: Record<string, string> = {
    'models/Post.ts': `export class Post { id = 0; title = ''; tags: string[] = []; }`,
    'widgets/Card.ts': `import { Widget } from 'mullion'; export default class extends Widget { title = ''; }`,
    'widgets/views/card.eta': '<h2><%= title %></h2><%= $content %>',
    'themes/night/views/widgets/Card/card.eta': '<h3><%= title %></h3><%= $content %>',
  };
  const actions = VIEWS.map((name) => `action${name.toUpperCase()}() { return this.render('${name}', { post }); }`);
  for (let index = 0; index < CONTROLLERS; index++) {
    files[`controllers/C${index}Controller.ts`] =
      `import { Controller } from 'mullion'; import { Post } from '../models/Post.js'; const post = new Post();
      export default class extends Controller { ${actions.join('\n')} }`;
    const declares = index % 2 === 0;
    for (const name of VIEWS) files[`views/c${index}/${name}.eta`] = declares ? PARAM + VIEW : VIEW;
    files[`views/c${index}/_tag.eta`] =
      `${declares ? `${PARAM}<% /** @param {string} tag */ %>` : ''}<b title="<%= post.title %>"><%= tag %></b>`;
  }
  // The blog alone, against the built package, as its author would compile it.
  files['blog/tsconfig.json'] = JSON.stringify({
    extends: path.join(ROOT, 'tsconfig.json'),
    compilerOptions: { typeRoots: [path.join(ROOT, 'node_modules/@types')], paths: {} },
    include: [path.join(ROOT, 'examples/blog')],
  });
  return files;
}

/** Throws if the command finds a mistake. */
export function time(script: string, ...args: string[]): number {
  const start = performance.now();
  execFileSync(process.execPath, [path.join(ROOT, script), ...args], { encoding: 'utf8' });
  return performance.now() - start;
}

export async function withSite(measure: (site: string) => Result[] | Promise<Result[]>): Promise<Result[]> {
  const site = mkdtempSync(path.join(tmpdir(), 'mullion-bench-'));
  try {
    for (const [name, text] of Object.entries(siteFiles())) {
      mkdirSync(path.dirname(path.join(site, name)), { recursive: true });
      writeFileSync(path.join(site, name), text);
    }
    return await measure(site);
  } finally {
    rmSync(site, { recursive: true, force: true });
  }
}

export default function (): Promise<Result[]> {
  return withSite((site) => {
    const [check, tsc]: [number[], number[]] = [[], []];
    for (let turn = 0; turn < 3; turn++) {
      check.push(time('dist/cli.js', 'check', site));
      tsc.push(time('node_modules/typescript/bin/tsc', '-p', path.join(site, 'blog')));
    }
    if (process.env.BENCH_TIMES) console.error({ check, tsc });
    return [{ name: 'time to check 500 views over tsc on the blog', ratio: median(check) / median(tsc), atMost: 3 }];
  });
}
