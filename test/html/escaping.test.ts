import { describe, expect, test } from 'vitest';
import { raw } from '../../src/html/html.js';
import { failure } from '../support/site.js';
import { makeRenderer } from './render.js';

const BLOCKED = 'about:invalid#blocked';
const PNG = 'data:image/png;base64,AA+/=';
const JS = 'javascript:go()';

/** A template, then the value of `x`, or of `x` and `y`, then the page. */
type Row = [string, unknown, string] | [string, unknown, unknown, string];

function table(name: string, rows: Row[]) {
  describe(name, () => {
    test.each(rows.map((row) => ({ source: row[0], x: row[1], y: row.length > 3 ? row[2] : '', page: row.at(-1) })))(
      '$source with $x',
      async ({ source, x, y, page }) => {
        const { render } = await makeRenderer();
        expect(await render(source, { x, y })).toBe(page);
      },
    );
  });
}

// prettier-ignore
table('text', [
  ['<p><%= x %></p>', `<&>"'`, '<p>&lt;&amp;&gt;&quot;&#39;</p>'],
  ['<p><%= x %></p>', raw('<b>'), '<p><b></p>'],
  ['a < <%= x %>', 'b>', 'a < b&gt;'],
  ['<title><%= x %></title>', '</title>', '<title>&lt;/title&gt;</title>'],
  ['<title><%= x %></title>', raw('a &amp; </TITLE>'), '<title>a &amp; &lt;/TITLE></title>'],
  ['<title>Ann <<%= x %>></title>', 'a@b.test', '<title>Ann <&#97;@b.test></title>'],
  ['<title>x<y</title><%= x %>', raw('<b>'), '<title>x<y</title><b>'],
  ['<textarea><%= x %></textarea>', raw('<b></textarea>'), '<textarea><b>&lt;/textarea></textarea>'],
  ['<textarea><<%= x %>></textarea>', '/textarea', '<textarea><&#47;textarea></textarea>'],
  ['<textarea><<%= x %>></textarea>', 'b', '<textarea><b></textarea>'],
  ['<textarea><a href="<%= x %>"></textarea>', JS, `<textarea><a href="${JS}"></textarea>`],
  ['<xmp><%= x %></xmp>', raw('</xmp>'), '<xmp>&lt;/xmp></xmp>'],
  ['<plaintext></plaintext><script><%= x %>', '<', '<plaintext></plaintext><script>&lt;'],
  ['<noscript><a href="<%= x %>"></a></noscript>', JS, `<noscript><a href="${BLOCKED}"></a></noscript>`],
  ['<iframe><a href="<%= x %>"></a></iframe>', JS, `<iframe><a href="${BLOCKED}"></a></iframe>`],
  ['<!-- <%= x %> -->', 'a-b -->', '<!-- a-b --&gt; -->'],
  ['<!-- <%= x %>> -->', '--', '<!-- &#45;&#45;> -->'],
  ['<!--[if mso]><%= x %><![endif]-->', raw('<b>--></b>'), '<!--[if mso]><b>--&#62;</b><![endif]-->'],
  ['<!--<%= x %>> -->', '', '<!-- > -->'],
  ['<!-- -<% if (x) { %>-<% } %>-><a href="<%= x %>">', JS, `<!-- ---><a href="${BLOCKED}">`],
  ['<!---><a href="<%= x %>">', JS, `<!---><a href="${BLOCKED}">`],
  ['<!--><a href="<%= x %>">', JS, `<!--><a href="${BLOCKED}">`],
  ['<!-- --!><a href="<%= x %>">', JS, `<!-- --!><a href="${BLOCKED}">`],
  ['<![CDATA[ > <a href="<%= x %>"> ]]>', JS, `<![CDATA[ > <a href="${BLOCKED}"> ]]>`],
  ['<!DOCTYPE <%= x %>>', raw('>'), '<!DOCTYPE &gt;>'],
  ['<script type="text/template"><b><%= x %></b></script>', '<', '<script type="text/template"><b>&lt;</b></script>'],
  ['<script type="text/template"><%= x %></script>', raw('<i></script>'), '<script type="text/template"><i><\\/script></script>'],
]);

