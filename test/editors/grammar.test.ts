import { describe, expect, it } from 'vitest';
import { orNothing } from '../../src/core/attempt.js';
import { findCodeTags } from '../../src/view/compiler/widget-tags/read-script.js';
import { repositoryTemplates } from '../support/templates.js';
import { tokenize } from './tokenize.js';

const tagsOf = (text: string, file: string) => findCodeTags(text, { dialect: file.endsWith('.ejs') ? 'ejs' : 'eta' });

/** Fails unless the grammar sees each tag start and end where the compiler does. */
async function expectTagsOfCompiler(text: string, file = 'view.eta') {
  const marks = (await tokenize(text, file)).filter(({ scopes }) =>
    /punctuation\.(?:section\.embedded\.\w+|definition\.comment)\.(?:eta|ejs)$/.test(scopes),
  );
  const seen = marks.map((mark) => (mark.text.startsWith('<') ? mark.start : mark.start + mark.text.length));
  expect(seen, `${file}: ${text.slice(0, 200)}`).toEqual(tagsOf(text, file).flatMap(({ start, end }) => [start, end]));
}

async function scopesOf(word: string, text: string, file?: string) {
  const at = text.lastIndexOf(word);
  return (await tokenize(text, file)).findLast(({ start }) => start <= at)!.scopes;
}

