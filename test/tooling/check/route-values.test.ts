import { test } from 'vitest';
import { expectMarked } from './expect.js';

test('finds a dead route wherever one is written in place of a URL, and in no other list', async () => {
  await expectMarked({
    'controllers/PostController.ts': `import { Controller, html } from 'mullion';
      export default class PostController extends Controller {
        actionView() { return this.render('view'); }
        actionA() { return this.redirect(['view', { id: 1 }]); }
        actionB() { return this.redirect(['veiw', { id: 1 }]); } ✗ DEAD_LINK
        actionC() { return this.url.to(this.action ? ['/none'] : '@web/a'); } ✗ DEAD_LINK
        actionD() { return html\`<a title="\${['none']}" href="\${['view']}">\`; }
        actionE() { return html\`<a href="\${['none']}">\`; } ✗ DEAD_LINK
        actionF() { return html.a(['text'], ['none']); } ✗ DEAD_LINK
      }`,
    'widgets/Own.eta': '<%= url %>',
    'views/post/view.eta': `<a href="<%= ['view', { id: 7, '#': 'top' }] %>" class="<%= ['none'] %>"><%= ['none'] %></a>
      <a href="<%= ['veiw', { id: 7 }] %>"></a> ✗ DEAD_LINK
      <a href="/tags/<%= ['none'] %>"></a><img src="<%= ['a.png'] %>" alt=""><%= $url('@web/a.png') %>
      <%= $html.a('x', ['none']) %> ✗ DEAD_LINK
      <%= $html.ul(['none'], { class: ['none'], data: { href: ['none'] } }) %>
      <%= $html\`<form action="\${['none']}"></form>\` %> ✗ DEAD_LINK
      <b<%= $attrs({ 'hx-get': Math.random() ? ['none'] : ['view'] }) %>></b> ✗ DEAD_LINK
      <%= $url(['none']) %> ✗ DEAD_LINK
      <% $page.registerCssFile(['none']) %> ✗ DEAD_LINK
      <% $page.params.breadcrumbs = [{ label: 'x', url: ['none'] }, 'Here'] %> ✗ DEAD_LINK
      <% widget('Menu', { items: [{ label: 'x', items: [{ label: 'y', url: ['none'] }] }] }) %> ✗ DEAD_LINK
      <% widget('Menu', { items: [{ label: 'x', route: 'none' }] }) %> ✗ DEAD_LINK
      <% widget('Menu', { items: ['none', { label: 'x', route: 'view', params: { route: 'none', url: ['none'] } }] }) %>
      <% widget('LinkPager', { url: (page) => ['none', { page }] }) %> ✗ DEAD_LINK
      <widget:ActiveForm action="<%= ['none'] %>" /> ✗ DEAD_LINK
      <% widget('Own', { url: ['none'] }) %>`,
  });
});