// prettier-ignore
table('attributes', [
  ['<p title="<%= x %>">', `"'&`, '<p title="&quot;&#39;&amp;">'],
  ['<p title="<%= x %>">', raw('&amp;"'), '<p title="&amp;&quot;">'],
  ['<p title="<%= x %>|<%= y %>">', null, false, '<p title="|false">'],
  ['<p title="<%= x %>">', Promise.resolve('"'), '<p title="&quot;">'],
  ['<p class=<%= x %> id=a>', '', '<p class="" id=a>'],
  ['<p class=a-<%= x %>-<%= y %>>', 'b c', 'd', '<p class="a-b c-d">'],
  ['<p class = <%= x %>>', 'a', '<p class = "a">'],
  ['<p onclick=go("<%= x %>")>', 'a b', '<p onclick="go(&quot;a b&quot;)">'],
  ['<p class=<% if (y) { %>a<% } else { %><%= x %><% } %>>', 'b c', true, '<p class="a">'],
  ['<p class=<%~ x %>>', '"a b"', '<p class="a b">'],
  ['<iframe srcdoc="<%= x %>"></iframe>', '<b>', '<iframe srcdoc="&amp;lt;b&amp;gt;"></iframe>'],
  ['<iframe srcdoc="<%= x %>"></iframe>', raw('<b>'), '<iframe srcdoc="&lt;b&gt;"></iframe>'],
  ['<iframe srcdoc="&<%= x %>"></iframe>', 'lt;b', '<iframe srcdoc="&&#108;t;b"></iframe>'],
]);

// prettier-ignore
table('names', [
  ['<option <%= x %>>', 'selected', '<option selected>'],
  ['<option <%= x %>>', false, '<option >'],
  ['<input<%= x %><%= y %>>', ' checked', ' disabled', '<input checked disabled>'],
  ['<input type="radio"<%= x %>>', ' checked', '<input type="radio" checked>'],
  ['<script<%= x %>>go(<%= y %>)</script>', ' defer', 'a', '<script defer>go("a")</script>'],
  ['<h<%= x %> id="<%= y %>">a</h<%= x %>>', 2, '"', '<h2 id="&quot;">a</h2>'],
  ['<<%= x %> href="<%= y %>"></<%= x %>>', 'a', JS, `<a href="${BLOCKED}"></a>`],
  ['<<%= x %>-icon>', 'my', '<my-icon>'],
  ['<p data-<%= x %>="<%= y %>">', 'id', '"', '<p data-id="&quot;">'],
  ['<p data-<%= x %>>', 1, '<p data-1>'],
  ['<p <%= x %>="<%= y %>">', 'title', 'a b', '<p title="a b">'],
  ['<p<%= $attrs({ on: true }) %><%= x %>="a">', 'click', '<p on click="a">'],
  ['<p on<%= x %>="go(<%= y %>)">', 'click', 'a', '<p onclick="go(&quot;a&quot;)">'],
]);

