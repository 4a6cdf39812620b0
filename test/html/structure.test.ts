import fc from 'fast-check';
import { parse } from 'parse5';
import { expect, test } from 'vitest';
import { awkward, FRAGMENTS } from './awkward.js';
import { makeRenderer } from './render.js';

function* walk(node: any): Generator<any> {
  yield node;
  for (const child of (node.content ?? node).childNodes ?? []) yield* walk(child);
}

/** The elements, attributes and comments of a page, and of each page in a `srcdoc`. */
function shape(page: string, scriptingEnabled = true): unknown[] {
  const nodes = [...walk(parse(`<body>${page}`, { scriptingEnabled }))].filter((node) => node.nodeName !== '#text');
  return nodes.map(({ nodeName, parentNode, attrs = [] }) => [
    `${parentNode?.nodeName} > ${nodeName}`,
    ...attrs.map(({ name, value }: any) => (name === 'srcdoc' ? shape(value) : name)),
  ]);
}

const marked = (page: string) => [...walk(parse(page))].find((node) => node.attrs?.[0]?.name === 'id');
const textOf = (page: string) =>
  marked(page)
    .childNodes.map((node: any) => node.value)
    .join('');
const valueOf = (page: string) => marked(page).attrs[1].value;
const urlOf = (page: string) => new URL(valueOf(page), 'https://site.test/');
const run = (code: string) => new Function(`return ${code}`)();

/** Each template, with a way to read the value back where it should be intact. */
const CONTEXTS: [string, ((page: string) => unknown)?][] = [
  ['<p id=a><%= x %></p>', textOf],
  ['<title id=a><%= x %></title>', textOf],
  ['<textarea id=a>.<%= x %></textarea>', (page) => textOf(page).slice(1)],
  ['<textarea id=a><<%= x %>></textarea>', (page) => textOf(page).slice(1, -1)],
  ['<textarea id=a></<%= x %><%= "" %>></textarea>', (page) => textOf(page).slice(2, -1)],
  ['<svg><text id=a><![CDATA[<%= x %>]]></text></svg>', textOf],
  ['<p id=a title="<%= x %>">', valueOf],
  ["<p id=a title='<%= x %>'>", valueOf],
  ['<p id=a title=<%= x %> lang=b>', valueOf],
  ['<p<%= $attrs({ id: 1, title: x }) %>>', valueOf],
  ['<a id=a href="/?q=<%= x %>&b">', (page) => urlOf(page).searchParams.get('q')],
  ['<a id=a href="#<%= x %>">', (page) => decodeURIComponent(urlOf(page).hash.slice(1))],
  ['<iframe id=a srcdoc="<p id=a><%= x %>"></iframe>', (page) => textOf(valueOf(page))],
  ['<script id=a><%= x %></script>', (page) => run(textOf(page))],
  ['<script id=a>"<%= x %>"</script>', (page) => run(textOf(page))],
  ["<script id=a>'<!--<script></<%= x %>>-->'</script>", (page) => run(textOf(page)).slice(14, -4)],
  ['<script id=a>`$<%= x %>`</script>', (page) => run(textOf(page)).slice(1)],
  ['<svg><script id=a>"&<%= x %>"</script></svg>', (page) => run(textOf(page)).slice(1)],
  ['<script id=a type="application/json">["<%= x %>"]</script>', (page) => JSON.parse(textOf(page))[0]],
  ['<p id=a onclick="<%= x %>">', (page) => run(valueOf(page))],
  [`<p id=a @click="'&<%= x %>'">`, (page) => run(valueOf(page)).slice(1)],
  ["<p id=a <%= 'title=' + x %>>", valueOf],
  ['<p id="a"<%= ` title="${x}" lang=b` %>>', valueOf],
  [`<% let more = " title='"; more += x + "'" %><p id="a"<%= more %>>`, valueOf],
  ['<p id=a <%= `href="${x}" style="top: ${x}; left: 0"` %>\nlang=b>'],
  [`<a id=a href="/a<%= '?q=' + x + '&b' %>">`, (page) => urlOf(page).searchParams.get('q')],
  [`<a id=a href="/a<%= '?b=' + x %>&q=<%= x %>">`, (page) => urlOf(page).searchParams.getAll('q').join()],
  ['<% const y = `&q=${x}` %><a id=a href="?b=1<%= y %>">', (page) => urlOf(page).searchParams.getAll('q').join()],
  ['<% const y = encodeURIComponent(x) %><a id=a href="?q=<%= y %>">', (page) => urlOf(page).searchParams.get('q')],
  [`<script id=a><%= x === 'no' ? 'true' : x %></script>`, (page) => run(textOf(page))],
  ['<script id=a>0,<% if (1) { %>\n<%= x %>\n// <% } %>\n</script>', (page) => run(textOf(page))],
  ['<input id=a checked="<%= `a${x}` %>" lang=b>', (page) => valueOf(page).slice(1)],
  ['<!--<%= x %>--><p>'],
  ['<!-- -<%= x %>- > --><p>'],
  ['<xmp><<%= x %></xmp><p>'],
  ['<noscript><img alt="<%= x %>"><%= x %></noscript><p>'],
  ['<script type="text/template"><<%= x %>><!-- <<%= x %>> --></script><p>'],
  ['<style>a { b: <%= x %>; c: "<<%= x %>"; d: url(<%= x %>) } /* </<%= x %> */</style><p>'],
  ['<p style="<%= x %>; a: <%= x %>; b: url(<%= x %>)">'],
  ['<img srcset="<%= x %> 2x, /a/<%= x %>" src=<%= x %>>'],
  ['<svg><%= include("part", { x }) %></svg><p>'],
];

