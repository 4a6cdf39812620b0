import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { once } from 'node:events';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { escapeText } from '../../src/html/escape-text.js';
import { describeInBrowser, launchBrowser } from '../support/browser.js';
import { makeRenderer } from './render.js';

/** An element's attributes with an output in them, a value that tries to run there, and its parent's attributes. */
type Case = [attributes: string, value: string, parent?: string];

const GET = 'hx-get="/ping"';
const IMAGE = '<img src=/none onerror=RUN>';

const BOTH_HTMX: Case[] = [
  [`${GET} hx-vals="<%= x %>"`, 'js:{a:RUN}'],
  [`${GET} data-hx-headers="<%= x %>"`, 'javascript:{a:RUN}'],
  [`${GET} hx-trigger="<%= x %>"`, 'click[RUN]'],
  [`${GET} hx-trigger="keyup[shiftKey], <%= x %>"`, 'click[RUN]'],
  [`${GET} hx-trigger="click[type=='<%= x %>']"`, "'||RUN||'"],
  ['hx-on:click="<%= x %>"', 'RUN'],
];

// prettier-ignore
const LIBRARIES: Record<string, { files: string[]; cases: Case[] }> = {
  'htmx 2': {
    files: ['htmx2/dist/htmx.js', 'htmx2/dist/ext/include-vals.js'],
    cases: [
      ...BOTH_HTMX,
      [`${GET} hx-vars="<%= x %>"`, 'a:RUN'],
      [`${GET} hx-request="<%= x %>"`, ' \njs:{a:RUN}'],
      [`${GET} hx-ext="include-vals" include-vals="<%= x %>"`, 'a:RUN'],
    ],
  },
  'htmx 4': {
    files: ['htmx.js', 'ext/hx-live.js', 'ext/hx-sse.js', 'ext/hx-multipart.js'].map((file) => `htmx.org/dist/${file}`),
    cases: [
      ...BOTH_HTMX,
      [`${GET} hx-confirm="<%= x %>"`, 'js:RUN'],
      [`${GET} DATA-HX-CONFIRM:inherited="<%= x %>"`, 'javascript:RUN'],
      [`${GET} hx-confirm="j<%= x %>"`, 's:RUN'],
      [`${GET} hx-confirm="js:String(<%= x %>)"`, 'RUN'],
      [`${GET} hx-confirm:append="<%= x %>"`, 'RUN', 'hx-confirm:inherited="js:true"'],
      [`${GET} hx-confirm:append="1"`, '{js:RUN', 'hx-confirm:inherited="<%= x %>"'],
      ['hx-action="<%= x %>"', 'js:RUN'],
      ['hx-query="<%= x %>"', 'js:RUN'],
      ['hx-post="js:String(<%= x %>)"', 'RUN'],
      ['hx-sse:connect="<%= x %>"', 'js:RUN'],
      ['hx-multipart:connect="<%= x %>"', 'js:RUN'],
      ['hx-multipart:connect="/ping" hx-multipart:close="<%= x %>"', 'load[RUN]'],
      [GET, 'js:{a:RUN}', 'hx-vals:inherited="<%= x %>"'],
      [`${GET} hx-headers:append="<%= x %>"`, 'b:RUN', 'hx-headers:inherited="js:{a:1}"'],
      [`${GET} hx-trigger="<%= x %>"`, `click name:'"click\\u005bRUN\\u005d"'`],
      [`hx-on="keyup[key=='<%= x %>'] -> 1"`, ';load[RUN] '],
      [`${GET} hx-config="<%= x %>"`, 'action:"js:RUN"'],
      [`${GET} hx-config="timeout:<%= x %>"`, `60s action:"data:text/html,${IMAGE}"`],
      [`${GET} hx-status:200="<%= x %>"`, `text:"${IMAGE}"`],
      ['href="/ping" hx-boost="<%= x %>"', 'confirm:"js:RUN&&false"'],
      ['hx-live="<%= x %>"', 'RUN'],
      ['hx-live:title="<%= x %>"', 'RUN'],
    ],
  },
  Alpine: {
    files: ['alpinejs/dist/cdn.js'],
    cases: [
      ...['x-init', 'x-init.once', 'x-effect:a', 'x-text.a', 'x-html-', 'x-show.important', ':title', '@click']
        .map((name): Case => [`${name}="<%= x %>"`, '[RUN]', 'x-data']),
    ],
  },
  Turbo: {
    files: ['@hotwired/turbo/dist/turbo.es2017-umd.js'],
    cases: [['type="submit" data-turbo-submits-with="<%= x %>"', IMAGE]],
  },
};