// prettier-ignore
table('URLs', [
  ...['/a?b=1', '//a.test', 'a/b:c', '#a:b', 'HTTPS://a.test', 'mailto:a@b.test', 'tel:+1', 'sms:1', 'ftp://a', ''].map(
    (url): Row => ['<a href="<%= x %>">', url, `<a href="${url}">`],
  ),
  ...[JS, ' JavaScript:a', '\x01java\nscr\tipt:a', 'vbscript:a', 'data:text/html,a', PNG, 'file:///a', [JS], raw('javascript&colon;a')].map(
    (url): Row => ['<a href="<%= x %>">', url, `<a href="${BLOCKED}">`],
  ),
  ['<a href="<%~ x %>">', JS, `<a href="${JS}">`],
  ['<img src="<%= x %>">', PNG, `<img src="${PNG}">`],
  ['<img src="<%= x %>">', 'data:image/svg+xml,a', `<img src="${BLOCKED}">`],
  ['<img src="data:image/png;base64,<%= x %>">', 'AA+/=', `<img src="${PNG}">`],
  ['<img src="data:<%= x %>;base64,<%= y %>">', 'image/png', 'AA+/=', `<img src="${PNG}">`],
  ['<a href="data:text/csv,<%= x %>">', 'a b', '<a href="data:text/csv,a%20b">'],
  ['<iframe src="data:text/html,<%= x %>"></iframe>', '<b>', `<iframe src="${BLOCKED}"></iframe>`],
  ['<script src="<%= x %>"></script>', 'https://a.test/a.js', '<script src="https://a.test/a.js"></script>'],
  ['<script src="<%= x %>"></script>', 'ftp://a.test/a.js', `<script src="${BLOCKED}"></script>`],
  ['<base href="<%= x %>">', PNG, `<base href="${BLOCKED}">`],
  ['<object data="<%= x %>">', JS, `<object data="${BLOCKED}">`],
  ['<a href="<%= x %><%= y %>">', 'java', 'script:a', `<a href="${BLOCKED}">`],
  ['<a href="<%= x %><%= y %>">', 'https://a.test', '/b?c=1&d', '<a href="https://a.test/b?c=1&amp;d">'],
  ['<a href="<%= x %><%= y %>">', Promise.resolve('java'), 'script:a', `<a href="${BLOCKED}">`],
  ['<a href="java<%= x %>">', 'script:a', `<a href="${BLOCKED}">`],
  ['<a href="&#106;ava<%= x %>">', 'script:a', `<a href="${BLOCKED}">`],
  ['<a href="<%= x %>://a.test">', 'javascript', `<a href="${BLOCKED}">`],
  ['<a href="<%= x %>&#58;a">', 'javascript', `<a href="${BLOCKED}">`],
  ['<a href="<%= x %>&#<%= y %>">', 'javascript', '58', `<a href="${BLOCKED}">`],
  ['<a href="http<%= x %>://a.test">', 's', '<a href="https://a.test">'],
  ['<a href=" <%= x %>">', JS, `<a href=" ${BLOCKED}">`],
  ['<a href=<%= x %><%= y %>>', 'java', 'script:a', `<a href="${BLOCKED}">`],
  ['<a href="/a/<%= x %>">', 'b/c d?e#f%20%é\\', '<a href="/a/b/c%20d%3Fe%23f%20%25%C3%A9%5C">'],
  ['<a href="/a/<%= x %>">', '\ud800', '<a href="/a/%EF%BF%BD">'],
  ['<a href="/<%= x %>">', '/a.test', '<a href="/%2Fa.test">'],
  ['<a href="/<%= x %>">', '', '<a href="/">'],
  ['<a href="/<%= x %>/<%= y %>">', '', 'a.test', '<a href="/./a.test">'],
  ['<a href="<%= x %>/<%= y %>">', '', '/a.test', '<a href="/%2Fa.test">'],
  ['<a href="/&<%= x %>">', 'sol;a.test', '<a href="/&&#115;ol;a.test">'],
  ['<a href="mailto:<%= x %>">', 'a@b.test?cc=c', '<a href="mailto:a@b.test%3Fcc=c">'],
  ['<a href="whatsapp://send?text=<%= x %>">', 'a b', '<a href="whatsapp://send?text=a%20b">'],
  ['<a href="?a=<%= x %>&<%= y %>=1">', "&='/%20", 'b', '<a href="?a=%26%3D%27%2F%2520&b=1">'],
  ['<a href="#<%= x %>">', 'a b', '<a href="#a%20b">'],
  ['<a href="<%= x %>&amp;b=<%= y %>">', '/?a=1', '&', '<a href="/?a=1&amp;b=%26">'],
  ['<a href="?<%= x %>">', new URLSearchParams({ a: 'b c', d: '&' }), '<a href="?a=b+c&amp;d=%26">'],
  ['<a href="?a=<%= encodeURIComponent(x) %>">', "b '", '<a href="?a=b%20&#39;">'],
  [`<a href="javascript:go('<%= x %>')">`, "'%27", `<a href="javascript:go('\\u0027\\u002527')">`],
  ['<img srcset="<%= x %> 1x, <%= y %> 2x">', PNG, JS, `<img srcset="${PNG} 1x, ${BLOCKED} 2x">`],
  ['<img srcset="<%= x %>">', `a.png, ${JS}, b.png 2x`, `<img srcset="a.png, ${BLOCKED}, b.png 2x">`],
  ['<img srcset="/a/<%= x %> <%= y %>w">', 'b c.png', 80, '<img srcset="/a/b%20c.png 80w">'],
  ['<meta http-equiv="refresh" content="0; url=<%= x %>">', JS, `<meta http-equiv="refresh" content="0; url=${BLOCKED}">`],
  ['<meta http-equiv="refresh" content="0; url=/?a=<%= x %>">', '&', '<meta http-equiv="refresh" content="0; url=/?a=%26">'],
  ['<meta content="<%= x %>" http-equiv=Refresh>', `0;URL='${JS}'`, `<meta content="0;URL=${BLOCKED}" http-equiv=Refresh>`],
  ['<meta http-equiv="<%= y %>" content="<%= x %>">', `0;${JS}`, 'refresh', `<meta http-equiv="refresh" content="0;${BLOCKED}">`],
  ['<meta content="<%= x %>" name="description">', '5 tips: a', '<meta content="5 tips: a" name="description">'],
  ['<svg><a xlink:href="<%= x %>"/></svg>', JS, `<svg><a xlink:href="${BLOCKED}"/></svg>`],
  ['<animate values="<%= x %>"/>', `#a;${JS}`, `<animate values="#a;${BLOCKED}"/>`],
  ['<set to="<%= x %>"/>', '0 1', '<set to="0 1"/>'],
  ['<a data-hx-get="<%= x %>">', JS, `<a data-hx-get="${BLOCKED}">`],
]);

