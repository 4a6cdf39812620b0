import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { renderView } from '../../../src/testing.js';
import { makeSite } from '../../support/site.js';

const post = { id: 7, title: 'Hello', author: { name: 'Ann' }, createdAt: '2026-03-05', price: 3 };

describe.each(['built-in-widgets', 'tag-helpers', 'client-script'])('docs/%s.md', (name) => {
  const page = readFileSync(new URL(`../../../docs/${name}.md`, import.meta.url), 'utf8');

  it.each(Array.from(page.matchAll(/```html\n(.*?)```/gs), ([, example]) => example!))(
    'renders example %#',
    async (example) => {
      const basePath = makeSite({
        'views/example.eta': example,
        'views/_post.eta': '<%= row.title %>',
        'views/_box.eta': '<h2><%= heading %></h2><%= $content %>',
      });
      const markup = await renderView('example', { post, posts: [post] }, { basePath });
      expect(markup).toMatch(/<\w/);
      expect(markup).not.toMatch(/undefined|\[object/);
    },
  );
});
