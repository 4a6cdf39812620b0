import { describe, expect, it } from 'vitest';
import { html, Widget } from '../../../src/view.js';
import { render, renderError, siteViews } from '../../support/views.js';

const files = {
  'widgets/Card.eta': '[<%= it.title %>|<%= $content.isEmpty ? "empty" : $content %>|<%= this.slots.footer %>]',
  'widgets/shop/Badge.eta': '(<%= text %>)',
  'widgets/Props.eta': '<%~ JSON.stringify({ ...it, attributes: undefined }) %>',
};

class Counter extends Widget {
  label: unknown = '';
  #count = 0;

  next() {
    return ++this.#count;
  }

  override run() {
    return html`${this.label}${this.content}`;
  }
}

const options = { widgets: { Counter } };
const page = (template: string, data = {}) => render(template, data, files, options);
const propsOf = async (attributes: string, data = {}) => JSON.parse(await page(`<widget:Props ${attributes} />`, data));

describe('a widget as a tag', () => {
  it.each([
    ['<widget:Card />', '[|empty|]'],
    ['<widget:Card/>', '[|empty|]'],
    ['<widget:Card></widget:Card >', '[|empty|]'],
    ['<widget:shop/Badge text=New/>', '(New)'],
    ['<Widget:Card>a</Widget:Card>', '[|a|]'],
    ['<widget:Card title="T">a<slot:footer>f</slot:footer>b</widget:Card>', '[T|ab|f]'],
    ['<widget:Card>\n  <slot:footer>f</slot:footer>\n  \n</widget:Card>\n', '[|empty|f]'],
    ['<widget:Card>\r\na\r\n</widget:Card>\r\nb', '[|a\n|]b'],
    ['<widget:Card><slot:footer /></widget:Card>', '[|empty|]'],
    ['<widget:Card><widget:Card>a</widget:Card></widget:Card>', '[|[|a|]|]'],
    ["<% beginWidget('Card') %><slot:footer>f</slot:footer><% endWidget() %>", '[|empty|f]'],
    ["<widget:Card><% slot('footer', 'f') %></widget:Card>", '[|empty|f]'],
    ['<widget:Card><% if (1) { %><slot:footer>y</slot:footer><% } else { %>n<% } %></widget:Card>', '[|empty|y]'],
    ['<widget:Card><% [7].forEach((n) => { %><slot:footer><%= n %></slot:footer><% }) %></widget:Card>', '[|empty|7]'],
    ['<% if (1) { %><widget:Card><% } %>a<% if (1) { %></widget:Card><% } %>', '[|a|]'],
    [
      '<% const widget = 1, slot = 2, endWidget = 3 %><widget:Card><slot:footer><%= slot %></slot:footer></widget:Card>',
      '[|empty|2]',
    ],
    [
      '<widget:Card title="<%= await 1 %>"><%= await 2 %><slot:footer><%= await 3 %></slot:footer></widget:Card>',
      '[1|2|3]',
    ],
    [
      '<widget:Card><slot:footer><widget:shop/Badge text="<%= await 1 %>" /></slot:footer></widget:Card>',
      '[|empty|(1)]',
    ],
    ['<svg><widget:Card /><title><widget:Card /></title></svg>', '<svg>[|empty|]<title>[|empty|]</title></svg>'],
    ['<noscript><widget:Card>a</widget:Card></noscript>', '<noscript>[|a|]</noscript>'],
    ['<h<%= 1 %> id=<%= "a" %> title="b"><widget:Card /></h1>', '<h1 id="a" title="b">[|empty|]</h1>'],
    ['<script>a</script><!-- b --><widget:Card />', '<script>a</script><!-- b -->[|empty|]'],
    ['<%= "<widget:Card />" %><% /* <slot:a> */ %>', '&lt;widget:Card /&gt;'],
  ])('renders %j', async (template, expected) => {
    expect(await page(template)).toBe(expected);
  });

  it.each([
    '<!-- <widget:Card> -->',
    '<script>"<widget:Card>"</script>',
    '<script type="text/template"><widget:Card></script>',
    '<style>/* </slot:a> */</style>',
    '<textarea><widget:Card></textarea>',
    '<title><widget:Card></title>',
    '<p title="<widget:Card>"></p>',
    '<svg><![CDATA[<widget:Card>]]></svg>',
    '<slot name="a"></slot><widget></widget>',
  ])('leaves %s as it is', async (template) => {
    expect(await page(template)).toBe(template);
  });

  it.each(['txt', 'xml'])('is no tag in a %s view', async (syntax) => {
    const { text } = await siteViews({ ...files, [`views/a.${syntax}.eta`]: '<widget:Card />' });
    expect(await text(`a.${syntax}`)).toBe('<widget:Card />');
  });

  it('follows the marks and the trimming of the site', async () => {
    const site = { 'widgets/Badge.eta': '({{= text }})' };
    const template = '<widget:Badge text="a{{= 1 }}" {{= {} }} />\n<widget:Badge text={{= 2 }} />';
    expect(await render(template, {}, site, { tags: ['{{', '}}'], autoTrim: false })).toBe('(a1)\n(2)');
  });

  it('does not take the end of an opening mark for a sign', async () => {
    const site = { 'widgets/Badge.eta': '(<!--= text -->)' };
    expect(await render('<widget:Badge text="a\n<!--= 1 -->" />', {}, site, { tags: ['<!--', '-->'] })).toBe('(a\n1)');
  });

  it('names the widget with as', async () => {
    expect(await page('<widget:Counter as="c"><%= c.next() %></widget:Counter><%= c.next() %>')).toBe('12');
    expect(await page('<widget:Counter as="c" label="L" /><%= c.next() %>')).toBe('L1');
    const one = (body: string) => `<widget:Counter as="c"><%= c.next() %>${body}<%= c.next() %></widget:Counter>`;
    expect(await page(one(one('')) + one(''))).toBe('112212');
  });
});