const script = (code: string, x: unknown, page: string): Row => [
  `<script>${code}</script>`,
  x,
  `<script>${page}</script>`,
];
/** Code after which a value stands where an expression may. */
const codeAfter = (code: string) => script(`${code}<%= x %>`, 'a', `${code}"a"`);

// prettier-ignore
table('scripts', [
  script('a = <%= x %>', { b: ['</script>', '&\u2028'] }, 'a = {"b":["\\u003c/script\\u003e","\\u0026\\u2028"]}'),
  script('a = <%= x %>', undefined, 'a = null'),
  script('a = <%= x %>', 5n, 'a = 5'),
  script('a = <%= x %>', raw('<b>'), 'a = "\\u003cb\\u003e"'),
  script('a = <%= x %>', JSON.parse('{"__proto__":1}'), 'a = {["__proto__"]:1}'),
  script('a = <%= JSON.stringify(x) %>', ['<'], 'a = ["\\u003c"]'),
  script('a = <%= JSON.stringify(x) %>', undefined, 'a = null'),
  script('a.<%= x %> = chart_<%= x %>', 'b_1', 'a.b_1 = chart_b_1'),
  script('a.<%= x %>', 'b;go()', 'a."b;go()"'),
  script('go(...<%= x %>, typeof<%= x %>)', 'b', 'go(..."b", typeof"b")'),
  script('a = 1 -<%= x %>', -1, 'a = 1 - -1'),
  script('a = "<%= x %>"', '"\'\\\n', 'a = "\\u0022\\u0027\\\\\\n"'),
  script('a = "<<%= x %>"', '/script ', 'a = "<\\u002fscript "'),
  script('a = "&<%= x %>"', 'quot;', 'a = "&\\u0071uot;"'),
  script('a = `$<%= x %>`', '{b}`', 'a = `$\\u007bb}\\u0060`'),
  script('a = `${ {b: `<%= x %>`}.b + <%= x %> } <%= x %>`', '$', 'a = `${ {b: `\\u0024`}.b + "$" } \\u0024`'),
  script('<!--\n"<script>"; "</script>"; <%= x %> //-->', 'a', '<!--\n"<script>"; "</script>"; "a" //-->'),
  ...['b / ', 'b/', '(b) / ', 'b[0] / ', 'b++ / ', 'b.return / ', '1. / ', 'é / ', '/"/.test(', '/[/"]/, ', '/\\/"/, ',
    'return /"/, ', 'if (f(b)) /"/, ', '{} /"/, ', 'b => /"/, ', '// "\n', '/* " */ ', '<!-- "\n', '\n--> "\n', 'b-->', '"\\"" + ',
    "'\\\n' + ", 'b < '].map(codeAfter),
  ['<script type="application/ld+json">{"a": "<%= x %>"}</script>', "'", '<script type="application/ld+json">{"a": "\\u0027"}</script>'],
  ['<script type="importmap"><%= x %></script>', JSON.parse('{"__proto__":1}'), '<script type="importmap">{"__proto__":1}</script>'],
  ['<script type="" type="text/template"><%= x %></script>', 'a', '<script type="" type="text/template">"a"</script>'],
  ['<script type="<%= y %>"><%= x %></script>', 'a', 'module', '<script type="module">"a"</script>'],
  ['<a onclick="go(<%= x %>)">', 'a', '<a onclick="go(&quot;a&quot;)">'],
  ['<a ONCLICK="go(&quot;<%= x %>&quot;)">', '"', '<a ONCLICK="go(&quot;\\u0022&quot;)">'],
  [`<a onclick="go('?a&<%= x %>')">`, '#39;', `<a onclick="go('?a&&#35;39;')">`],
  ...['x-data', 'x-on:click.stop', '@click', ':class', 'hx-on::load', 'data-hx-on-click', 'hx-vals'].map(
    (name): Row => [`<a ${name}="<%= x %>">`, 'go()', `<a ${name}="&quot;go()&quot;">`],
  ),
  ['<a hx-trigger="every <%= x %>s, <%= y %>">', 2, 'load[go()]', '<a hx-trigger="every 2s, blocked">'],
]);

