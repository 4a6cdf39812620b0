import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { inTurns, type Result } from './measure.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const FINISH = `await server.listen({ port: 0 });
const { statusCode, body } = await server.inject('/');
process.exit(statusCode === 200 && body.includes('<table>') ? 0 : 1);`;

const FILES: Record<string, string> = {
  'package.json': '{ "type": "module" }',
  'mullion.js': `import { createApp } from 'mullion';\nconst server = await createApp();\n${FINISH}`,
  'fastify.js': `import view from '@fastify/view'; import { Eta } from 'eta'; import Fastify from 'fastify';
const server = Fastify();
await server.register(view, { engine: { eta: new Eta() }, templates: 'views', production: true });
server.get('/', (_, reply) => reply.view('site/0.eta', { products: [] }));\n${FINISH}`,
  'controllers/SiteController.ts': `import { Controller } from 'mullion';
export default class SiteController extends Controller { actionIndex(): unknown { return this.render('0', { products: [] }); } }`,
};

/** From starting a process to its first page, on a site of 500 views and a TypeScript controller. */
export default async function (): Promise<Result[]> {
  const site = mkdtempSync(path.join(tmpdir(), 'mullion-'));
  const view = readFileSync(new URL('engines/eta/table.eta', import.meta.url), 'utf8').replace(/^.*\n/, '');
  const views = Array.from({ length: 500 }, (_, index): [string, string] => [
    `views/site/${index}.eta`,
    `${view}<!-- ${index} -->`,
  ]);
  for (const [name, content] of [...Object.entries(FILES), ...views]) {
    mkdirSync(path.dirname(path.join(site, name)), { recursive: true });
    writeFileSync(path.join(site, name), content);
  }
  mkdirSync(path.join(site, 'node_modules'));
  symlinkSync(ROOT, path.join(site, 'node_modules/mullion'));
  for (const name of ['fastify', '@fastify', 'eta'])
    symlinkSync(path.join(ROOT, 'node_modules', name), path.join(site, 'node_modules', name));

  const start = (script: string) => (): Promise<number> => {
    const begun = performance.now();
    execFileSync(process.execPath, [script], { cwd: site, stdio: 'inherit' });
    return Promise.resolve(performance.now() - begun);
  };
  const times = await inTurns({ mullion: start('mullion.js'), fastify: start('fastify.js') });
  rmSync(site, { recursive: true });
  return [
    { name: 'time to the first page over Fastify with @fastify/view', ratio: times.mullion / times.fastify, atMost: 2 },
  ];
}
