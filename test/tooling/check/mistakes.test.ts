import { expect, test } from 'vitest';
import { expectMarked } from './expect.js';

const POST = `<% /** @param {import('../../models/Post.js').Post} post */ %>`;

test('finds one planted mistake of each kind, at its line', async () => {
  const { messages } = await expectMarked({
    'mullion.config.ts': `export default {
      modules: { shop: { layout: 'shpo' } }, ✗ VIEW_NOT_FOUND
    };`,
    'models/Post.ts': 'export class Post { id = 0; title = ""; }',
    'controllers/PostController.ts': `import { Controller } from 'mullion';
      import { Post } from '../models/Post.js';
      export default class PostController extends Controller {
        layout = 'mian'; ✗ VIEW_NOT_FOUND
        count = 0;
        actionView() { return this.render('view', { post: new Post() }); }
        actionA() { return this.render('veiw', { post: new Post() }); } ✗ VIEW_NOT_FOUND
        actionB() { return this.render('view', { psot: new Post() }); } ✗ MISSING_DATA
        actionC() { return this.renderAjax('view', { post: 'text' }); } ✗ TYPE
        actionD(post?: Post) { return this.renderFragment('view', 'f', { post }); } ✗ TYPE
        actionE() { const data = { post: 1 }; return this.stream('view', data); } ✗ TYPE
        actionF() { return this.redirect({ route: 'post/veiw' }); } ✗ DEAD_LINK
        actionPlain() { return this.render('plain', { title: '' }); }
      }`,
    'views/post/view.eta': `${POST}
      <% /** @param {string} [note]
           * @this {import('../../controllers/PostController.js').default} */ %>
      <%= post.titel %> ✗ TYPE
      <%= pots.title %> ✗ UNDECLARED_NAME
      <%= this.cuont %> ✗ TYPE
      <%= note %> ⚠ OPTIONAL_DATA
      <% include('_row', { size: 'big' }) %> ✗ TYPE
      <% include('_row') %> ✗ MISSING_DATA
      <% include('_number') %> ✗ TYPE
      <% widget('Card', { count: post.title }) %> ✗ TYPE
      <% const card = beginWidget('Card'); card.nothing(); endWidget() %> ✗ TYPE`,
    'views/post/_row.eta': `${POST}<% /** @param {number} size */ %><%= size %>`,
    'views/post/_number.eta': `<% /** @param {number} post */ %>`,
    'views/post/plain.eta': `<%= titel %> ✗ UNKNOWN_NAME
      <%= $page.titel %> ✗ TYPE
      <% include('_rwo') %> ✗ VIEW_NOT_FOUND
      <% include('_starry') %> ✗ VIEW_NOT_FOUND
      <% layout('wide') %> ✗ VIEW_NOT_FOUND
      <% widget('Crad') %> ✗ UNKNOWN_WIDGET
      <% dynamic('Crad') %> ✗ UNKNOWN_WIDGET
      <% widget('Card', { titel: '' }) %> ✗ UNKNOWN_PROP
      <% widget('Card', { count: 'x' }) %> ✗ TYPE
      <% widget('Card', { skin: 'wdie' }) %> ✗ UNKNOWN_SKIN
      <% widget('Badge', { txet: '' }) %> ✗ MISSING_DATA
      <% widget('Badge', { text: 1 }) %> ✗ TYPE
      <%= $url('veiw') %> ✗ DEAD_LINK
      <%= $asset('stie.css') %> ✗ ASSET_NOT_FOUND
      <% $page.registerBundle('none') %> ✗ UNKNOWN_BUNDLE`,
    'views/a/syntax.eta': `\n<%= 1 + %> ✗ SYNTAX`,
    'views/a/import.eta': `\n<% /** @param {import('./none.js').X} x */ %> ✗ TYPE`,
    'views/a/declaration.eta': `\n<% /** @param {string} */ %> ✗ BAD_DECLARATION`,
    'views/a/open.eta': `\n<% beginWidget('Card') %> ✗ WIDGET_LEFT_OPEN`,
    'views/a/end.eta': `\n<% endWidget() %> ✗ NO_OPEN_WIDGET`,
    'views/a/crossed.eta': `<% beginWidget('Card'); beginWidget('Badge', { text: '' }) %>
      <% endWidget('Card') %> ✗ CROSSED_WIDGETS
      <% endWidget('Badge') %>`,
    'views/a/html.eta': `<section>
      <% if (a) { %><span><% } %> ⚠ UNCLOSED_ELEMENT
      </section>
      <b><i></b></i> ⚠ CROSSED_ELEMENTS
      </div> ⚠ STRAY_END_TAG
      <hr id="x">
      <hr id="x"> ⚠ REPEATED_ID
      <% for (const r of rows) { %><hr id="row"><% } %> ⚠ REPEATED_ID`,
    'widgets/Card.ts': `import { Widget } from 'mullion';
      export default class Card extends Widget {
        static assets = { css: ['crad.css'] }; ✗ ASSET_NOT_FOUND
        title = '';
        count = 0;
      }`,
    'widgets/views/card.eta': `<%= title %>
      <% if (count) { %><%= titel %><% } %> ✗ UNKNOWN_NAME
      <%= count.toUpperCase() %> ✗ TYPE
      <%= this.slot.footer %> ✗ TYPE`,
    'widgets/Badge.eta': '<% /** @param {string} text */ %><%= text %>',
    'modules/shop/views/default/index.eta': `<% include('/none') %> ✗ VIEW_NOT_FOUND`,
    'public/site.css': '',
    'themes/night/theme.json': '{ "skins": { "Card": { "wide": {} } } }',
    'themes/night/views/post/_starry.eta': '',
    'themes/night/views/post/view.eta': `<%= post.nothing %> ✗ TYPE
      <%= author %> ✗ OVERRIDE_NEEDS_DATA`,
    'themes/night/views/post/veiws.eta': 'x ⚠ OVERRIDES_NOTHING',
    'themes/night/views/widgets/Card/card.eta': '<%= subtitle %> ✗ OVERRIDE_NEEDS_DATA',
    'themes/night/views/system/error404.eta': '<%= status %><%= reason %> ✗ OVERRIDE_NEEDS_DATA',
    'views/widgets/Crad/card.eta': 'x ⚠ OVERRIDES_NOTHING',
    'test/views/broken.eta': '<% if %>',
  });
  for (const words of [
    `Did you mean 'title'?`,
    'Did you mean "post/view"?',
    'Did you mean "view"?',
    'Is "psot" a slip',
    'Without a theme: ',
    'Card cannot take this "count"',
    'Did you mean "Card"?',
  ]) {
    expect(messages).toContain(words);
  }
});

const WIDGET = `import { Widget } from 'mullion';\n`;

test.each<Record<string, string>>([
  { 'mullion.config.ts': `export default {\n  thme: 'x', ✗ BAD_OPTION\n};` },
  { 'mullion.config.ts': `\nthrow new Error('no'); ✗ LOAD_FAILED` },
  { 'themes/a/theme.json': '{\n"extends": "b" ✗ UNKNOWN_THEME\n}' },
  { 'themes/a/theme.json': '{\n"a": 1\n"b": 2 ✗ BAD_JSON\n}' },
  {
    'controllers/AController.ts': '\n\nexport default class { ( } ✗ LOAD_FAILED',
    'views/a.eta': '\n<div> ⚠ UNCLOSED_ELEMENT',
  },
  { 'widgets/A.ts': 'export default 1; ✗ BAD_CLASS', 'views/a.eta': '' },
  { 'widgets/A.ts': `${WIDGET}export default class extends Widget { page = 1 } ✗ RESERVED_FIELD`, 'views/a.eta': '' },
])('reports a site that does not load: %j', async (files) => {
  expect((await expectMarked(files)).complete).toBe(false);
});