const style = (x: unknown, printed = x): Row => ['<p style="a: <%= x %>">', x, `<p style="a: ${printed}">`];

// prettier-ignore
table('styles', [
  ...[0, '-1.5em', '50%', '#fff', 'rgb(0 0 0 / 50%)', 'calc((1px + 2em) * 3)', 'var(--a, red)', 'red !important', 'url(/a.png)', `url(${PNG})`].map((x) => style(x)),
  style('"Noto Sans", serif', '&quot;Noto Sans&quot;, serif'),
  ...['red; b: c', 'a}', 'a{', '/* a', 'a /', '* a', 'expression(a)', 'image-set(a)', 'calc(1', 'a)', '"a', '\\3b', '</style>', '@import'].map((x) => style(x, 'unset')),
  style('url("javascript:go()")', `url(&quot;${BLOCKED}&quot;)`),
  ['<p style="<%= x %>">', 'display:none; top: 1px;', '<p style="display:none; top: 1px;">'],
  ['<p style="a: url(<%= x %>)">', '/b (1).png', '<p style="a: url(/b%20%281%29.png)">'],
  [`<p style="a: URL( '<%= x %>')">`, JS, `<p style="a: URL( '${BLOCKED}')">`],
  ['<style>a { b: url("/c?d=<%= x %>") }</style>', '")', '<style>a { b: url("/c?d=%22%29") }</style>'],
  ['<style>a { content: "<%= x %>" }</style>', '"</', '<style>a { content: "\\22 \\3c /" }</style>'],
  ['<style>#a-<%= x %> { <%= y %> }</style>', 1, 'b: c', '<style>#a-1 { unset }</style>'],
  ['<style>/* " <%= x %> */ a { b: <%= x %> }</style>', '*/', '<style>/* " \\2a \\2f  */ a { b: unset }</style>'],
]);

// prettier-ignore
table('SVG and MathML', [
  ['<svg><title><a href="<%= x %>"></a></title></svg>', JS, `<svg><title><a href="${BLOCKED}"></a></title></svg>`],
  ['<title><a href="<%= x %>"></a></title>', JS, `<title><a href="${BLOCKED}"></a></title>`],
  ['<math><textarea><a href="<%= x %>"></math>', JS, `<math><textarea><a href="${BLOCKED}"></math>`],
  ['<svg><script href="a.js"/><style/><a href="<%= x %>"/></svg>', JS, `<svg><script href="a.js"/><style/><a href="${BLOCKED}"/></svg>`],
  ['<svg><script>a = &quot;<%= x %>&quot;</script></svg>', 'b', '<svg><script>a = &quot;b&quot;</script></svg>'],
  ['<svg><script><![CDATA[ a<b; &quot;<%= x %> ]]></script></svg>', 'b', '<svg><script><![CDATA[ a<b; &quot;"b" ]]></script></svg>'],
  ['<svg><foreignObject><script>a<b; <%= x %></script></foreignObject></svg>', 'b', '<svg><foreignObject><script>a<b; "b"</script></foreignObject></svg>'],
  ['<svg/><script>a<b; <%= x %></script>', 'b', '<svg/><script>a<b; "b"</script>'],
  ['<svg><p><script>a<b; <%= x %></script>', 'b', '<svg><p><script>a<b; "b"</script>'],
  ['<svg><![CDATA[ > <%= x %> ]]></svg>', '<', '<svg><![CDATA[ > ]]>&lt;<![CDATA[ ]]></svg>'],
]);

