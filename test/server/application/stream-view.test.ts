import { once } from 'node:events';
import { get as httpGet, type IncomingMessage } from 'node:http';
import { createBrotliDecompress, createGunzip } from 'node:zlib';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { type Config, NotFoundHttpException } from '../../../src/index.js';
import { appWith } from '../../support/app.js';
import { describeInBrowser, launchBrowser } from '../../support/browser.js';
import { delay, gate } from '../../support/views.js';

const shared = {
  'views/layouts/main.eta': `<!doctype html><html><head><link rel="icon" href="data:,"><title><%= $page.title %></title></head><body><%= block('top') %><%= $content %><footer>end</footer></body></html>`,
  'widgets/Slow.eta': `<% const text = await value; $page.registerCss(\`.\${text}{color:red}\`); $page.registerJs(\`document.querySelector('.\${text}').append('!')\`, 'end') %><p class="<%= text %>" id="<%= this.id %>"><%= text %></p>`,
};

/** A site whose `/` streams a view, and whose `/?buffered` renders it. */
async function streaming(view: string, data: object = {}, config: Config = {}, files = {}) {
  const site = await appWith(
    function () {
      return 'buffered' in this.request.query ? this.render('index', data) : this.stream('index', data);
    },
    { globals: { delay }, ...config },
    { ...shared, 'views/site/index.eta': view, ...files },
  );
  const address = await site.app.listen({ port: 0 });
  const open = async (encoding = 'identity') => {
    const [response] = (await once(
      httpGet(address, { agent: false, headers: { 'accept-encoding': encoding } }),
      'response',
    )) as [IncomingMessage];
    const body =
      encoding === 'identity' ? response : response.pipe(encoding === 'br' ? createBrotliDecompress() : createGunzip());
    let text = '';
    body.on('data', (chunk) => (text += chunk)).on('error', () => {});
    const until = (words: string) =>
      vi.waitFor(() => (expect(text).toContain(words), text), { timeout: 20_000, interval: 5 });
    return { response, until };
  };
  return { ...site, address, open };
}

describe.each(['stream', 'render'])('%s', (way) => {
  const url = way === 'stream' ? '/' : '/?buffered';

  it.each([
    ['plain <%= "<" %>', 'plain &lt;'],
    ['a<%= delay(5, "b") %>c<%= delay(1, "d") %>', 'abcd'],
    ['<%= await delay(1, "a") %><a title="<%= delay(1, \'"\') %>">', 'a<a title="&quot;">'],
    ["<% defer({ fallback: 'no' }, () => { %>ready<% }) %>", 'ready'],
    [
      "<% cache('k', async () => { defer({ fallback: 'no' }, async () => { %><%= await delay(1, 'kept') %><% }) }) %>",
      'kept',
    ],
    ["<% block('top', async () => { %><%= await delay(1, 'top') %><% }) %>|", 'top|'],
    [
      '<% for (let n = 0; n < 3000; n++) { %>é🎉<%= n % 700 ? "0123456789" : delay(1, "0123456789") %><% } %>',
      'é🎉0123456789'.repeat(3000),
    ],
  ])('gives the page (%#)', async (view, expected) => {
    const { body, headers } = await (await streaming(`<% $page.title = 'T' %>${view}`)).get(url);
    expect(body).toBe(
      `<!doctype html><html><head><link rel="icon" href="data:,"><title>T</title></head><body>${expected}<footer>end</footer></body></html>`,
    );
    expect(headers['content-type']).toBe('text/html; charset=utf-8');
  });

  it.each(['<% throw missing %>', '<% await delay(1); throw missing %>'])(
    'shows the system view for an error before the first byte: %s',
    async (view) => {
      const { get, logs } = await streaming(view, { missing: new NotFoundHttpException('No such thing.') });
      const { statusCode, body } = await get(url);
      expect([statusCode, body.includes('No such thing.'), logs]).toEqual([404, true, []]);
    },
  );

  it('ends a part that never settles', async () => {
    const { get, logs } = await streaming('\n<%= never %>', { never: gate().promise }, { renderTimeout: 30 });
    expect((await get(url)).body).toMatch(way === 'stream' ? /could not be shown.*<\/html>$/s : /went wrong/);
    expect(logs.map(({ err }) => [err.code, err.line])).toEqual([['MULLION_RENDER_TIMEOUT', 2]]);
  });
});

