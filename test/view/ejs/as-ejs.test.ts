import { describe, expect, it } from 'vitest';
import { expectAsEjs, expectAsEjsMate, type Files } from './beside-ejs.js';

type Case = [template: string, data?: object, files?: Files];

const sameAs = (check: typeof expectAsEjsMate, cases: Case[]) =>
  it.each(cases.map(([template, data, files]) => ({ template, data, files })))('$template', async (each) => {
    expect(await check(each.template, each.data, each.files)).toEqual([]);
  });

describe('tags', () =>
  sameAs(expectAsEjs, [
    ['<%= a %>|<%- a %>|<%# a %>|<%%= a %>|%%>', { a: `<b class="x">'&` }],
    ['a\n \t<%_ if (true) { _%> \t\n\n b <% } -%>\n\nc<% %>\n'],
    ['\uFEFFa\r\n<% if (true) { -%>\r\nb\r\n  <%_ } _%>\r\nc\nd\re\r\n'],
    ['<%= 1; %> <%- 2 ; %> <%= 3 // three %> <% // nothing %> <%= %><%- /* no value */ %>'],
    ['<% /* %> gone <%= missing %> <% */ %>kept'],
    ['100%> and -%>\nmore'],
    ['<%= a %>,<%- a %>,<%= b %>,<%- b %>,<%= c %>,<%- c %>,<%= 0 %>', { a: null, b: undefined, c: false }],
    ['<%= list %> <%- list %> <%= date %>', { list: [1, ['<', null], true], date: new Date(0) }],
    ['<% switch (n) {\ncase 1: %>one<% break; default: %>many<% } %>', { n: 2 }],
    ['<% function row(x) { %><li><%= x %></li><% } %><% [1, 2].forEach(row) %><%- row(3) %>'],
    ['<% __append("<b>") %><%- escapeFn(text).replace(/\\n/g, "<br>") %>', { text: '<\n>' }],
    ['<a href="#" data-confirm="Sure?" data-method="post">x</a>'],
  ]));

describe('names', () =>
  sameAs(expectAsEjs, [
    ['<%= locals.a %> <%= locals.b %> <%= typeof b %> <%= "a" in locals %>', { a: 1 }],
    ['<% if (typeof b !== "undefined" && b) { %><%= b %><% } else { %>none<% } %>'],
    ['<%= locals.title %>', { locals: { title: 'own' }, title: 'outer' }],
    ['<% var title = title || "none", other = other || "none" %><%= title %> <%= other %>', { title: 'T' }],
    ['<% for (i = 0; i < 2; i++) { %><%= i %><% } for (key in { a: 1 }) { %><%= key %><% } %>'],
    ['<% ({ a, b = 2 } = { a: 1 }); [c] = [3]; n += 1 %><%= [a, b, c, n, locals.n, locals.a] %>', { n: 1 }],
    ['<% title = "new" %><%- include("p") %>', {}, { 'p.ejs': '<%= title %>' }],
    ['<% title += "!" %><%- include("p") %>', { title: 'T' }, { 'p.ejs': '<%= title %>' }],
    ['<% var a = 2, b = 2 %><%- include("p") %>', { a: 1 }, { 'p.ejs': '<%= a %> <%= typeof b %>' }],
    ['<% locals.a = 1 %><%= a %><%- include("p") %>', {}, { 'p.ejs': '<%= a %>' }],
    ['<%- include("p") %><%= a %>', { a: 1 }, { 'p.ejs': '<% a = 2 %><%= a %>' }],
    ['<% include("lib") %><%= twice(2) %>', {}, { 'lib.ejs': '<% twice = function (n) { return n * 2 } %>\n' }],
    ['<% var public = 010; if (true) { function f() { return package } } %><%= public + f() %>', { package: 1 }],
    ['<%= it %> <%= $ %> <%= $price %> <%= $t("a") %>', { it: 1, $: 2, $price: 3, $t: (text: string) => `${text}!` }],
    ['<%- include("p", { a: 1 }) %>', { $price: 3 }, { 'p.ejs': '<%= a + $price %>' }],
    [
      '<%= [layout, block, cache, widget, output, body] %>',
      { layout: 1, block: 2, cache: 0, widget: 4, output: 5, body: 6 },
    ],
    ['<%= widget(1, 2, 3, 4) %> <%- block(2) %> <% output(3) %>', { widget: Math.max, block: String, output: String }],
    ['<% slot = function (n) { return n } %><%= slot(1) %>'],
    [
      '<%= who() %>',
      {
        name: 'Ann',
        who(this: { name: string }) {
          return this.name;
        },
      },
    ],
    ['<% function Point(x) { this.x = x } %><%= new Point(1).x %><%= this.missing %>'],
  ]));

