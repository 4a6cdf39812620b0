import { describe, expect, it, onTestFinished } from 'vitest';
import { html, Widget } from '../../../src/index.js';
import { renderView, renderWidget, testApp } from '../../../src/testing.js';
import { failure, makeSite } from '../../support/site.js';

describe('renderWidget', () => {
  class Card extends Widget {
    title = '';
    override run() {
      return html`${this.title}|${this.content}|${this.slots.foot}|${this.context.request.path}`;
    }
  }

  it('takes a class, a body, slots and a URL', async () => {
    const options = { body: '<', slots: { foot: html`<hr>` }, url: '/a?b' };
    expect(await renderWidget(Card, { title: 'T' }, options)).toBe('T|&lt;|<hr>|/a');
  });

  it("finds a site's widget, whatever its tags, and rejects as the page would", async () => {
    const basePath = makeSite({ 'widgets/Badge.eta': '<b>{{= text }}</b>' });
    expect(await renderWidget('Badge', { text: 'x' }, { basePath, tags: ['{{', '}}'] })).toBe('<b>x</b>');
    expect((await failure(() => renderWidget(Card, { titel: '' }))).code).toBe('MULLION_UNKNOWN_PROP');
  });
});

describe('renderView', () => {
  it('has a layout only when one is named', async () => {
    const basePath = makeSite({
      'views/a.eta': '<%= $url("post/view", { id }) %>',
      'views/layouts/main.eta': '[<%= $content %>]',
    });
    expect(await renderView('a', { id: 1 }, { basePath })).toBe('/post/view?id=1');
    expect(await renderView('a', { id: 1 }, { basePath, layout: 'main' })).toBe('[/post/view?id=1]');
  });
});

describe('testApp', () => {
  async function open(page = '') {
    const basePath = makeSite({
      'views/site/index.eta': page,
      'controllers/SiteController.js': `import { Controller } from 'mullion';
        export default class extends Controller {
          csrf = false;
          actionIndex() { return this.render('index'); }
          async actionEcho() {
            const { method, query, body, cookies } = this.request;
            const files = this.request.files().map(({ field, name, size }) => [field, name, size]);
            this.response.format = 'json';
            return { method, query, body, cookies, files };
          }
          actionCookie(params) {
            this.response.headers.set('set-cookie', params.string('line'));
            return this.redirect('/site/echo');
          }
          actionGo(params) { return this.redirect(params.string('to', '/site/go')); }
        }`,
    });
    const site = await testApp({ basePath });
    onTestFinished(() => site.close());
    return site;
  }

  const FORM = `<form action="/site/echo"><input name="q"></form>
    <form id="post" method="post" action="/site/echo">
      <input type="hidden" name="token" value="a&amp;b"><input name="Post[title]" value="old"><input name="off" disabled>
      <input type="hidden" name="live" value="0"><input type="checkbox" name="live" value="1" checked>
      <input type="checkbox" name="tags[]" value="a" checked><input type="checkbox" name="tags[]" value="b">
      <input type="radio" name="size" value="s"><input type="radio" name="size" value="m" checked>
      <select name="kind"><option> One </option><option>Two</option></select>
      <textarea name="text">\n&lt;a\nb</textarea>
      <button name="do" value="save">Save</button><button name="do" value="draft" formaction="/site/echo?draft=1">Keep</button>
    </form><input name="outside" value="o" form="post">`;

  it('sends what a browser would', async () => {
    const page = await (await open(FORM)).get('/');
    expect(((await page.submit({}, { form: 'post' })).json() as any).body).toEqual({
      ...{ token: 'a&b', Post: { title: 'old' }, live: '1', tags: ['a'], size: 'm' },
      ...{ kind: 'One', text: '<a\r\nb', do: 'save', outside: 'o' },
    });
  });

  it('finds the form by its fields, changes them, and presses a button', async () => {
    const page = await (await open(FORM)).get('/');
    const fields = { Post: { title: 'new' }, live: false, tags: ['a', 'b'], size: 's' };
    expect((await page.submit(fields, { button: 'Keep' })).json()).toMatchObject({
      query: { draft: '1' },
      body: { ...fields, live: '0', token: 'a&b', do: 'draft' },
    });
    expect((await page.submit({ q: 'a b' })).url).toBe('/site/echo?q=a+b');
  });

  it('says what is not on the page', async () => {
    const page = await (await open(`${FORM}<a href="/">Home</a>`)).get('/');
    expect((await failure(() => page.submit({ size: 's', knd: 1 }))).message).toContain('Did you mean "kind"?');
    expect((await failure(() => page.submit({}, { form: 'pots' }))).message).toContain('no form "pots"');
    expect((await failure(() => page.submit({ size: 's' }, { button: 'Safe' }))).message).toContain(
      'Did you mean "Save"?',
    );
    expect((await failure(() => page.click('Hom'))).message).toContain('Did you mean "Home"?');
    expect((await failure(() => page.submit())).code).toBe('MULLION_TEST_WHICH_FORM');
  });

  it('uploads', async () => {
    const site = await open(
      '<form method="post" action="/site/echo" enctype="multipart/form-data"><input type="file" name="a"><input type="file" name="b"></form>',
    );
    const a = new File(['abc'], 'a.txt');
    expect((await (await site.get('/')).submit({ a })).json()).toMatchObject({ files: [['a', 'a.txt', 3]] });
    expect((await site.post('/site/echo', { a, n: [1, 2] })).json()).toMatchObject({
      body: { n: ['1', '2'] },
      files: [['a', 'a.txt', 3]],
    });
  });

  it("follows a link's data-method with the page's token, and sends JSON", async () => {
    const site = await open('<a href="/site/echo" data-method="delete">Remove</a>');
    expect((await (await site.get('/')).click('Remove')).json()).toMatchObject({
      method: 'DELETE',
      body: { _csrf: expect.stringMatching(/^[\w-]{86}$/) },
    });
    expect((await site.request('/site/echo', { method: 'PUT', json: { a: 1 } })).json()).toMatchObject({
      method: 'PUT',
      body: { a: 1 },
    });
  });

  it('keeps cookies by path until they expire, for one visitor', async () => {
    const site = await open();
    const set = async (line: string) =>
      ((await site.get(`/site/cookie?line=${encodeURIComponent(line)}`)).json() as any).cookies;
    expect(await set('a=x%20y; Path=/')).toEqual({ a: 'x y' });
    expect(await set('b=1; Path=/si')).toEqual({ a: 'x y' });
    expect(site.newVisitor().cookies).toEqual({});
    expect(await set('a=; Path=/; Max-Age=0')).toEqual({});
    expect(site.cookies).toEqual({ b: '1' });
  });

  it('stops at a redirect when told to, at another site, and in a circle', async () => {
    const site = await open();
    expect((await site.get('/site/go?to=/', { follow: false })).status).toBe(302);
    expect((await site.get('/site/go?to=https://example.test/')).headers.location).toBe('https://example.test/');
    expect((await failure(() => site.get('/site/go'))).message).toContain('in a circle');
  });
});
