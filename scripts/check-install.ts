// Installs the package in empty folders, from a tarball and from a git URL, and serves a small site from each. Then it
// uses the tarball beside each TypeScript and Kysely, in Express and Hono, and through `mullion new`.
import { match, strictEqual } from 'node:assert';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath, pathToFileURL } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

const SITE: Record<string, string> = {
  'package.json': '{ "type": "module", "private": true }',
  'controllers/SiteController.ts': `import { Controller, type Html, type Params } from 'mullion';
export default class SiteController extends Controller {
  actionIndex(params: Params): Html | Promise<Html> { return this.render('index', { name: params.string('name') }); }
}`,
  'widgets/Card.ts': `import { Widget } from 'mullion/view';\nexport default class Card extends Widget { title: string = ''; }`,
  'widgets/views/card.eta': '<h2><%= title %></h2>',
  'views/layouts/main.eta': '<head></head><body><%= $content %></body>',
  'views/site/index.eta':
    "<% widget('Card', { title: name }); widget('MaskedInput', { name: 'due', mask: '99/99' }) %>",
  'entries.ts': ['mullion', 'mullion/view', 'mullion/fastify', 'mullion/testing']
    .map((entry) => `import '${entry}';`)
    .join('\n'),
};

const DATABASE_SCRIPT = `import { type Generated, sql, SqliteDialect } from 'kysely';
import Sqlite from 'libsql';
import { createApp, migrate, Model, type Rules, SqlDataProvider } from 'mullion';

declare module 'mullion' {
  interface Tables { post: { id: Generated<number>; slug: string } }
}
class Post extends Model {
  id: number | null = null;
  slug = 'bb';
  override rules(): Rules<this> {
    return [['slug', 'unique', { table: 'post', where: (query, model) => query.where('id', '!=', model.id) }]];
  }
}
const app = await createApp({ db: { dialect: new SqliteDialect({ database: new Sqlite(':memory:') }) } });
const applied = await migrate(app);
await app.db.insertInto('post').values([{ slug: 'a' }, { slug: 'bb' }, { slug: 'c' }]).execute();
// @ts-expect-error -- The tables are typed.
app.db.selectFrom('post').select('missing');
const query = app.db.selectFrom('post').select(['id', 'slug as name']).orderBy('id', 'desc');
const posts = new SqlDataProvider(app.db, query, { sortBy: { size: sql\`length(slug)\` } });
const context: object = { app };
const rows = await posts.rows({ offset: 0, limit: 2, sort: [{ key: 'size', direction: 'asc' }], language: 'en' });
console.log(\`\${applied} \${await posts.count()} \${rows.map(({ name }) => name)} \${await new Post().validate(context)}\`);
await app.close();`;

const DATABASE: Record<string, string> = {
  'database.ts': DATABASE_SCRIPT,
  'migrations/1-post.ts': `import { type Kysely, sql } from 'kysely';
export const up = (db: Kysely<unknown>) => sql\`create table post (id integer primary key, slug text)\`.execute(db);`,
};

const HOSTS: Record<string, string> = {
  'package.json': SITE['package.json']!,
  'views/hello.eta': 'Hello, <%= name %>!',
  'express.cts': `import express = require('express');
import mullion = require('mullion/express');
const options: mullion.ExpressOptions = { theme: (req) => req.get('x-theme') };
const app = express().use(mullion(options), mullion.default(), mullion.errorPages());
app.render('hello', { name: 'CommonJS' }, (error, html) => console.log(error ?? html));`,
  'express.mts': `import express from 'express';
import mullion, { errorPages } from 'mullion/express';
const app = express().use(mullion());
app.get('/', (_, res) => res.render('hello', { name: 'Ada' }, { layout: false })).use(errorPages());
app.render('hello', { name: 'Express' }, (error, html) => console.log(error ?? html));`,
  'hono.mts': `import { Hono } from 'hono';
import mullion, { errorPages } from 'mullion/hono';
const app = new Hono<{ Variables: { theme: string } }>().use(mullion({ theme: (c) => c.get('theme') }));
errorPages(app.get('/', (c) => c.render('hello', { name: 'Hono' }, { layout: false })));
console.log(await (await app.request('/')).text());`,
};

const MULLION = 'node_modules/.bin/mullion';

function run(folder: string, command: string, ...args: string[]): string {
  return execFileSync(command, args, { cwd: folder, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
}

function write(site: string, files: Record<string, string>): void {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(site, name)), { recursive: true });
    writeFileSync(path.join(site, name), content);
  }
}

function install(site: string, ...args: string[]): void {
  run(site, 'npm', 'install', '--no-audit', '--no-fund', '--loglevel=error', ...args);
}