describe('a streamed page', () => {
  it.each(['identity', 'gzip', 'br'])('sends its first bytes while a widget is held (%s)', async (encoding) => {
    const held = gate<string>();
    const { open } = await streaming(
      "<h1>top</h1><% widget('Slow', { value }) %>",
      { value: held.promise },
      { compress: true },
    );
    const { response, until } = await open(encoding);
    expect(response.headers['content-encoding'] ?? 'identity').toBe(encoding);
    expect(await until('<h1>top</h1>')).toMatch(/<\/h1>$/);
    held.open('late');
    expect(await until('</html>')).toMatch(
      /<\/h1><style>.late\{color:red}<\/style>\n<p class="late"[^>]*>late<\/p><footer>end<\/footer><script>.*<\/script>\n<\/body>/,
    );
  });

  it('sends deferred regions as they are ready, without holding up what follows', async () => {
    const [a, b, c] = [gate<string>(), gate<string>(), gate<string>()];
    const region = (name: string) =>
      `<% defer({ fallback: () => { %><i>wait ${name}</i><% } }, () => { widget('Slow', { value: ${name} }) }) %>`;
    const { open } = await streaming(`${region('a')}${region('b')}<% widget('Slow', { value: c }) %>`, {
      a: a.promise,
      b: b.promise,
      c: c.promise,
    });
    const { until } = await open();
    expect(await until('<i>wait b</i>')).toContain('<i>wait a</i>');
    b.open('second');
    await until('>second</p>');
    c.open('third');
    expect(await until('<footer>end</footer>')).not.toContain('</body>');
    a.open('first');
    expect(await until('</html>')).toMatch(/\.first\{.*>first<\/p>.*'\.first'.*<\/body>/s);
  });

  it('logs a later error once, shows the themed partial error, and still ends properly', async () => {
    const fail = () => delay(2).then(() => Promise.reject(new Error('secret')));
    const view = `a<% widget('Slow', { value: fail() }) %>b<a title="<%= fail() %>"></a><% defer({}, async () => { await fail() }); block('unprinted', fail) %>`;
    const { get, logs } = await streaming(
      view,
      { fail },
      { theme: 'night' },
      { 'themes/night/views/system/partial-error.eta': '[oops]' },
    );
    const { statusCode, body } = await get('/');
    expect(statusCode).toBe(200);
    expect(body).toMatch(/a\[oops]b<a title=""><\/a>.*\[oops].*<\/body><\/html>$/s);
    expect(body).not.toContain('secret');
    // The page does not wait for the block that it never prints.
    await vi.waitFor(() => expect(logs).toHaveLength(5));
    expect(logs.flatMap(({ err }) => err?.code ?? [])).toEqual(Array(4).fill('MULLION_RUNTIME'));
    expect(logs.find(({ err }) => err === undefined).msg).toContain('MULLION_UNPRINTED_BLOCK');
  });

  it('neither defers nor delivers inside an element that a script cannot reach into', async () => {
    const slow = (text: string, wait: number) =>
      `<% defer({ fallback: 'wait' }, async () => { %><%= await delay(${wait}, '${text}') %><% }) %>`;
    const view = `${slow('early', 1)}<svg><% include('slow') %></svg><template>${slow('inside', 60)}</template>`;
    const { body } = await (
      await streaming(view, {}, {}, { 'views/site/slow.eta': '<% await delay(30) %><g/>' })
    ).get('/');
    expect(body).toMatch(/<svg><g\/><\/svg><template>inside<\/template>.*-content"><!---->early</s);
  });

  it.each([
    [{ 'hx-request': 'true' }, true],
    [{ 'hx-history-restore-request': 'true' }, true],
    [{ 'x-turbo-request-id': '1' }, true],
    [{ 'x-requested-with': 'XMLHttpRequest' }, true],
    [{ 'sec-fetch-dest': 'empty' }, true],
    [{ 'user-agent': 'Mozilla/5.0' }, true],
    [{ 'user-agent': 'Mozilla/5.0', 'upgrade-insecure-requests': '1' }, false],
    [{ 'user-agent': 'Mozilla/5.0', 'sec-fetch-dest': 'iframe' }, false],
  ])('keeps deferred regions in their places only for a script: %j', async (sent, inOrder) => {
    const { get } = await streaming(`[<% defer({ fallback: 'wait' }, () => { %><%= delay(5, 'late') %><% }) %>]`);
    const { body, headers } = await get('/', sent);
    expect([body.includes('[late]'), body.includes('wait')]).toEqual([inOrder, !inOrder]);
    expect(headers.vary).toContain('Sec-Fetch-Dest');
  });

  it('logs a title or block that comes after it was sent', async () => {
    const files = { 'widgets/Late.eta': "<% await delay(20) %>\n<% $page.title = 'late'; block('top', 'late') %>" };
    const { get, logs } = await streaming("<% widget('Late') %>", {}, {}, files);
    expect((await get('/')).body).not.toContain('late');
    expect(logs.map(({ err }) => [err.code, err.line, /the title|the block "top"/.exec(err.message)?.[0]])).toEqual([
      ['MULLION_TOO_LATE', 2, 'the title'],
      ['MULLION_TOO_LATE', 2, 'the block "top"'],
    ]);
  });

  it('aborts its signal when the client leaves, and only then, and logs nothing', async () => {
    const signals: AbortSignal[] = [];
    const wait = (signal: AbortSignal) =>
      signals.push(signal) === 1 ? 'done' : once(new EventTarget(), 'never', { signal });
    const { open, logs } = await streaming('<%= wait($page.signal) %>', { wait });
    await (await open()).until('</html>');
    const { response, until } = await open();
    await until('<body>');
    response.destroy();
    await vi.waitFor(() => expect(signals.map(({ aborted }) => aborted)).toEqual([false, true]));
    await delay(20);
    expect(logs).toEqual([]);
  });

  it('hands the socket no more than the client takes', async () => {
    const { app, address } = await streaming('<% for (let n = 0; n < 400; n++) { %><%= delay(0, block) %><% } %>', {
      block: 'x'.repeat(100_000),
    });
    const socket = once(app.fastify.server, 'connection');
    const [response] = await once(httpGet(address, { agent: false }), 'response');
    const [server] = await socket;
    await vi.waitFor(() => expect(server.writableNeedDrain).toBe(true), { timeout: 20_000 });
    await delay(100);
    expect(server.writableLength).toBeLessThan(1_000_000);
    let bytes = 0;
    for await (const chunk of response) bytes += chunk.length;
    expect(bytes).toBeGreaterThan(40_000_000);
  });
});

describeInBrowser('in Chromium, under a strict policy', () => {
  const late = `<% defer({ fallback: 'wait' }, async () => { await delay(5) %>`;
  const view = `<table><tbody><% defer({ fallback: () => { %><tr><td>wait</td></tr><% } }, async () => { await delay(30) %><tr><td>row <%= '</noscript>&' %></td></tr><% }) %></tbody></table>
<div><% defer({ fallback: 'wait' }, async () => { await delay(5) %><noscript>plain</noscript><% widget('Slow', { value: 'outer' }) %>
<% defer({ fallback: 'wait' }, () => { widget('Slow', { value: delay(20, 'inner') }) }) %><%~ '<script src="/injected.js"></script>' %><% }) %></div>
<% widget('Slow', { value: delay(15, 'inline') }) %>
<table>${late}<tr>${late}<td>cell</td><% }) %></tr><% }) %></table>
<table><% defer(async () => { await delay(5) %><tr><td>bare</td></tr><% }) %></table>
${late}<svg>${late}<circle r="1"></circle><% }) %></svg><select>${late}<option>one</option><% }) %></select>
<p title="<%= attack %>"><%= attack %></p><%~ '<script src="/injected.js" ' %><script nonce="<%= $page.nonce %>"></script><% }) %>`;
  const attack = '--></template></noscript><img src="data:," onerror="document.body.append(1)">';

  async function visit(url: string, javaScriptEnabled: boolean) {
    const { address } = await streaming(
      view,
      { attack },
      { csp: true, compress: true },
      { 'public/injected.js': 'document.body.append("injected")' },
    );
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ javaScriptEnabled });
    await page.goto(address + url);
    return page;
  }

  it('ends with the same content streamed as buffered', async () => {
    const read = `(() => { const { color } = getComputedStyle(document.querySelector('.inner'));
      for (const each of document.body.querySelectorAll('script, style')) each.remove();
      return [document.body.innerHTML.replace(/\\s*\\n/g, ''), color] })()`;
    const [streamed, buffered] = [
      await (await visit('/', true)).evaluate(read),
      await (await visit('/?buffered', true)).evaluate(read),
    ];
    expect(streamed).toEqual(buffered);
    expect(streamed).toEqual([
      expect.stringMatching(
        /<tr><td>row &lt;\/noscript&gt;&amp;<\/td>.*outer!.*inner!.*inline!.*cell.*bare.*<option>one/,
      ),
      'rgb(255, 0, 0)',
    ]);
  });

  it('keeps a value as text, and an SVG as one, even where a script parses what was sent out of order', async () => {
    const page = await visit('/', true);
    const look = `[document.querySelector('p[title]').textContent, document.images.length, document.querySelector('circle').r.baseVal.value]`;
    expect(await page.evaluate(look)).toEqual([attack, 0, 1]);
    await page.evaluate(
      (sent) => {
        const { document, DOMParser } = globalThis as any;
        document.body.replaceWith(new DOMParser().parseFromString(sent, 'text/html').body);
        const { mullionSwap } = globalThis as any;
        for (const [, id] of sent.matchAll(/mullionSwap\('(.*?)'/g)) mullionSwap(id, document.createElement('script'));
      },
      await (await fetch(page.url())).text(),
    );
    expect(await page.evaluate(look)).toEqual([attack, 0, 1]);
  });

  it('is readable without JavaScript', async () => {
    const text = await (await visit('/', false)).innerText('body');
    for (const words of ['row </noscript>&', 'plain', 'outer', 'inner', 'inline']) expect(text).toContain(words);
  });
});
