import { test } from 'vitest';
import { expectMarked } from './expect.js';

const controller = (body: string) =>
  `import { Controller } from 'mullion';\nexport default class extends Controller { ${body} }`;

test('warns of a POST form with no token, and of inline handlers under csp', async () => {
  await expectMarked({
    'mullion.config.ts': `export default { csp: true, urlManager: { hostInfo: 'https://own.example' } };`,
    'controllers/SiteController.ts': controller(`actionSave() { return this.render('forms', { url: '', name: '' }); }`),
    'controllers/HookController.ts': controller(`csrf = { except: ['pay'] };
      actionPay() { return this.render('pay'); } actionGuarded() {}`),
    'views/site/forms.eta': `<form method="post"><input name="a" value="<%= name %>"><%= $t('Send') %></form> ⚠ FORM_WITHOUT_TOKEN
      <FORM METHOD=POST action="/site/save"><% include('_plain') %></FORM> ⚠ FORM_WITHOUT_TOKEN
      <form method="post" action="<%= $url('/hook/guarded') %>"></form> ⚠ FORM_WITHOUT_TOKEN
      <form method="post" action="https://own.example/site/save"></form> ⚠ FORM_WITHOUT_TOKEN
      <form method="post"><input type="hidden" name="_csrf" value="<%= $page.csrfToken %>"></form>
      <form method="post"><% include('_outer') %></form>
      <form method="post"><widget:Token /></form>
      <form method="post" action="https://other.example/"></form>
      <form method="post" action="//other.example/"></form>
      <form method="post" action="https://"></form>
      <form method="post" action="<%= url %>"></form>
      <form method="post" action="/hook/pay"></form>
      <form method="post" action="<%= $url('/hook/pay') %>"></form>
      <form method="post" hx-post="/site/save"></form>
      <form></form><form method="dialog"></form><!-- <form method="post"></form> -->`,
    'views/site/_plain.eta': `<input name="b"><% if (it.more) include('_plain') %>`,
    'views/site/_outer.eta': `<% include('_token') %>`,
    'views/site/_token.eta': `<%= $html.hiddenInput('_csrf', $page.csrfToken) %>`,
    'views/site/variable.eta': `<% const value = $page.csrfToken %><form method="post"><input value="<%= value %>"></form>`,
    'views/site/wrapper.eta': `<form method="post"><%= $content %></form>`,
    'views/hook/pay.eta': '<form method="post"></form>',
    'widgets/Token.eta': `<% include('/site/_token') %>`,
    'widgets/Button.eta': '<button<%= $attrs(attributes) %>></button>',
    'views/site/handlers.eta': `<button onClick="save()">Save</button> ⚠ INLINE_HANDLER
      <widget:Button onclick="save()" /> ⚠ INLINE_HANDLER
      <p online data-onclick="x" title="onclick=x">onclick="x"</p><script>el.onclick = go</script>`,
  });
});

test('warns of neither when the site has no use for them', async () => {
  await expectMarked({
    'mullion.config.ts': `export default { csrf: false, csp: { 'script-src-attr': ["'unsafe-inline'"] } };`,
    'controllers/SiteController.ts': controller(`actionIndex() { return this.render('index'); }`),
    'views/site/index.eta': '<form method="post"><button onclick="save()">Save</button></form>',
  });
});
