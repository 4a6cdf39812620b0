import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { MAX_TAGS, MAX_TEMPLATE_BYTES, MAX_TOKENS } from '../../../src/view/compiler/limits.js';
import { makeSite } from '../../support/site.js';
import { render, renderError } from '../../support/views.js';

const SCRIPT = `import { createViews } from ${JSON.stringify(new URL('../../../dist/view.js', import.meta.url))};
const views = await createViews({ basePath: process.argv[1] });
console.log((await views.render('big', { x: 1 })).toBuffer().subarray(0, 14).toString());`;

const filled = (source: string) => source + 'ж'.repeat((MAX_TEMPLATE_BYTES - source.length) / 2);

it.each([
  [
    'tags, tokens and text',
    filled(
      `${'<a href="<%= x %><%= x %>">'.repeat(MAX_TAGS / 2 - 1)}<% ${'x;'.repeat((MAX_TOKENS - MAX_TAGS) / 2)} %>`,
    ),
    '<a href="11"><',
  ],
  ['backslashes', '\\'.repeat(MAX_TEMPLATE_BYTES), '\\'.repeat(14)],
])('compiles the most %s that it takes in 256 MB', async (_, source, start) => {
  const site = makeSite({ 'views/big.eta': source });
  const args = ['--max-old-space-size=256', '--input-type=module', '-e', SCRIPT, site];
  expect((await promisify(execFile)(process.execPath, args)).stdout).toBe(`${start}\n`);
});

it.each([
  ['too many tags', '<%= x %>\n'.repeat(MAX_TAGS + 1), MAX_TAGS + 1],
  ['too many tokens', `\n<% ${'x;'.repeat(MAX_TOKENS / 2)} x %>`, 2],
  ['too many points', `<a b=<%= x %>${'"'.repeat(1_000_000)}>`, 1],
  ['too many points', '</body>'.repeat(200_000), 1],
  ['too many blocks', `<% ${'{'.repeat(300)}${'x;'.repeat(10_000)}${'}'.repeat(300)} %>`, 1],
])('refuses a template with %s', async (problem, source, line) => {
  expect(await renderError(source)).toMatchObject({
    code: 'MULLION_TEMPLATE_TOO_LARGE',
    message: expect.stringContaining(problem),
    line,
  });
});

const times = (count: number, piece: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => piece(index)).join('');

it.each<[string, (count: number) => string]>([
  ['else if', (count) => `<% if (!x) { %>${times(count, (n) => `<% } else if (x === ${n}) { %>${n}`)}<% } %>`],
  ['+', (count) => `<%= x${" + ''".repeat(count)} %>`],
  ['?:', (count) => `<%= ${times(count, (n) => `x === ${n} ? '${n}' : `)}'' %>`],
  ['blocks', (count) => `${'<% if (x) { %>'.repeat(count)}1${'<% } %>'.repeat(count)}`],
  ['calls', (count) => `<%= String(x)${'.trim()'.repeat(count)} %>`],
])('compiles hundreds of %s, and names the limit for thousands', async (_, make) => {
  expect(await render(make(300), { x: 1 })).toBe('1');
  expect((await renderError(make(9_000), { x: 1 })).code).toMatch(/^MULLION_TEMPLATE_TOO_(?:DEEP|LARGE)$/);
});

it('follows variables that double a string many times over', async () => {
  const doubled = times(60, (n) => `const v${n + 1} = x ? v${n} : v${n} + v${n} + '&a=${n}';`);
  expect(await render(`<% const v0 = '?b=1'; ${doubled} %><a href="/a<%= v60 %>">`, { x: 1 })).toMatch(
    /^<a href="\/a.*b=1">$/,
  );
});
