import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { makeRenderer } from './render.js';

const manual = readFileSync(new URL('../../docs/escaping.md', import.meta.url), 'utf8');
const blocks = Array.from(manual.matchAll(/^```html\n(.*?)\n```$/gms), (match) => match[1]);
const examples = blocks.flatMap((source, index) => (source.includes('<%') ? [[source, blocks[index + 1]]] : []));

test.each(examples)("the manual's example %# gives what it shows", async (source, next) => {
  const { render } = await makeRenderer();
  const page = await render(source, { q: 'a&b', link: true, tag: 'a', on: true });
  if (next === undefined || next.includes('<%')) expect(page).toContain('<a href="/posts?tag=a">');
  else expect(page).toBe(next);
});