describe("a tag's attributes", () => {
  it.each([
    ['a="x" b=\'"y"\' c=z d e=""', { a: 'x', b: '"y"', c: 'z', d: true, e: '' }],
    ['a = "1 > 0" b="&lt;&amp;&quot;&eacute;" c="?a&copy=1"', { a: '1 > 0', b: '<&"é', c: '?a&copy=1' }],
    ['a="<%= 1 %>" b=<%= [2] %>\nc="<%= "q" %>" d="<%= null %>"', { a: 1, b: [2], c: 'q', d: null }],
    ['a="<%= 1 %><%= 2 %>" b=" <%= 0 %>" c="x<%= null %><%= false %>"', { a: '12', b: ' 0', c: 'xfalse' }],
    ['a="<%= 1 %>\nb" b="x <%_ = 1 -%>\ny"', { a: '1\nb', b: 'x1y' }],
    ['a="http://x/<%= [1] // note %>" b="\\${c}`\u2028"', { a: 'http://x/1', b: '\\${c}`\u2028' }],
    ['a="1" <%= { a: 2, b: 2 } %> b="3" <%= null %> <%= false && {} %>', { a: 2, b: '3' }],
    ["<%= 1 ? 'wide' : '' %> <% /* note */ %> a", { wide: true, a: true }],
    ['onclick="go(<%= \'a\' %>)" style="color: red"', { onclick: 'go(a)', style: 'color: red' }],
    ['page-size="1"', { 'page-size': '1', pageSize: '1' }],
  ])('%s', async (attributes, expected) => {
    expect(await propsOf(attributes)).toEqual(expected);
  });

  it('are never markup, unless the whole value is', async () => {
    const data = { text: '<i>', markup: html`<b>&amp;</b>` };
    const label = (value: string) => page(`<widget:Counter label="${value}" />`, data);
    expect(await label('<b>&lt;')).toBe('&lt;b&gt;&lt;');
    expect(await label('a<%= text %>')).toBe('a&lt;i&gt;');
    expect(await label('a<%= markup %>')).toBe('a&lt;b&gt;&amp;&lt;/b&gt;');
    expect(await label('<%= markup %>')).toBe('<b>&amp;</b>');
  });

  it('wait for a promise among text', async () => {
    expect(await page('<widget:Counter label="a<%= later %>" />', { later: Promise.resolve('<') })).toBe('a&lt;');
  });
});