// prettier-ignore
table('branches and loops', [
  ['<input <% if (x) { %>checked<% } %> value="<%= y %>">', true, '"', '<input checked value="&quot;">'],
  ['<a<% if (x) { %> class="a"<% } %> href="<%= y %>">', false, JS, `<a href="${BLOCKED}">`],
  ['<input<% if (x) { %> checked<% } %><%= y %>>', true, ' required', '<input checked required>'],
  ['<a <% if (x) { %>href<% } else { %>title<% } %>="<%= y %>">', true, JS, `<a href="${BLOCKED}">`],
  ['<% if (x) { %><svg><% } %><g/><% if (x) { %></svg><% } %><script>a<b; <%= y %></script>', false, 'c', '<g/><script>a<b; "c"</script>'],
  ['<script<% if (x) { %> type="module"<% } %>><%= y %></script>', true, 'a', '<script type="module">"a"</script>'],
  ['<script type="<% if (x) { %>text/plain<% } %>">"<%= y %>"</script>', false, '"', '<script type="">"\\u0022"</script>'],
  ['<a href="/x<% if (x) { %>?q=<%= x %><% } %>#<%= y %>">', '&', 'a b', '<a href="/x?q=%26#a%20b">'],
  ['<a href="<% if (x) { %><%= x %><% } else { %>javascript:void 0<% } %>">', '', '<a href="javascript:void 0">'],
  ['<a href="<% for (const a of x) { %><%= a %><% } %>">', ['java', 'script:a'], `<a href="${BLOCKED}">`],
  ['<a href="<% for (const a of x) { %>/<%= a %><% } %>">', ['', 'a.test', 'b?'], '<a href="/./a.test/b%3F">'],
  ['<a href="?<% for (const a of x) { %>a=<%= a %>&<% } %>">', [1, '&'], '<a href="?a=1&a=%26&">'],
  ['<a class="<% for (const a of x) { %><%= a %> <% } %>">', ['b', '"'], '<a class="b &quot; ">'],
  ['<a <% for (const a of x) { %>data-<%= a %>="1" <% } %>>', ['b', 'c'], '<a data-b="1" data-c="1" >'],
  script('a = [<% x.forEach((b, i) => { %><% if (i) { %>,<% } %><%= b %><% }) %>]', [1, 'c'], 'a = [1,"c"]'),
  script('<% if (x) { %>if (a) {<% } %> go(<%= x %>) <% if (x) { %>}<% } %>', 1, 'if (a) { go(1) }'),
  script('a = <%= x %>; <% if (x) { %>// <% } %>b', 1, 'a = 1; // b'),
  ['<style><% for (const a of x) { %>.<%= a %> { color: <%= a %> }<% } %></style>', ['red'], '<style>.red { color: red }</style>'],
  ['<% if (x) { %><a title="<% throw x %><% } %><%= y %>', false, raw('<b>'), '<b>'],
]);

describe('what is refused when it compiles', () => {
  // prettier-ignore
  test.each([
    ['<script>// <%= x %>\n</script>', 'UNSAFE_PLACE', 'const note = <%= note %>'],
    ['<script>/* <%= x %> */</script>', 'UNSAFE_PLACE', 'comment'],
    ['<script>a = /<%= x %>/</script>', 'UNSAFE_PLACE', 'new RegExp('],
    ['<a onclick="a = /[<%= x %>]/">', 'UNSAFE_PLACE', 'new RegExp('],
    ['<script>a = "\\<%= x %>"</script>', 'UNSAFE_PLACE', 'backslash'],
    [`<a href="javascript:'%<%= x %>'">`, 'UNSAFE_PLACE', '"%"'],
    ['<svg><style><a href="<%= x %>"></style></svg>', 'UNSAFE_PLACE', 'CDATA'],
    ['<a <%~ x %>="<%= x %>">', 'UNSAFE_PLACE', '$attrs'],
    ['<a href <%= $attrs({}) %>="<%= x %>">', 'UNSAFE_PLACE', '$attrs'],
    ['<!<%= x %>>', 'UNSAFE_PLACE', 'DOCTYPE'],
    ['<iframe srcdoc="<script><%= x %></script>"></iframe>', 'UNSAFE_PLACE', 'one value'],
    ['<noscript><a title="</noscript><a onclick=<%= x %>>">', 'UNSAFE_PLACE', 'noscript'],
    ['<% if (x) { %><script><% } %><%= x %></script>', 'AMBIGUOUS_CONTEXT', 'code in <script>'],
    ['<script><% for (const a of x) { %>"<% } %><%= x %></script>', 'AMBIGUOUS_CONTEXT', 'a string'],
    ['<script>`$<%= x %>{<%= x %>}`</script>', 'AMBIGUOUS_CONTEXT', 'a string'],
    ['<a <% if (x) { %>onclick<% } else { %>title<% } %>="<%= x %>">', 'AMBIGUOUS_CONTEXT', 'onclick'],
    ['<a class=<% if (x) { %><%= x %><% } %> id=a>', 'AMBIGUOUS_CONTEXT', 'class'],
    ['<a href="', 'UNCLOSED_MARKUP', 'href'],
    ['<script>', 'UNCLOSED_MARKUP', '<script>'],
    ['<title>', 'UNCLOSED_MARKUP', '<title>'],
    ['<% if (x) { %><!--<% } %>', 'UNCLOSED_MARKUP', 'a comment'],
    ['<%= capture(() => { %><b <% }) %>', 'UNCLOSED_MARKUP', '<b>'],
  ])('%s', async (source, code, mention) => {
    const { render } = await makeRenderer();
    const error = await failure(() => render(`<p>\n${source}`, { x: '' }));
    expect(error).toMatchObject({ code: `MULLION_${code}`, line: 2 });
    expect(error.message.split('\n\n')[0]).toContain(mention);
  });
});