describe('the grammar', () => {
  it.each([
    'a <%= f("x") %> b',
    '<a href="/p/<%= f("x") %>" title=\'<%= f(\'x\') %>\' id=<%= f("x") %> lang=a<%= f("x") %>>',
    '<a <%= f("x") %> data-<%= f("x") %>="1"><li<%= f("x") %>></li><h<%= f("x") %>></h<%= f("x") %>>',
    '<<%= f("x") %> class="a"></<%= f("x") %>>',
    '<a onclick="go(<%= f("x") %>, \'<%= f("x") %>\')" style="color: <%= f("x") %>">',
    "<a onclick='go(<%= f('x') %>)'>",
    '<script>const a = <%= f("x") %>, b = "<%= f("x") %>", c = `<%= f("x") %>`; // <%= f("x") %>\nx<%= f("x") %>()</script>',
    '<script>var a = <%= f("x") %></script><script>if (a) { g(<%= f("x") %>) }</script>',
    '<svg class="<%= f("x") %>"/>',
    '<script<%= f("x") %>>let a = /<%= f("x") %>/</script>',
    '<script type="application/json"><%= f("x") %></script>',
    '<style>.a-<%= f("x") %> { color: <%= f("x") %>; background: url(/i/<%= f("x") %>); width: 1<%= f("x") %> }</style>',
    '<style<%= f("x") %>>a { top: <%= f("x") %> }</style>',
    '<!-- <%= f("x") %> --><title><%= f("x") %></title><textarea><%= f("x") %></textarea>',
    '<svg><path d="<%= f("x") %>"<%= f("x") %>/></svg>',
    '<svg <%= f("x") %>><g><path d="<%= f("x") %>"/></g></svg>',
    '<widget:shop/Card title="a <%= f("x") %>" <%= f("x") %> />',
  ])('reads JavaScript in the tags of %s', async (markup) => {
    for (const file of ['view.eta', 'view.ejs']) {
      const text = `${markup}\n<em>`;
      await expectTagsOfCompiler(text, file);
      const tokens = await tokenize(text, file);
      const calls = tokens.filter((token) => token.text === 'f');
      expect(calls).toHaveLength(tagsOf(text, file).length);
      for (const { scopes } of calls) expect(scopes).toMatch(/source\.js .*entity\.name\.function\.js$/);
      expect(await scopesOf('em', text, file)).toMatch(/^text\.html\.e\w\w meta\.tag\S* entity\.name\.tag\.html$/);
    }
  });

  it.each([
    '<% if (a) { %><b><% } else { %><i><% } %>',
    '<% items.forEach((item) => { %>\n<b>\n<% }) %>',
    '<% switch (a) { %><% case 1: %><% } %>',
    '<%\nconst a = {\n  b: [\n1] };\nfor (const c of a.b) {\n%>',
    '<%= "%>" + \'%>\' + "\\"%>" %>',
    '<%= `%> ${`%>`}\n%>` %>',
    '<% /* %>\n%> */ %><% /** %> */ %>',
    "<% // it's a comment %>",
    "<%= a.replace(/['%>]/, '') %> <%= a / 2 %> / <%= /\"/.test(b) %>",
    "<% a.map((b) => /'/.test(b)) %><% c = d\n / 2 %> ' <% e = 1 / 2 %>",
    '<%- a -%><%_ a _%><%~ a %><%-= a %><% = a %><%a%><%%>',
    "<%# it's a note %>",
    '<%= a %><%= a < b %><%= a % b %>',
  ])('ends each tag of %s where the compiler does', async (markup) => {
    await expectTagsOfCompiler(`${markup}<em>`);
    expect(await scopesOf('em', `${markup}<em>`)).not.toMatch(/source|comment|string/);
  });

  it('reads EJS as EJS does', async () => {
    await expectTagsOfCompiler('<%% text %%> <%- a -%> <%# "note %> <% /* a %> b <% */ %> <%= "a %>" <em>', 'view.ejs');
  });

  it.each([
    ['if', '<% if (a) { %>', /keyword\.control\.conditional\.js$/],
    ['else', '<% } else { %>', /keyword\.control\.conditional\.js$/],
    ['const', '<%\nlet a;\nconst b = 1;\n%>', /storage\.type\.js$/],
    ['widget:', '<widget:Card>', /entity\.name\.tag\.eta$/],
    ['shop/Card', '</widget:shop/Card>', /support\.class\.component\.eta$/],
    ['footer', '<svg><slot:footer let="row">', /support\.class\.component\.eta$/],
    ['page-size', '<widget:Card page-size="3" />', /entity\.other\.attribute-name\.html$/],
    ['widget:', '<!-- <widget:Card> -->', /comment\.block\.html$/],
    ['widget:', '<script>"<widget:Card>"</script>', /string\.quoted\.double\.js$/],
    ['class', '<li<%= a %> class="b">', /entity\.other\.attribute-name\.html$/],
    ['color', '<style<%= a %>>b { color: red }</style>', /support\.type\.property-name\.css$/],
    ['param', '<%\n/**\n * @param {string} title\n */\n%>', /storage\.type\.class\.jsdoc$/],
    ['string', '<% /** @param {string} title */ %>', /entity\.name\.type\.instance\.jsdoc$/],
    ['slot', '<% /** @slot footer */ %>', /storage\.type\.class\.jsdoc$/],
    ['note', '<%# note %>', /comment\.block\.note\.eta$/],
  ])('gives %s its scope in %s', async (word, text, scope) => {
    expect(await scopesOf(word, text)).toMatch(scope);
  });

  it('has no HTML in a text view, and no widgets in an XML view', async () => {
    const text = '<b c="<%= f() %>"><widget:Card>';
    for (const file of ['mail.txt.eta', 'feed.xml.eta']) {
      await expectTagsOfCompiler(text, file);
      expect(await scopesOf('f(', text, file)).toMatch(/entity\.name\.function\.js$/);
    }
    expect(await scopesOf('Card', text, 'mail.txt.eta')).toBe('text.plain.eta');
    expect(await scopesOf('Card', text, 'feed.xml.eta')).toMatch(/entity\.name\.tag\.localname\.xml$/);
  });

  it('finds the tags of every template in the repository', { timeout: 120_000 }, async () => {
    const templates = repositoryTemplates().filter(({ text, file }) => orNothing(() => tagsOf(text, file)));
    expect(templates.length).toBeGreaterThan(100);
    for (const { name, text } of templates) await expectTagsOfCompiler(text, name);
  });
});
