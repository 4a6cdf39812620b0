import { describe, expect, it } from 'vitest';
import { failure } from '../../support/site.js';
import { format, lines } from './support.js';

describe('the code in tags', () => {
  it.each([
    ['<%=a+b%><%~c%><% = d %>', '<%= a + b %><%~ c %><%= d %>'],
    [
      '<%if(a){%>x<%}else if(b==="c"){%>y<%}else{%>z<%}%>',
      "<% if (a) { %>x<% } else if (b === 'c') { %>y<% } else { %>z<% } %>",
    ],
    ['<%if(a){%>x<%}%><%else{%>y<%}%>', '<% if (a) { %>x<% } %><% else { %>y<% } %>'],
    ['<%a.forEach(function(b,i){%>x<%});%>', '<% a.forEach(function (b, i) { %>x<% }) %>'],
    ['<%for(const b of a){if(b){%>x<%}}%>', '<% for (const b of a) { if (b) { %>x<% } } %>'],
    ['<%cache("k",()=>{%>x<%},{ttl:1})%>', "<% cache('k', () => { %>x<% }, { ttl: 1 }) %>"],
    [
      '<%defer({fallback:()=>{%>x<%}},async()=>{%>y<%})%>',
      '<% defer({ fallback: () => { %>x<% } }, async () => { %>y<% }) %>',
    ],
    ['<%=block("a",()=>{%>x<%})%>', "<%= block('a', () => { %>x<% }) %>"],
    [
      '<%switch(a){%><%case "b":%>x<%break;default:%>y<%}%>',
      "<% switch (a) { %><% case 'b': %>x<% break; default: %>y<% } %>",
    ],
    ['<%try{%>x<%}catch(e){%>y<%}finally{%>z<%}%>', '<% try { %>x<% } catch (e) { %>y<% } finally { %>z<% } %>'],
    ['<%do{%>x<%}while(i<2)%>', '<% do { %>x<% } while (i < 2) %>'],
    ['<%const row=(a)=>{%>x<%};row(1)%>', '<% const row = (a) => { %>x<% }; row(1) %>'],
    ['<%function row(a){%>x<%}%>', '<% function row(a) { %>x<% } %>'],
    ['<%let a=1;a++;%><%/*note*/%><%// it%>', '<% let a = 1; a++ %><% /*note*/ %><% // it %>'],
    ['<%-f(1,2)-%><%_f(1,2)_%><%-=a-%><%#a  b%>', '<%- f(1, 2) -%><%_ f(1, 2) _%><%-= a -%><%#a  b%>'],
    ['<%="%>"+`a  ${b}`%>', "<%= '%>' + `a  ${b}` %>"],
    ['<%=(a,b)%><%={a:1}.a%>', '<%= (a, b) %><%= { a: 1 }.a %>'],
    ['<widget:A b="<%={c:1}%>" <%=d??{}%>/>', '<widget:A b="<%= { c: 1 } %>" <%= d ?? {} %>/>'],
    ['<script>f(<%=a+1%>,  2)</script>', '<script>f(<%= a + 1 %>,  2)</script>'],
  ])('formats %s', async (given, expected) => {
    expect((await format(given)).trimEnd()).toBe(expected);
  });

  it('takes the quotes that an attribute does not', async () => {
    const text = `<p a="<%= f("x") %>" b='<%= f('x') %>'><%= f('x') %></p>\n`;
    expect(await format(text, {}, undefined, { singleQuote: false })).toBe(
      `<p a="<%= f('x') %>" b='<%= f("x") %>'><%= f("x") %></p>\n`,
    );
  });

  it('breaks a long tag only if it has a line to itself', async () => {
    const call = "include('card', { title: 'A title that is long', text: 'and more that is long too' })";
    expect(await format(`<div>\n<% ${call} %>\n<p><% ${call} %></p>\n</div>\n`)).toContain(
      "  <% include('card', {\n    title: 'A title that is long',\n    text: 'and more that is long too',\n  }) %>\n" +
        `  <p><% ${call} %></p>\n`,
    );
  });

  it('indents statements and doc comments, and never the inside of a literal', async () => {
    const given =
      '<div>\n<% /**\n* @param {string} a\n*/\nconst b=`x\n y`\n/* one\n   two */\nif(a){%>\n<p>\n<% } %>\n</div>\n';
    expect(await format(given)).toBe(lines`
      <div>
        <%
        /**
         * @param {string} a
         */
        const b = \`x
       y\`;
        /* one
         two */
        if (a) {
        %>
          <p>
        <% } %>
      </div>
    `);
  });

  it('lays out what follows a callback', async () => {
    expect(await format('<% f({ a: () => { %>b<% },\nc:1}) %>')).toBe('<% f({ a: () => { %>b<% },\n  c: 1,\n}) %>\n');
  });

  it("follows Prettier's options", async () => {
    const options = { semi: false, useTabs: true, arrowParens: 'avoid', bracketSpacing: false } as const;
    expect(await format('<p>\n<% const a = { b };\nf((c) => c); %>\n</p>\n', {}, undefined, options)).toBe(
      '<p>\n\t<%\n\tconst a = {b}\n\tf(c => c)\n\t%>\n</p>\n',
    );
  });

  it("takes an editor's options only in a site that has none", async () => {
    expect(await format('<p>\na\n</p>\n', { '.prettierrc': '{}' }, undefined, { tabWidth: 4 })).toBe(
      '<p>\n  a\n</p>\n',
    );
  });

  it('leaves a tag that would become another kind, and formats the rest', async () => {
    expect(await format('<% (~a) %><%=b+1%>\n')).toBe('<% (~a) %><%= b + 1 %>\n');
  });

  it("reads the site's own marks", async () => {
    const files = { 'mullion.config.mjs': "export default { tags: ['{{', '}}'] };" };
    expect(await format('<ul>\n{{if(a){ }}\n<li>{{=b+1}}<%x%>\n{{ } }}\n</ul>\n', files)).toBe(
      '<ul>\n  {{ if (a) { }}\n    <li>{{= b + 1 }}<%x%>\n  {{ } }}\n</ul>\n',
    );
  });

  it('reads a .ejs view as EJS does', async () => {
    const text = '<ul>\n<%_a.forEach(function(b){_%>\n<li><%-include("c",{b})%> <%%=d%></li>\n<%})-%>\n</ul>\n';
    expect(await format(text, {}, 'views/page.ejs')).toBe(lines`
      <ul>
        <%_ a.forEach(function (b) { _%>
          <li><%- include('c', { b }) %> <%%=d%></li>
        <% }) -%>
      </ul>
    `);
  });

  it('throws the error of the compiler, with its place', async () => {
    expect(await failure(() => format('<p>\n<% if (a) { %>'))).toMatchObject({ code: 'MULLION_UNCLOSED', at: 14 });
    expect(await failure(() => format('<%= a b %>', {}, 'mail.txt.eta'))).toMatchObject({ code: 'MULLION_SYNTAX' });
  });
});