const PART = '<title><%= x %></title><style>a { b: "<%= x %>" }</style><script>go(<%= x %>, "<%= x %>")</script>';

test.each(CONTEXTS)('no string changes the structure of %s', async (source, read) => {
  const { views } = await makeRenderer({}, { 'views/page.eta': source, 'views/part.eta': PART });
  const render = async (x: string) => String(await views.render('page', { x }));
  const harmless = await render('a');
  await fc.assert(
    fc.asyncProperty(awkward, async (x) => {
      const page = await render(x);
      for (const scripting of [true, false]) expect(shape(page, scripting)).toEqual(shape(harmless, scripting));
      if (read) expect(read(page)).toBe(x);
    }),
    { seed: 1, numRuns: 150 },
  );
});

test.each([
  ['<%= x %>', false],
  ['<%= x %><%= y %>', false],
  ['<%= x %>script:<%= y %>', false],
  ['java<%= x %> <%= y %>', false],
  ['<%= x %>&#x3a;<%= y %>', false],
  ['/<%= x %><%= y %>', true],
  ["/<%= x + '?a=' + y %>", true],
  ["/<%= x && '?a=1' %>/<%= y %>", true],
  ['/<%= x %>/<%= y %>', true],
  ['/<%= x %><%= y %>/a.test', true],
])('no strings make a script of the URL %s', async (url, staysOnSite) => {
  const { views } = await makeRenderer({}, { 'views/page.eta': `<a id=a href="${url}">` });
  const part = fc.oneof(
    awkward,
    fc.constantFrom('', 'java', 'javascript', 'script:', '/', '/a.test', '\\a.test', '\t/a.test'),
  );
  await fc.assert(
    fc.asyncProperty(part, part, async (x, y) => {
      const page = String(await views.render('page', { x, y }));
      if (staysOnSite) expect(urlOf(page).host).toBe('site.test');
      else if (URL.canParse(valueOf(page))) expect(urlOf(page).protocol).toBe('about:');
    }),
    { seed: 2, numRuns: 300 },
  );
});

test('no strings change the structure of any template that compiles', async () => {
  const { render } = await makeRenderer();
  const piece = fc.oneof(
    { weight: 3, arbitrary: fc.constantFrom(...FRAGMENTS) },
    fc.constantFrom('<%= x %>', '<%= x %>', '<%= x %>\n', '<% %>\n', "<%= x + '?a=' + x %>"),
  );
  let compared = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(piece, { minLength: 2, maxLength: 8 }), awkward, async (pieces, x) => {
      const source = `${pieces.join('')}<hr>`;
      // Names are the one place where a value is meant to change the structure.
      const outcome = (x: string) => render(source, { x }).catch((error) => error as Error);
      const [probe, harmless, page] = [await outcome('a b='), await outcome('a'), await outcome(x)];
      if (probe instanceof Error) return void expect(probe).toMatchObject({ code: expect.stringMatching(/^MULLION_/) });
      compared++;
      for (const scripting of [true, false])
        expect(shape(page as string, scripting)).toEqual(shape(harmless as string, scripting));
    }),
    { seed: 4, numRuns: 1000 },
  );
  expect(compared).toBeGreaterThan(200);
});