/** The ways to print a case. Unescaped, it shows that the library does run the value. */
const WAYS: Record<string, (attributes: string) => string> = {
  unescaped: (attributes) => attributes.replace('<%= x %>', '<%~ escapeText(x) %>'),
  template: (attributes) => attributes,
  attrs: (attributes) => attributes.replace(/([^\s]+)="<%= x %>"/, '<%= $attrs({ "$1": x }) %>'),
};

describeInBrowser('in Chromium', () => {
  let browser: Browser;
  beforeAll(async () => void (browser = await launchBrowser()));
  afterAll(() => browser.close());

  async function open(files: string[], body: string) {
    const scripts = files.map((file) => readFileSync(`node_modules/${file}`, 'utf8')).join(';\n');
    const html = `<!DOCTYPE html><meta charset="utf-8"><script>ran = []; run = (id) => ran.push(id)</script>
      <script defer src="/library.js"></script><body>${body}`;
    const server = createServer(({ url }, response) => {
      response.setHeader('content-type', url === '/library.js' ? 'text/javascript' : 'text/html');
      if (url?.startsWith('/stay')) response.statusCode = 204;
      response.end(url === '/' ? html : url === '/library.js' ? scripts : 'pong');
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const page = await browser.newPage();
    onTestFinished(async () => {
      await page.close();
      server.close();
    });
    await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
    return page;
  }

  test.each(Object.entries(LIBRARIES))('%s runs a value only if it is not escaped', async (name, { files, cases }) => {
    const { render } = await makeRenderer();
    let body = '';
    // The unescaped come last, so that by the time they have all run, the others would have.
    for (const [way, rewrite] of Object.entries(WAYS).reverse()) {
      for (const [index, [attributes, value, parent = '']] of cases.entries()) {
        const tag = attributes.startsWith('href') ? 'a' : 'button';
        const element = `<${tag} class="go" ${rewrite(attributes)} >Go</${tag}>`;
        const form = name === 'Turbo' ? `<form method="post" action="/stay">${element}</form>` : element;
        const x = value.replace('RUN', `run(${way === 'unescaped' ? index : -1 - index})`);
        body += await render(`<div ${rewrite(parent)} >${form}</div>`, { x, escapeText });
      }
    }
    const page = await open(files, body);
    page.on('dialog', (dialog) => void dialog.dismiss());
    await page.evaluate(`(async () => {
      await new Promise((done) => setTimeout(done));
      addEventListener('click', (event) => event.target.href && event.preventDefault());
      for (const element of document.querySelectorAll('.go')) element.click();
    })()`);
    const ran = async () => [...new Set(await page.evaluate<number[]>('ran'))].sort((a, b) => a - b);
    await expect.poll(ran, { timeout: 10_000 }).toEqual([...cases.keys()]);
  });

  test('htmx 4 asks a question that starts with "js:", and gives values to code intact', async () => {
    const { render } = await makeRenderer();
    const x = `js:'a[0]; #"b`;
    const source = `<button hx-get="js:run(<%= x %>)" hx-trigger="click[run('<%= x %>')]"></button>
      <button hx-on="click -> run(<%= x %>)"></button><button ${GET} hx-confirm="<%= x %>"></button>`;
    const page = await open(['htmx.org/dist/htmx.js'], await render(source, { x }));
    await page.evaluate('confirm = run; htmx.process(document.body)');
    for (const button of await page.locator('button').all()) await button.click();
    await expect.poll(() => page.evaluate('ran')).toEqual([x, x, x, `\u2060${x}`]);
  });
});
