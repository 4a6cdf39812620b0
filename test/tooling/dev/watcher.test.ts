import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { createServer } from '../../../src/server/fastify/create-app.js';
import { sourcesOf } from '../../../src/tooling/dev/sources.js';
import { Watcher } from '../../../src/tooling/dev/supervisor/watcher.js';
import { makeSite } from '../../support/site.js';

test('a folder that an option has moved is judged as the usual one is, even outside the site', async () => {
  const root = makeSite({ 'site/skins/night/theme.json': '{}', 'kit/Card.eta': '' });
  const basePath = path.join(root, 'site');
  const { app, site } = await createServer({ basePath, debug: true, widgetPath: '../kit', themePath: 'skins' });
  const changes: string[] = [];
  const watcher = new Watcher(basePath, (change) => changes.push(change));
  onTestFinished(() => Promise.all([watcher.close(), app.close()]).then(() => undefined));
  watcher.add(sourcesOf(site));
  for (const file of ['kit/Badge.eta', 'site/skins/night/logo.png']) watcher.notice(path.join(root, file), false);
  expect(changes).toEqual(['restart', 'reload']);
});
