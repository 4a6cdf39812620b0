// Installs the package in empty folders, from a tarball and from a git URL, and serves a small site from each.
import { match, strictEqual } from 'node:assert';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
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

function run(folder: string, command: string, ...args: string[]): string {
  return execFileSync(command, args, { cwd: folder, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
}

async function checkSite(site: string, source: string): Promise<void> {
  for (const [name, content] of Object.entries(SITE)) {
    mkdirSync(path.dirname(path.join(site, name)), { recursive: true });
    writeFileSync(path.join(site, name), content);
  }
  run(site, 'npm', 'install', '--no-audit', '--no-fund', '--loglevel=error', source, '@types/node@20');

  // The declarations must hold together without the optional packages, and without the members that they leave out.
  const strict = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2023', '--types', 'node'];
  const tsc = path.join(ROOT, 'node_modules/typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, ...strict, 'entries.ts', 'controllers/SiteController.ts', 'widgets/Card.ts'], {
    cwd: site,
    stdio: 'inherit',
  });

  const server = spawn(process.execPath, ['node_modules/.bin/mullion', 'start', '--port', '0'], {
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

const scratch = mkdtempSync(path.join(tmpdir(), 'mullion-'));
try {
  const tarball = run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', scratch).trim().split('\n').at(-1)!;
  await checkSite(path.join(scratch, 'packed'), path.join(scratch, tarball));
  await checkSite(
    path.join(scratch, 'cloned'),
    `git+${pathToFileURL(path.resolve(ROOT)).href}#${run(ROOT, 'git', 'rev-parse', 'HEAD').trim()}`,
  );
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