describe('includes', () => {
  const files = {
    'top.ejs': 'top',
    '../shared/head.ejs': '<%- include("nav") %> <%- include("../views/top") %> <%- include("../public/a.svg") %>',
    '../shared/nav.ejs': 'nav',
    '../public/a.svg': '<svg></svg>',
    '../public/a.css': 'a > b {}',
    'parts/a.ejs': '<%- include("b") %> <%- include("top") %> <%- include("../top.ejs") %> <%- include("/parts/b") %>',
    'parts/b.ejs': ' <b><%= locals.n %></b> ',
    'plain.html': '<%- "<i>" %>\n',
    'note.txt': '<%= "<" %>',
    'site.css': 'a > b { width: <%= 4 %>px }',
    'site.js': 'for (let i = 0; i<n; i++) run(<%= 4 %>); // end',
    'code.ejs': 'if (a<b) run(<%- JSON.stringify([1]) %>)',
  };
  const templates = [
    '<%- include("parts/a", { n: 1 }) %><%- include("./parts/b.ejs"); -%>\n',
    '<%= include("parts/b") %>',
    '<% const text = include("parts/b") %><%= typeof text %> <%= text.length %> <%- text.trim() + "!" %>',
    '<%- [1, 2].map((n) => include("parts/b", { n })) %><%- [1, 2].map((n) => include("parts/b", { n })).join("") %>',
    '<% for (const name of ["top", "parts/b", "top"]) { %><%- name ? include(name, "ignored") : "" %><% } %>',
    '<%- include("../views/top") %>',
    '<%- include("../shared/head") %><style><%- include("../public/a.css") %></style>',
    '<%- include("plain.html") %><%- include("note.txt") %><pre><%= include("site.js") %></pre>',
    '<style><%- include("site.css") %></style><script><%- include("site.js") %></script>',
    '<script><%- include("code") %></script>',
  ];
  sameAs(
    expectAsEjs,
    templates.map((template) => [template, {}, files]),
  );
});

describe('scripts', () =>
  sameAs(expectAsEjs, [
    ['<script>const chart_<%= id %> = 1</script>', { id: { toString: () => '6f', toJSON: () => '6f' } }],
    ['<script>const a = <%- JSON.stringify(a) %>;</script>', { a: { b: ['c', 1] } }],
    [
      '<script>draw([<%= list %>], [<%= list.join() %>], [<%= [] %>], <%= (1.5).toFixed(2) %>)</script>',
      { list: [1, 2] },
    ],
    ['<script>a = [<% [1, 2].forEach((n, i) => { %><%= n %><%= i < 1 ? "," : "" %><% }) %>]</script>'],
    ['<script>f(1<%= on ? ", 2" : "" %>); <%= on ? "start();" : null %></script>', { on: true }],
    [`<a onclick="<%= on ? "go('a')" : '' %>" onblur="<%= on ? '' : 'return false' %>">x</a>`, { on: true }],
    [`<a href="<%= next ? next : 'javascript:void(0)' %>">x</a>`, { next: '' }],
    ['<img src="data:image/<%= type %>;base64,<%= bytes %>">', { type: 'image/png', bytes: 'a+/=' }],
    ['<script>// was <%= n %>\n/* <%= n %> */</script><a onclick="open(<%= id %>)">x</a>', { n: 1, id: '7' }],
  ]));

describe('ejs-mate', () => {
  const files = {
    'layout.ejs': '(<%- body %>)',
    'layouts/outer.ejs': '<% block("head", "outer") %>{<%- block("head").toString() %>|<%- body.trim() %>}',
    'layouts/inner.ejs':
      '<% layout("/layouts/outer") -%>\n[<%- body %> <%= typeof title === "undefined" ? "" : title %>] ',
    'titled.ejs': '<title><%= block("head") %></title><%- block("head") %><%- block("none") %><%- body %>',
    'parts/_a.ejs': 'underscored',
    'parts/a.ejs': 'plain',
    'parts/b/index.ejs': 'index <%= n %>',
    '../shells/far.ejs': 'far <%- body %>',
    'chooser.ejs': '<% layout("layout") %>chooser',
  };
  const cases: Case[] = [
    ['<% layout("layouts/inner.ejs"); title = "T" %>a', { title: 'old' }],
    ['<%- layout(true) %>a'],
    ['<% layout("../shells/far") %>a'],
    ['a<%- body %>', { _layoutFile: 'layout', body: 'data' }],
    ['<% layout(false) %>a', { _layoutFile: true }],
    ['a <%- include("chooser") %> b'],
    ['<% layout("layouts/inner"); block("head", "<a>"); block("head").prepend("<b>"); block("head").prepend("<c>") %>'],
    ['<% layout("titled"); block("head", text); block("head").append("two") %>a', { text: '</title><b>' }],
    ['<% layout("titled"); block("head", "one"); block("head").replace("two"); block("head", "three") %>'],
    ['<%- block("a", "one") %>'],
    ['<%- partial("parts/a") %> <%- partial("parts/b") %>', { n: 1 }],
  ];
  sameAs(
    expectAsEjsMate,
    cases.map(([template, data]) => [template, data, files]),
  );
});