describe('what is refused when it runs', () => {
  // prettier-ignore
  test.each([
    ...['script', 'STYLE', 'textarea', 'svg', 'meta', '', '1', 'a b', 'a>', ' a'].map((x) => ['<<%= x %>>', x, 'TAG_NAME']),
    ['<s<%= x %>>', 'cript', 'TAG_NAME'],
    ['<<%= x %>ipt>', 'scr', 'TAG_NAME'],
    ['<noscript></<%= x %>></noscript>', 'noscript', 'TAG_NAME'],
    ...['a=b', 'a b', '>', 'onclick', 'href', raw('a="b"')].map((x) => ['<a <%= x %>>', x, 'ATTRIBUTE']),
    ...['onclick', 'href', 'style', 'srcdoc', '@click', '', 'a '].map((x) => ['<a href <%= x %>="b">', x, 'ATTRIBUTE']),
    ['<a <%= x %>click="b">', 'on', 'ATTRIBUTE'],
    ['<a <%= x %> ="b">', 'onclick', 'ATTRIBUTE'],
    ['<a data-<%= x %>="b">', 'hx-on:click', 'ATTRIBUTE'],
    ['<meta <%= x %>="refresh">', 'http-equiv', 'ATTRIBUTE'],
    ['<script<%= x %>></script>', 'x', 'ATTRIBUTE'],
  ] as [string, unknown, string][])('%s with %j', async (source, x, code) => {
    const { render } = await makeRenderer();
    expect(await failure(() => render(source, { x }))).toMatchObject({ code: `MULLION_BAD_${code}`, line: 1 });
  });
});

describe('options and other kinds of file', () => {
  test('urlSchemes allows more schemes, but not for scripts', async () => {
    const { render } = await makeRenderer({ urlSchemes: ['Geo:'] });
    const page = await render('<a href="<%= x %>"><script src="<%= x %>"></script>', { x: 'geo:1,2' });
    expect(page).toBe(`<a href="geo:1,2"><script src="${BLOCKED}"></script>`);
  });

  test('attributeTypes extends and overrides the table', async () => {
    const { render } = await makeRenderer({ attributeTypes: { 'ng-*': 'script', 'Data-Url': 'url', online: 'text' } });
    const page = await render('<a ng-if="<%= x %>" data-url="<%= x %>" online="<%= x %>">', { x: JS });
    expect(page).toBe(`<a ng-if="&quot;${JS}&quot;" data-url="${BLOCKED}" online="${JS}">`);
  });

  test.each([
    { urlSchemes: ['javascript'] },
    { urlSchemes: ['a b'] },
    { urlSchemes: 'geo' },
    { attributeTypes: { a: 'js' } },
  ])('refuses %j', async (options) => {
    const error = await failure(async () => (await makeRenderer(options)).render('<p>'));
    expect(error.code).toBe('MULLION_BAD_OPTION');
  });

  test('a blocked value is logged once, without the value', async () => {
    const { views, logged } = await makeRenderer({}, { 'views/a.eta': '\n<a href="<%= x %>">' });
    for (const round of [1, 2]) await views.render('a', { x: `${'a'.repeat(5000)}:secret${round}` });
    expect(logged).toEqual([expect.stringMatching(/a\.eta:2/)]);
    expect(logged[0]).not.toMatch(/secret|a{100}/);
  });
});
