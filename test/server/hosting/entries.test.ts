// The built package, as an application in CommonJS meets it.
import { execFile } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { PACKAGE_ROOT } from '../../../src/core/package.js';
import { makeSite } from '../../support/site.js';

function application(files: Record<string, string>) {
  const cwd = makeSite(files);
  mkdirSync(path.join(cwd, 'node_modules'));
  symlinkSync(PACKAGE_ROOT, path.join(cwd, 'node_modules/mullion'));
  symlinkSync(path.join(PACKAGE_ROOT, 'node_modules/express'), path.join(cwd, 'node_modules/express'));
  return (...args: string[]) => promisify(execFile)(process.execPath, args, { cwd }).catch((failure) => failure);
}

it('is callable from CommonJS, and neither host loads Fastify', async () => {
  const run = application({
    'views/page.eta': "<% widget('Card') %>",
    'widgets/Card.ts': "import { Widget } from 'mullion/view'; export default class Card extends Widget {}",
    'widgets/views/card.eta': 'card',
    'app.cjs': `const mullion = require('mullion/express');
      require('express')().use(mullion(), mullion.errorPages()).render('page', async (error, html) => {
        await import('mullion/hono');
        const fastify = Object.keys(require.cache).filter((file) => /node_modules.@?fastify/.test(file));
        console.log(JSON.stringify([error, html, mullion.default === mullion, fastify]));
      });`,
  });
  expect(await run('app.cjs')).toEqual({ stdout: '[null,"card",true,[]]\n', stderr: '' });
});

it("lets mullion check read an application's views, and not its controllers", { timeout: 120_000 }, async () => {
  const run = application({
    'src/app.js': "const mullion = require('mullion/express');",
    'mullion.config.mjs': "export default { viewPath: 'src/views' };",
    'controllers/UserController.js': "console.log('This must not run.');",
    'modules/shop/controllers/CartController.js': 'throw new Error();',
    'src/views/page.eta': "<%= title %><%= $url('post/view') %><% widget('Meun') %>",
  });
  const { complete, findings } = JSON.parse(
    (await run(path.join(PACKAGE_ROOT, 'dist/cli.js'), 'check', '--json')).stdout,
  );
  expect([complete, findings]).toMatchObject([true, [{ code: 'MULLION_UNKNOWN_WIDGET', file: 'src/views/page.eta' }]]);
});
