import { expect, test } from 'vitest';
import { PageCache, Widget } from '../../../src/index.js';
import { controller, makeApp } from '../../support/app.js';
import { delay } from '../../support/views.js';

class Tag extends Widget {
  css = '';
  async run() {
    await delay(1);
    for (const css of ['all', this.css]) this.page.registerCss(css);
    return this.id;
  }
}

const VIEW =
  `<% runs.push(1) %><% fragment('a', () => { %>A <% widget('Tag', { css: 'a' }) %>;<% }) %>` +
  `<% fragment('b', async () => { await delay(1) %>B <% fragment('inner', () => { %>I<% }) %>;<% }) %>` +
  `<% await delay(1); cache('c', () => { fragment('c', () => { %>C <% widget('Tag', { css: 'c' }) %>;<% }) }) %>`;

async function site(filters: unknown[] = []) {
  const runs: unknown[] = [];
  const actions = controller({
    filters: () => filters,
    actionIndex(this: any, params: any) {
      const names = params.string('names', '').split(',').filter(Boolean);
      return this.renderFragment('/page', names, { runs, delay });
    },
    actionWhole(this: any) {
      return this.render('/page', { runs, delay }, { fragment: ['b', 'inner'] });
    },
  });
  return {
    runs,
    ...(await makeApp({ 'views/page.eta': VIEW }, { controllerMap: { site: actions }, widgets: { Tag } })),
  };
}

test.each([[[]], [[{ class: PageCache }]]])(
  'fragments come in the order asked, from one run, with their assets once',
  async (filters) => {
    const { get, runs } = await site(filters);
    const { body } = await get('/?names=c,a,c');
    expect(runs).toHaveLength(1);
    const whole = (await get('/site/whole')).body;
    const [a, c] = ['A', 'C'].map((letter) => new RegExp(`${letter} .*?;`).exec(whole)![0]);
    expect(body).toBe(`<style>all</style>\n<style>a</style>\n<style>c</style>\n${c}${a}`);
    expect((await get('/?names=c,a,c')).body).toBe(body);
  },
);

test('one inside another is sent once, with that', async () => {
  const { get } = await site();
  expect((await get('/?names=inner,b')).body).toBe('B I;');
  expect((await get('/site/whole', { 'hx-request': 'true' })).body).toBe('B I;');
});

test.each([
  ['a,iner', 'no fragment "iner". Did you mean "inner"?'],
  ['', 'one name or more'],
])('the list "%s" is an error', async (names, message) => {
  const { get, logs } = await site();
  expect((await get(`/?names=${names}`)).statusCode).toBe(500);
  expect(logs[0].err.message).toContain(message);
});