describe('a mistake in a tag', () => {
  // The error must point at the character after the ^.
  it.each([
    ['a\n^<widget:Card>b', 'UNCLOSED_TAG', '</widget:Card>'],
    ['^</widget:Card>', 'STRAY_TAG', 'No <widget:Card>'],
    ['<widget:Card>\n <slot:a>^</widget:Card>', 'CROSSED_TAGS', '<slot:a> (opened at views/case.eta:2:2)'],
    [
      '<widget:Card><% if (1) { %><slot:a><% ^} %></slot:a></widget:Card>',
      'TAG_CROSSES_CODE',
      'closed at views/case.eta:1:43',
    ],
    [
      '<widget:Card><slot:a><% if (1) { %>^</slot:a><% } %></widget:Card>',
      'TAG_CROSSES_CODE',
      'opened at views/case.eta:1:14',
    ],
    [
      '<widget:Card as="a" /><% if (1) { %><widget:Card as="a"><% ^} if (1) { %></widget:Card><% } %>',
      'TAG_CROSSES_CODE',
      'widget:Card',
    ],
    ['^<widget:Card a="1"', 'BAD_TAG', 'never ends'],
    ['^<widget:Card a\n<p>', 'BAD_TAG', 'never ends'],
    ['^<widget:<%= name %> />', 'BAD_TAG', 'widget(name, props)'],
    ['<widget:Card ^a="1 /><p class="b">', 'BAD_TAG', 'Close it with "'],
    ['<widget:Card ^a= />', 'BAD_TAG', 'no value'],
    ['<widget:Card a ^a />', 'BAD_TAG', 'given twice'],
    ['<widget:Card a-b ^aB />', 'BAD_TAG', 'once as "a-b"'],
    ['<widget:Card ^data-<%= 1 %>="a" />', 'BAD_TAG', 'Spread an object'],
    ['<widget:Card a="^<%~ 1 %>" />', 'BAD_TAG', 'raw output'],
    ['<widget:Card ^<% if (1) { %>a<% } %> />', 'BAD_TAG', 'Only output tags'],
    ['<widget:Card ^as="a b" />', 'BAD_TAG', 'names a constant'],
    ['<widget:Card ^let="a" />', 'BAD_TAG', 'belongs on a slot'],
    ['<widget:Card><slot:a ^let="a b" /></widget:Card>', 'BAD_TAG', 'let="row, index"'],
    ['<widget:Card></widget:Card ^a>', 'BAD_TAG', 'only its name'],
    ['<widget:Card a="<%= 1 ^2 %>" />', 'SYNTAX', 'Unexpected'],
    ['<% if (0) { %><!--<% } else { %><p><% } if (1) { %>--><% } %>^<widget:Card /> -->', 'NOT_IN_TEXT', 'This tag'],
    ['^<widget:Crad />', 'UNKNOWN_WIDGET', '"Card"'],
    ['<widget:Counter label="a"\n  ^lable="b" />', 'UNKNOWN_PROP', '"label"'],
    ['<widget:Counter <%= {} %> ^lable />', 'UNKNOWN_PROP', '"label"'],
    ['<widget:Card a="x <%= ^nobody %>" />', 'UNKNOWN_NAME', 'nobody'],
    ['<widget:Card a="1"\n b="<%= it.a.^b %>" />', 'RUNTIME', 'TypeError'],
    ['<widget:Card <%= ^[1] %> />', 'BAD_ARGUMENT', 'an array'],
    ['<widget:Card a ^skin="none" />', 'UNKNOWN_SKIN', '"none"'],
    ['<widget:GridView data-provider="<%= [] %>" ^page-size="many" />', 'BAD_PROP', '"pageSize"'],
    ['<widget:Card a ^onclick="// <%= 1 %>" />', 'UNSAFE_PLACE', "a script's comment"],
    ['^<slot:a />', 'NO_OPEN_WIDGET', 'slot'],
    ["<% ^$$widget('Card') %>", 'RESERVED_NAME', '$$widget'],
  ])('%j', async (marked, code, words) => {
    const lines = marked.slice(0, marked.indexOf('^')).split('\n');
    const error = await renderError(marked.replace('^', ''), {}, files, options);
    expect(error).toMatchObject({ code: `MULLION_${code}`, line: lines.length, column: lines.at(-1)!.length + 1 });
    expect(error.message).toContain(words);
  });

  it('counts towards the limit on tags', async () => {
    const error = await renderError('<widget:Card />'.repeat(20_001), {}, files);
    expect(error.code).toBe('MULLION_TEMPLATE_TOO_LARGE');
  });
});
