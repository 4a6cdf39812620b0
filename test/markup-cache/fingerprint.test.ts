import { expect, it } from 'vitest';
import { createServer } from '../../src/server/fastify/create-app.js';
import { controller } from '../support/app.js';
import { makeSite } from '../support/site.js';

const FILES = {
  'views/part.html': 'a',
  'pages/index.eta': 'a',
  'modules/shop/views/index.eta': 'a',
  'modules/shop/messages/de/app.json': '{}',
  'kit/messages/de/app.json': '{}',
  'themes/night/theme.json': '{ "extends": "dusk" }',
  'themes/night/widgets/Hero.eta': 'a',
  'node_modules/dusk/theme.json': '{}',
  'node_modules/dusk/messages/de/app.json': '{}',
};

async function fingerprintOf(files = {}, config = {}) {
  const basePath = makeSite({ ...FILES, ...files });
  const controllerMap = { site: controller({ viewPath: 'pages', actionIndex: () => '' }) };
  const { app, site } = await createServer({ basePath, extensions: ['./kit'], controllerMap, ...config });
  await app.close();
  return site.renderer.cache.fingerprint.of(site.renderer.engine.catalog);
}

it('is the same wherever a site is installed', async () => {
  expect(await fingerprintOf()).toBe(await fingerprintOf());
});

it.each([
  ['views/part.html', 'b'],
  ['pages/index.eta', 'b'],
  ['modules/shop/messages/de/app.json', '{ "a": "b" }'],
  ['kit/messages/de/app.json', '{ "a": "b" }'],
  ['themes/night/widgets/Hero.eta', 'b'],
  ['themes/night/widgets/Hero.css', ''],
  ['themes/night/widgets/format.js', ''],
  ['node_modules/dusk/theme.json', '{ "settings": { "a": 1 } }'],
  ['node_modules/dusk/theme.json', '{ "bundles": [{ "css": ["/a.css"] }] }'],
  ['node_modules/dusk/messages/de/app.json', '{ "a": "b" }'],
])('changes with %s', async (file, content) => {
  expect(await fingerprintOf({ [file]: content })).not.toBe(await fingerprintOf());
});

it('changes with the themeSettings option', async () => {
  expect(await fingerprintOf({}, { themeSettings: { night: { a: 1 } } })).not.toBe(await fingerprintOf());
});
