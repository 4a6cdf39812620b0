import { describe, expect, it } from 'vitest';
import { renderWidget } from '../../../src/testing.js';
import { failure } from '../../support/site.js';
import { render } from '../../support/views.js';
import { attributes, flat, texts } from './markup.js';

describe('Menu', () => {
  it('nests lists, and marks the page and what it is inside', async () => {
    const items = [
      { label: '<Home>', url: '/' },
      { label: 'Blog', items: [{ label: 'Posts', route: '/post/index', linkAttributes: { rel: 'x' } }] },
    ];
    const options = { url: '/posts?page=2', urlManager: { rules: { posts: 'post/index' } } };
    expect(flat(await renderWidget('Menu', { id: 'm', items }, options))).toBe(
      '<ul id="m" class="menu"><li><a href="/">&lt;Home&gt;</a></li><li class="active"><span>Blog</span>' +
        '<ul><li class="active"><a href="/posts" aria-current="page" rel="x">Posts</a></li></ul></li></ul>',
    );
  });

  it.each([
    ['/a?tag=x', true],
    ['/a?tag=y', false],
    ['/a#part', false],
    ['/a/b', false],
    ['//other.test/a', false],
    ['http://[', false],
  ])('takes %s for the page /a?tag=x: %s', async (url, current) => {
    const menu = await renderWidget('Menu', { items: [{ label: 'A', url }] }, { url: '/a?tag=x' });
    expect(menu.includes('aria-current')).toBe(current);
  });

  it('leaves out hidden items, and a heading with nothing left under it', async () => {
    const hidden = { label: 'Users', url: '/users', visible: undefined };
    expect(await renderWidget('Menu', { items: [false, hidden, { label: 'Admin', items: [hidden] }] })).toBe('');
  });

  it('blocks a script URL', async () => {
    const menu = await renderWidget('Menu', { items: [{ label: 'x', url: 'javascript:1' }] }, { logger: false });
    expect(attributes(menu, 'a')).toEqual([{ href: 'about:invalid#blocked' }]);
  });

  it('needs no server for plain URLs', async () => {
    const menu = await render(`<% widget('Menu', { items: [{ label: 'A', url: '/a' }], currentUrl: '/a' }) %>`);
    expect(attributes(menu, 'a')).toEqual([{ href: '/a', 'aria-current': 'page' }]);
  });

  it('names a misspelt key', async () => {
    const error = await failure(() => renderWidget('Menu', { items: [{ label: 'A', items: [{ lable: 'B' }] }] }));
    expect(error.message).toContain('"items[0].items[0]" has the unknown key "lable". Did you mean "label"?');
  });
});

describe('Breadcrumbs', () => {
  it('starts at home and ends at the page', async () => {
    const items = [{ label: 'Posts', url: '/posts' }, '<One>'];
    expect(flat(await renderWidget('Breadcrumbs', { id: 'b', items }))).toBe(
      '<nav id="b" class="breadcrumbs" aria-label="Breadcrumbs"><ol><li><a href="/">Home</a></li>' +
        '<li><a href="/posts">Posts</a></li><li><span aria-current="page">&lt;One&gt;</span></li></ol></nav>',
    );
  });

  it("reads the page's params, without a server", async () => {
    const page = await render(`<% $page.params.breadcrumbs = ['A'] %><% widget('Breadcrumbs', { home: 'Start' }) %>`);
    expect(texts(page, 'li')).toEqual(['Start', 'A']);
  });

  it('can leave out the home page, and prints nothing for no items', async () => {
    expect(texts(await renderWidget('Breadcrumbs', { items: ['A'], home: false }), 'li')).toEqual(['A']);
    expect(await renderWidget('Breadcrumbs')).toBe('');
  });
});

describe('LinkPager', () => {
  const shown = async (page: string, pageCount = 20) => {
    const pager = await renderWidget('LinkPager', { pageCount }, { url: `/?${page}` });
    return texts(pager.replace(/aria-current="page">/, '>*'), 'li').join(' ');
  };

  it.each([
    ['', '*1 2 3 … 20 Next'],
    ['page=5', 'Previous 1 2 3 4 *5 6 7 … 20 Next'],
    ['page=10', 'Previous 1 … 8 9 *10 11 12 … 20 Next'],
    ['page=20', 'Previous 1 … 18 19 *20'],
    [`page=${'9'.repeat(400)}`, 'Previous 1 … 18 19 *20'],
  ])('shows the pages round ?%s', async (query, expected) => {
    expect(await shown(query)).toBe(expected);
  });

  it.each(['page=0', 'page=-2', 'page=x', 'page=1.5', 'page[]=2', 'page[a]=2', 'page='])(
    'takes ?%s for 1',
    async (query) => {
      expect(await shown(query, 2)).toBe('*1 2 Next');
    },
  );

  it('keeps the rest of the URL, and gives the first page no number', async () => {
    const pager = await renderWidget('LinkPager', { pageCount: 2, pageParam: 'p' }, { url: '/find?q=a%26b&p=2' });
    expect(attributes(pager, 'a').map(({ href }) => href)).toEqual([
      '/find?q=a%26b',
      '/find?q=a%26b',
      '/find?q=a%26b&p=2',
    ]);
  });

  it('prints nothing for one page, and refuses a count that is not whole', async () => {
    expect(await shown('', 1)).toBe('');
    expect((await failure(() => shown('', 2.5))).message).toContain('"pageCount" must be a whole number');
  });

  it('needs no server when it is told the URLs', async () => {
    const pager = await render("<% widget('LinkPager', { pageCount: 2, currentPage: 2, url: (n) => `${n}.html` }) %>");
    expect(attributes(pager, 'a')[0]).toEqual({ href: '1.html', rel: 'prev' });
  });
});
