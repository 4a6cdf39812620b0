import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { override } from '../../../src/tooling/cli/override.js';
import { which } from '../../../src/tooling/cli/which.js';
import { controllerFile } from '../../support/app.js';
import { makeSite } from '../../support/site.js';
import { expectMarked } from './expect.js';

test('finds nothing in an ordinary Express application with EJS', async () => {
  const { views } = await expectMarked({
    'app.js': `app.use(require('mullion/express')());`,
    'controllers/userController.js': 'exports.list = (req, res) => res.render("users/list");',
    'views/chart.ejs': 'for (var i = 0; i<rows.length; i++) draw(<%- JSON.stringify(rows) %>)',
    'views/error.ejs': '<h1><%= message %></h1><pre><%= error.stack %></pre>',
    'views/layout.ejs': `<html><head><%- block('head').toString() %><%- style %></head><body><%- body %></body></html>`,
    'views/partials/header.ejs':
      '<div class="page"><% if (typeof user !== "undefined" && user) { %><%= user.name %><% } %>',
    'views/partials/footer.ejs': '<%= locals.year || 2000 %></div>',
    'views/users/_row.ejs': '<li id="user-<%= users[i].id %>"><%= __(users[i].role) %> <%= $price %></li>',
    'views/users/list.ejs': `<% layout('layout'); block('head', '<meta>'); var public = true; title = 'Users' -%>
      <%- include('partials/header') %><%# a note %>
      <ul><% for (i = 0; i < users.length; i++) { %><%- partial('row') %><% } %></ul>
      <script><%- include('../chart.ejs') %> // <%= title %>
      </script><style><%- include('/site.css') %></style>
      <%- include('../partials/footer.ejs', { year: 1 }); %>`,
    'views/site.css': 'a > b { top: 0 }',
  });
  expect(views).toBe(8);
});

test('follows names and data through .ejs views, and passes over one that a .eta view wins over', async () => {
  const { messages } = await expectMarked({
    'controllers/SiteController.ts': controllerFile(`actionIndex() { return this.render('index', { title: 'a' }); }
      actionOld() { return this.render('old'); }`),
    'views/site/index.ejs': `<% include('helpers') %><%= shout(title) %> <%= locals.note %>
      <%= titel %> ✗ UNKNOWN_NAME
      <%- include('parts/missing') %> ✗ VIEW_NOT_FOUND
      <% layout('nowhere') %> ✗ VIEW_NOT_FOUND
      <widget:Nothing /> ✗ UNKNOWN_WIDGET`,
    'views/helpers.ejs': '<% shout = function (text) { return text + "!" } %>',
    'views/site/declared.ejs': `<% /** @param {string} title */ %><%= locals.title %> <%= locals.other %>
      <%= title.lenght %> ✗ TYPE`,
    'views/site/old.eta': 'new',
    'views/site/old.ejs': '<% include stray %>',
    'views/site/two.ejs': '\n<% include header %> ✗ EJS_OLD_INCLUDE',
    'views/site/whole.ejs': '<body>\n<div> ⚠ UNCLOSED_ELEMENT\n</body>',
    'views/system/Error404.ejs': 'lost ✗ MISNAMED_FILE',
  });
  expect(messages).toContain('locals.titel');
  expect(messages).toContain('error404.ejs');
});

test('shows and copies a .ejs view', async () => {
  const root = makeSite({
    'views/a.ejs': '<%- a %>',
    'views/b.eta': '',
    'themes/night/theme.json': '{}',
    'themes/night/views/b.ejs': '',
  });
  const log = vi.spyOn(console, 'log').mockImplementation(() => undefined);
  await override('a', root, { theme: 'night' });
  await which('a.ejs', root, { theme: 'night' });
  await which('b', root, { theme: 'night' });
  const printed = log.mock.calls.join('\n').replace(/ +/g, ' ');
  log.mockRestore();
  expect(readFileSync(path.join(root, 'themes/night/views/a.ejs'), 'utf8')).toBe('<%- a %>');
  expect(printed).toMatch(/WINS themes.night.views.a\.ejs\n overridden views.a\.ejs/);
  expect(printed).toMatch(/ignored themes.night.views.b\.ejs .*\n WINS views.b\.eta/);
});