/** Compiles the site's files, and all the declarations that they reach, with the TypeScript that a folder has. */
function compile(site: string, owner: string, ...more: string[]): void {
  const strict = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2023', '--types', 'node'];
  const files = ['entries.ts', 'controllers/SiteController.ts', 'widgets/Card.ts', ...more];
  const tsc = path.join(owner, 'node_modules/typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, ...strict, ...files], { cwd: site, stdio: 'inherit' });
}

async function checkSite(site: string, source: string): Promise<void> {
  write(site, SITE);
  // With this flag, npm fails where it would warn that a package needs a later Node.
  install(site, '--engine-strict', source, '@types/node@20');

  // The declarations must hold together without the optional packages, and without the members that they leave out.
  compile(site, ROOT);

  const server = spawn(process.execPath, [MULLION, 'start', '--port', '0'], {
    cwd: site,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exit = once(server, 'exit');
  try {
    let address;
    for await (const line of createInterface(server.stdout)) if ((address = /http:\/\/[\w.:]+/.exec(line)?.[0])) break;
    const page = await (await fetch(`${address}/?name=%3Cb%3E`)).text();
    match(page, /<h2>&lt;b&gt;<\/h2>/);
    strictEqual((await fetch(address + /src="([^"]+)"/.exec(page)![1]!)).status, 200);
    match(await (await fetch(`${address}/missing`)).text(), /This page does not exist/);
  } finally {
    server.kill('SIGTERM');
  }
  strictEqual((await exit)[0], 0);
  console.log(`Installed from ${source}, and served a site.`);
}

function checkBeside(site: string, tarball: string, typescript: string, kysely: string): void {
  write(site, { ...SITE, ...DATABASE });
  install(site, tarball, '@types/node@20', 'libsql@0.5', `typescript@${typescript}`, `kysely@${kysely}`);
  compile(site, site, 'database.ts');
  strictEqual(run(site, process.execPath, 'node_modules/.bin/jiti', 'database.ts'), '1-post 3 c,a false\n');

  write(site, { 'views/site/wrong.eta': '<%= [1].lenght %>' });
  const check = (): string => {
    const { stdout, stderr } = spawnSync(process.execPath, [MULLION, 'check'], { cwd: site, encoding: 'utf8' });
    return stdout + stderr;
  };
  if (typescript === '7') {
    match(check(), /npm install --save-dev @typescript\/typescript6/);
    install(site, '--save-dev', '@typescript/typescript6');
  }
  match(check(), /wrong\.eta:1:\d+ +error MULLION_TYPE[^]*\b1 error\b/);
  console.log(`Worked beside TypeScript ${typescript} and Kysely ${kysely}.`);
}

/** Compiles and runs a program for each host, from CommonJS too. */
function checkHosts(site: string, tarball: string, express: string): void {
  write(site, HOSTS);
  install(
    site,
    '--engine-strict',
    tarball,
    '@types/node@20',
    `express@${express}`,
    `@types/express@${express}`,
    'hono@4',
  );
  const tsc = path.join(ROOT, 'node_modules/typescript/bin/tsc');
  const strict = ['--strict', '--module', 'node16', '--target', 'es2023', '--types', 'node'];
  execFileSync(process.execPath, [tsc, ...strict, 'express.cts', 'express.mts', 'hono.mts'], {
    cwd: site,
    stdio: 'inherit',
  });
  const printed = ['express.cjs', 'express.mjs', 'hono.mjs'].map((file) => run(site, process.execPath, file));
  strictEqual(printed.join(''), 'Hello, CommonJS!\nHello, Express!\nHello, Hono!\n');
  console.log(`Worked in Express ${express} and in Hono.`);
}

/** Makes a site with the package that another folder has installed. */
function checkNewSite(site: string, installed: string, ...flags: string[]): void {
  run(installed, process.execPath, MULLION, 'new', site, ...flags);
  install(site, '--engine-strict');
  // The tests render a card, and so compile its script.
  const card = readFileSync(path.join(site, 'widgets/Card.ts'), 'utf8');
  write(site, {
    'widgets/Card.ts': `${card}Object.assign(Card, { assets: { ...Card.assets, js: ['Card.client.ts'] } });\n`,
    'widgets/Card.client.ts': "document.querySelector<HTMLElement>('section')?.focus();",
  });
  run(site, process.execPath, 'node_modules/typescript/bin/tsc');
  run(site, 'npm', 'run', 'check');
  run(site, 'npm', 'test');
  console.log(`Installed a site from ${['mullion new', ...flags].join(' ')}, and ran its checks and its tests.`);
}

const scratch = mkdtempSync(path.join(tmpdir(), 'mullion-'));
try {
  const tarball = run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', scratch).trim().split('\n').at(-1)!;
  await checkSite(path.join(scratch, 'packed'), path.join(scratch, tarball));
  await checkSite(
    path.join(scratch, 'cloned'),
    `git+${pathToFileURL(path.resolve(ROOT)).href}#${run(ROOT, 'git', 'rev-parse', 'HEAD').trim()}`,
  );
  checkBeside(path.join(scratch, 'oldest'), path.join(scratch, tarball), '5.9', '0.28');
  checkBeside(path.join(scratch, 'newest'), path.join(scratch, tarball), '7', '0.29');
  for (const express of ['4', '5'])
    checkHosts(path.join(scratch, `express-${express}`), path.join(scratch, tarball), express);
  checkNewSite(path.join(scratch, 'new'), path.join(scratch, 'packed'));
  checkNewSite(path.join(scratch, 'tailwind'), path.join(scratch, 'packed'), '--tailwind');
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
