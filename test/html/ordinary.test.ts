import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { makeRenderer } from './render.js';

// Templates as people write them. Each NAME.eta must give NAME.expected, byte for byte, and block nothing.
const folder = new URL('ordinary/', import.meta.url);
const read = (name: string) => readFileSync(new URL(name, folder), 'utf8');

const data = {
  product: { id: 7, name: `Ann's "Tea" & Co`, price: 4.5, featured: true, url: '/products/7', image: '/img/tea.png' },
  user: { id: 3, name: "Pat O'Neil", email: 'pat@shop.example' },
  tags: ['green tea', 'R&D'],
  query: 'tea & milk',
  page: 2,
  field: 'email',
  token: 'a+b/c=',
  colour: '#0a7',
  fonts: '"Noto Sans", sans-serif',
  origin: 'https://shop.example',
  language: 'en',
  site: 'S-123',
};

test.each(readdirSync(folder).filter((name) => name.endsWith('.eta')))('%s', async (name) => {
  const { render, logged } = await makeRenderer();
  expect(await render(read(name), data)).toBe(read(name.replace(/eta$/, 'expected')));
  expect(logged).toEqual([]);
});
