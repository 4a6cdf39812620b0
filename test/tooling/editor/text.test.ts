import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Aliases } from '../../../src/core/aliases.js';
import { MemoryCache } from '../../../src/core/cache/memory-cache.js';
import { Renderer } from '../../../src/renderer/renderer.js';
import { findSiteRoot } from '../../../src/tooling/editor/protocol/site-root.js';
import { makeDraft } from '../../../src/tooling/editor/text/draft.js';
import { Outline } from '../../../src/tooling/editor/text/outline.js';
import { findSpot } from '../../../src/tooling/editor/text/spot.js';
import { makeSite } from '../../support/site.js';

const MARKS = ['<%', '%>'] as const;

const VIEW = `<% /** @param {string[]} items */ %>
<% const { length } = items, wide = length > 1 ? first : second %>
<% for (let index = start; index < length; index += step) { %>
  <% switch (kind) { case other: %><a href="<%= $url('a/b', { id: items[index] }) %>"><% } %>
<% } %>
<% try { %><%= \`a \${deep.value} b\` %><% } catch (error) { %><%= error.message %><% } %>
<!-- <widget:Gone> -->
<widget:Card title="Hi, <%= who.name %>" <%= more %>>
  <% items.forEach((item) => { %><slot:row let="cell"><%= cell ?? item.replace(/['%]/g, blank) -%></slot:row><% }) %>
</widget:Card>
<% if (wide) { %><%~ last %><% } else if (never) { %><% } %>`;

test('a view that is cut off after any name makes a draft that has that name in its scope', () => {
  const setup = { aliases: new Aliases('/'), warn() {}, cache: () => new MemoryCache() };
  const template = new Renderer({ basePath: makeSite(), debug: true }, setup).engine.templates.fromString('');
  const names = /\b(?:first|second|start|step|kind|other|deep|message|name|more|blank|last|never|index|cell|item)\b/g;
  for (const { 0: name, index } of VIEW.matchAll(names)) {
    const text = VIEW.slice(0, index + name.length);
    const { script, source } = makeDraft(template, new Outline(text, MARKS, true), '')!;
    const identifiers = script.tree.nodes.filter(({ type }) => type === 'Identifier');
    expect(
      identifiers.map(({ start }) => script.sourceOffset(start)),
      text,
    ).toContain(index);
    expect(source.text, text).toContain('const { length }');
  }
});

test('any text has a spot that holds the cursor', () => {
  const pieces = [
    ...`'"\`(){}[].,:/\\\n <>=`,
    '<%',
    '<%=',
    '<%#',
    '%>',
    '${',
    '/*',
    '//',
    '<widget:A',
    '<slot:',
    'include',
    'a',
  ];
  const text = fc.array(fc.constantFrom(...pieces), { maxLength: 14 }).map((parts) => parts.join(''));
  const holds = fc.property(text, text, (before, after) => {
    const { start, end } = findSpot(new Outline(before, MARKS, true), before + after);
    expect([start <= before.length, before.length <= end, end <= before.length + after.length]).toEqual([
      true,
      true,
      true,
    ]);
  });
  fc.assert(holds, { seed: 21, numRuns: 3_000 });
});

test('finds the site that a file belongs to', () => {
  const root = makeSite({
    'shop/mullion.config.ts': `export default { viewPath: 'src/views' }`,
    'shop/themes/night/theme.json': '',
    'shop/demo/controllers/SiteController.ts': '',
    'plain/views/a.eta': '',
    'theme/theme.json': '',
    'kit/package.json': '',
  });
  const expected = {
    'shop/views/widgets/Card/card.eta': 'shop',
    'shop/src/views/a.eta': 'shop',
    'shop/mail/a.eta': 'shop',
    'shop/themes/night/widgets/views/a.eta': 'shop',
    'shop/modules/a/modules/b/views/a.eta': 'shop',
    'shop/node_modules/kit/views/a.eta': 'shop',
    'shop/demo/views/a.eta': 'shop/demo',
    'plain/views/modules/a/x.eta': 'plain',
    'plain/modules/a/views/x.eta': 'plain',
    'theme/views/a.eta': 'theme',
    'kit/widgets/shop/views/a.eta': 'kit',
  };
  const found = Object.keys(expected).map((file) => [
    file,
    path.relative(root, findSiteRoot(path.join(root, file)) ?? '/'),
  ]);
  expect(Object.fromEntries(found)).toEqual(expected);
});
