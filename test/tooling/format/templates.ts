import fc from 'fast-check';

/** The site that the generated templates are views of. */
export const SITE = {
  'widgets/Inline.eta': '<b><%= $content %></b><%= this.slots.note %>!',
  'widgets/Box.eta': '<section><%= $content %></section><%= this.slots.note %>',
  'widgets/Listing.eta': '<pre><%= $content %><%= this.slots.note %></pre>',
  'widgets/Panel.eta':
    '<div>\n<%= $content %>\n<% if (this.slots.note) { %><p><%= this.slots.note %></p><% } %>\n</div>',
  'widgets/Lead.eta':
    '<% if (it.on) { %><hr><% } %>\n<i><%= $content %>\n\n</i><widget:Panel><%= this.slots.note %></widget:Panel>',
  'views/word.eta': 'word',
  'views/line.eta': '<b>line</b>\n',
  'views/rule.eta': "<hr><% if (a) include('line') %>\nword",
  'views/maybe.eta': '<% if (a) { %>\n<p>maybe</p>\n<% } %>\n',
  'public/site.css': '.poem { white-space: pre-wrap } .chip { display: inline-block } .mark::before { content: ">" }',
};

const WRAPPERS = [
  ...['div', 'section', 'p', 'h2', 'span', 'b', 'button', 'pre'].map((name) => [`<${name}>`, `</${name}>`]),
  ...['class="poem"', 'class="chip"', 'class="mark"', 'hidden', 'style="white-space:pre-line"', '\n id="a"\n'].map(
    (attributes) => [`<div ${attributes}>`, '</div>'],
  ),
  ['<ul><li>', '</ul>'],
  ['<p>', ''],
  ['<table>\n<tr>\n<td>', '</table>'],
  ['<%if(a){%><div><%}%>', '<%if(a){%></div><%}%>'],
  ...['Inline', 'Box', 'Listing', 'Panel', 'Lead'].map((name) => [`<widget:${name}>`, `</widget:${name}>`]),
  ...['Inline', 'Box', 'Panel', 'Lead'].map((name) => [
    `<widget:${name}>\n<slot:note>`,
    `</slot:note>\n</widget:${name}>`,
  ]),
  ["<%beginWidget('Panel')%>", '<%endWidget()%>'],
  ["<%if(a){beginWidget('Inline')}else{beginWidget('Panel')}%>", '<%endWidget()%>'],
  ["<%widget('Lead',{on:b},()=>{%>", '<%})%>'],
];

const BLOCKS = [
  ['<%if(a){%>', '<%}%>'],
  ['<% if (!b) { -%>', '<%_ } %>'],
  ['<%for(const item of list){%>', '<%}%>'],
  ['<%for(const item of list){%>', '<%if(a)continue%>\ntail<%}%>'],
  ['<%for(const item of list){%>\n<%if(b)break%>', '<%}%>'],
  ['<%list.forEach(item=>{%>', '<%})%>'],
  ['<%switch(a){%>\n<%case true:%>', '<%break;default:%>\nother<%}%>'],
  ['<%try{%>', '<%if(b)throw 1%>\n<hr><%}catch{%>\ncaught<%}%>'],
  ['<%{const part=()=>{%>', '<%};part();part()}%>'],
];

const LEAVES = [
  'text',
  'two words',
  '\u00a0',
  '<%=name%>',
  '<%= empty %>',
  '<%= name _%>',
  '<%=`a\n b`%>',
  '<%{const unused=[1,\n2]}%>',
  '<%/* note */%>',
  '<!-- note -->',
  '<br>',
  '<hr>',
  '<input value="a\n b">',
  '<input\n<%if(a){%>\nsize="3"\n<%}%>\n>',
  '<textarea>\n a<%=name%>\n</textarea>',
  '<script>let a;\n</script>',
  '<i></i>',
];

const space = fc.constantFrom('', ' ', '\n', '\n', '\n', '\n  ', '\n\t', ' \n', '\n\n\n ');

/** Templates with white space of every kind between the parts where it matters most. */
export function templates(dialect: 'eta' | 'ejs'): fc.Arbitrary<string> {
  const includes = ['word', 'line', 'rule', 'maybe'].map(
    (name) => `<%${dialect === 'ejs' ? '-' : ''}include('${name}')%>`,
  );
  const { run } = fc.letrec<{ run: string; node: string }>((tie) => {
    const around = (pairs: string[][]) =>
      fc.tuple(fc.constantFrom(...pairs), tie('run')).map(([[open, close], inner]) => open + inner + close);
    const choice = fc.tuple(tie('run'), tie('run')).map(([one, other]) => `<%if(b){%>${one}<%}else{%>${other}<%}%>`);
    return {
      node: fc.oneof(
        { maxDepth: 3, depthSize: 'xlarge' },
        { arbitrary: fc.constantFrom(...LEAVES, ...includes), weight: 4 },
        { arbitrary: around(WRAPPERS), weight: 3 },
        { arbitrary: around(BLOCKS), weight: 2 },
        choice,
      ),
      run: fc
        .tuple(space, fc.array(fc.tuple(tie('node'), space), { minLength: 1, maxLength: 3 }))
        .map((parts) => parts.flat(2).join('')),
    };
  });
  return run;
}
