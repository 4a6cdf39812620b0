import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { checkSite } from '../../../src/tooling/check/check.js';
import { expectMarked } from './expect.js';

test.each(['', 'examples/blog'])("finds nothing in Mullion's own views, under /%s", async (folder) => {
  const { views, findings } = await checkSite(fileURLToPath(new URL(`../../../${folder}`, import.meta.url)));
  expect(findings).toEqual([]);
  expect(views).toBeGreaterThan(15);
});

test('accepts plain JavaScript with its own tags, globals and directives, and starts nothing', async () => {
  const { root } = await expectMarked({
    'mullion.config.js': `export default {
      tags: ['{{', '}}'],
      globals: { brand: 'x', $money: String },
      directives: { twice: { prints: true, run: (call, body) => call.capture(body, 1) } },
      bootstrap: [() => { throw new Error('started'); }],
    };`,
    'controllers/SiteController.js': `import { Controller } from 'mullion';
      export default class extends Controller {
        render(view, data) { return super.render(view, { ...data, visitor: 1 }); }
        actionIndex() { const rows = [{ kind: 'a' }]; return this.render('index', { rows }); }
      }`,
    'views/site/index.eta': `{{ /** @param {{ kind: 'a' | 'b' }[]} rows
        @param {number} visitor */ }}
      {{= brand + $money(visitor) + rows[0].kind + new URL('a:b').host }}{{ twice((n) => { }}{{= n.x }}{{ }) }}
      {{ widget('Card', { user: { name: 'x' }, count: '1' }) }}`,
    'widgets/Card.js': `import { Widget } from 'mullion';
      export default class extends Widget { user = null; count = 0; init() { this.late = 1; } }`,
    'widgets/views/card.eta': '{{= user.name + this.user.name + count.length + late + id }}',
  });
  expect(readdirSync(root).sort()).toEqual(['controllers', 'mullion.config.js', 'views', 'widgets']);
});

test('accepts partials, layouts, widgets, modules, themes, languages and system views', async () => {
  const controller = (body: string) =>
    `import { Controller } from 'mullion';\nexport default class extends Controller { ${body} }`;
  await expectMarked({
    'mullion.config.ts': `export default { theme: 'night' };`,
    'controllers/SiteController.ts':
      controller(`actionIndex() { return this.render('index', { title: 'a', tone: 'warm' }); }
      actionAny(data: Record<string, unknown>) { return this.render('typed', data); }`),
    'views/site/index.eta': `<% $page.params.crumbs = []; include('_part'); include('_only-night'); include('typed') %>
      <% widget('Card', { items: ['a'], id: 'c', title: undefined }); widget('Wide'); widget('Badge', {}) %>
      <%= $url('index') + $url('/shop') + $url('') + $user.isGuest %>
      <% cache('k', {}, () => { %><% fragment('f', () => { %>x<% }) %><% }); defer({}, () => { %>y<% }) %>`,
    'views/site/de/index.eta': `<% include('_part') %>`,
    'views/site/_part.eta': `<%= title %><%= other ?? '' %><% if (it.more) { %><%= more %><% } %>`,
    'views/site/typed.eta': `<% /** @param {'warm' | 'cold'} tone @param {string} [note] */ %>
      <% /** @param {number} n */ function double(n) { return n * 2 } %>
      <% const seen = { a: 1 }; seen.b = double(1); let total = 0; total = 'many'; extra = 1 %>
      <% if (it.note) { %><%= note.length %><% } %><%= tone + extra + (new Date() - new Date()) %>
      <% for (const crumb of $page.params.crumbs ?? []) { %><%= crumb.label + $request.query.q + $app.params.x.y %><% } %>
      <%= await Promise.resolve(this.anything) %><% return %>`,
    'views/layouts/main.eta': `<!doctype html><title><%= title %></title><%= $content %><%~ body %>`,
    'views/system/error4xx.eta': `<% layout('main', { title: name }) %><%= status + message %>`,
    'widgets/Card.ts': `import { Widget } from 'mullion';
      export default class Card extends Widget {
        title = ''; items: string[] = []; private secret = 1;
        get size() { return this.items.length; }
        run() { return this.render('card', { items: this.items.map((label) => ({ label })) }); }
      }`,
    'widgets/Wide.ts': `import Card from './Card.js';\nexport default class Wide extends Card { columns = 2; }`,
    'widgets/views/card.eta': `<%= title + size + this.secret %><% for (const item of items) include('_item', { item }) %>`,
    'widgets/views/_item.eta': '<%= item.label + title %>',
    'widgets/Badge.eta': '<% /** @param {string} text */ %><%= text %>',
    'modules/shop/controllers/DefaultController.ts': controller(
      `actionIndex() { return this.render('index', { title: '' }); }`,
    ),
    'modules/shop/views/default/index.eta': `<% widget('Cart') %><%= $url('default/index') + $url('/site/index') %>`,
    'modules/shop/widgets/Cart.eta': '<%= anything %>',
    'themes/night/theme.json': '{ "widgets": { "Badge": { "text": "x" } } }',
    'themes/night/views/site/_only-night.eta': '<%= title %>',
    'themes/night/views/site/index.eta': `<%= title %><% include('@parent') %>`,
    'themes/night/views/modules/shop/default/index.eta': `<% widget('Cart') %>`,
    'themes/night/views/widgets/Card/card.eta': '<%= items.length + size %>',
    'themes/night/views/system/error5xx.eta': '<%= status %>',
  });
});

test('accepts a site without controllers, and markup that only looks wrong', async () => {
  await expectMarked({
    'views/mail.eta': `<%= any.thing %><%= $url('else/where') %><% include('@defined'); include(chosen) %>`,
    'views/optional.eta': '<ul><li>a<li>b</ul><p>x<table><tr><td>a<td>b</table><br><svg><path/><title>t</title></svg>',
    'views/wrapper.eta': `<% if (url) { %><a href="<%= url %>"><% } %><b>x</b><% if (url) { %></a><% } %>`.repeat(40),
    'views/either.eta': `<% if (a) { %><div id="x"><% } else { %><div id="x" class="b"><% } %></div><h<%= n %>>x</h<%= n %>>`,
    'views/groups.eta': `<% rows.forEach((row, i) => { if (i) { %></ul><% } %><ul id="r<%= i %>"><% }) %></ul>`,
    'views/switch.eta': `<% switch (a) { case 1: %><hr id="x"><% break; default: %><hr id="x"><% } %>`,
    'views/early.eta': `<% if (a) { %><hr id="x"><% return } %><hr id="x"><script>a = '<div>'</script><!-- <b> -->`,
    'views/widget.eta': `<% if (a) beginWidget('Box') %>x<% if (a) { slot('s', 'x'); endWidget() } %>`,
    'views/attributes.eta': `<div<%= $attrs(a) %>><script<%= $attrs(b) %>>a = '<b>'</script></div>`,
    'views/_header.eta': '<html><body><main>',
    'views/_footer.eta': '</main></body></html>',
    'views/feed.xml.eta': '<feed><link>a</link><entry/></feed>',
    'views/note.txt.eta': '<b>',
    'widgets/Box.eta': '<%= $content %>',
  });
});
