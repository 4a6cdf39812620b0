import { existsSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { generate } from '../../../src/tooling/cli/generate.js';
import { expectMarked } from './expect.js';

test("the check and the generators follow a site's own folders and formats, and what its extensions bring", async () => {
  const { root } = await expectMarked({
    'mullion.config.ts': `export default {
      widgetPath: 'parts', themePath: 'skins', systemViewPath: 'errors', formats: { stars: String },
      extensions: [{ globals: { shop: 'Kites' }, formats: { price: String }, bundles: { kit: { css: ['/kit.css'] } } }],
    };`,
    'controllers/SiteController.ts': `import { Controller } from 'mullion';
      export default class extends Controller { actionIndex() { return this.render('index'); } }`,
    'views/site/index.eta': `<%= shop %> <%= $format.stars(1) %> <%= $format(1, 'price') %> <% $page.registerBundle('kit') %>
      <% widget('GridView', { dataProvider: [], columns: [{ attribute: 'a', format: 'stars' }] }) %>
      <%= $format.strs(1) %> ✗ TYPE
      <widget:Badge />`,
    'parts/Badge.eta': `<% include('missing') %> ✗ VIEW_NOT_FOUND`,
    'skins/night/views/site/index.eta': `<widget:Nothing /> ✗ UNKNOWN_WIDGET`,
    'errors/error404.eta': `<%= status %> <% include('_note') %>
      <%= stauts %> ✗ OVERRIDE_NEEDS_DATA`,
    'errors/_note.eta': '<%= message %>',
  });
  await generate('widget', 'Card', root, {});
  await generate('theme', 'day', root, {});
  expect(['parts/Card.ts', 'skins/day/theme.json'].filter((file) => !existsSync(path.join(root, file)))).toEqual([]);
});
