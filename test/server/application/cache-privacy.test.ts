import { describe, expect, it } from 'vitest';
import { Model, PageCache } from '../../../src/index.js';
import { testApp } from '../../../src/testing.js';
import { controller, makeApp } from '../../support/app.js';
import { delay } from '../../support/views.js';

class Note extends Model {
  text = '';
  rules(): any {
    return [['text', 'string', { max: 3 }]];
  }
}

/** Two visitors who are logged in as "first" and "second", to a site whose `/` renders a view. */
async function visitors(view: string, { files = {}, filters = [] as any[], options = {} } = {}) {
  let runs = 0;
  const site = controller({
    csrf: { except: ['login'] },
    filters: () => filters,
    async actionLogin(params: any) {
      await this.user.login({ id: params.string('id') });
      await this.session.set('secret', params.string('id'));
      return 'in';
    },
    async secret() {
      await delay(1);
      return this.session.get('secret');
    },
    async actionIndex() {
      const note = new Note();
      if (note.load(this.request.body)) await note.validate(this);
      return this.render('index', { note }, options);
    },
  });
  const config = {
    controllerMap: { site },
    csp: true,
    user: { findIdentity: (id: any) => ({ id }) },
    globals: { delay, run: () => ++runs },
  };
  const { app, logs } = await makeApp(
    { 'views/site/index.eta': view, 'widgets/Me.eta': '<%= $user.id %>', ...files },
    config,
  );
  const first = await testApp(app);
  const second = first.newVisitor();
  await first.get('/site/login?id=first');
  await second.get('/site/login?id=second');
  const both = async (url = '/', headers = {}) => [
    (await first.get(url, { headers })).text,
    (await second.get(url, { headers })).text,
  ];
  return { first, second, both, logs, app };
}

const cached = (body: string, options = '{}') => `<% cache('k', ${options}, async () => { %>${body}<% }) %>`;

describe("one visitor's data", () => {
  it.each([
    cached('<%= $user.id %>'),
    cached("<%= this.session.get('secret') %>"),
    cached("<% widget('Me') %>"),
    cached("<%= $session.get('secret') %>", "{ vary: 'user' }"),
    cached(`<% cache('in', { vary: 'user' }, () => { %><%= $user.id %><% }) %>`),
    `<% const me = $user %>${cached('<%= me.id %>')}`,
    cached('<%= $user.returnUrl %>', "{ vary: 'user' }"),
    cached("<%= $session.getFlash('a') %>", "{ vary: 'session' }"),
  ])('is refused in %s', async (view) => {
    const { first, logs } = await visitors(view);
    expect([(await first.get('/')).status, logs[0].err.code]).toEqual([500, 'MULLION_PERSONAL_IN_CACHE']);
  });

  it.each([
    cached('<%= delay(1).then(() => $user.id) %>'),
    cached('<%= this.secret() %>'),
    `<% block('who', $user.id) %>${cached("<%= block('who') || 'nobody' %>")}`,
    `<% $page.params.who = $user.id %>${cached('<%= $page.params.who %>')}`,
    `<% $page.title = $user.id %>${cached("<% cache('in', () => { %><%= $page.title %><% }) %>")}`,
    cached("<% dynamic('Me') %>"),
  ])('does not reach another through %s', async (view) => {
    const { both } = await visitors(view);
    expect([await both(), await both()]).toEqual([
      ['first', 'second'],
      ['first', 'second'],
    ]);
  });

  it.each([
    ['user', '$user.id'],
    ['session', "$session.get('secret')"],
  ])('is kept for each with vary: %s', async (vary, read) => {
    const { both } = await visitors(cached(`<%= ${read} %><%= run() %>`, `{ vary: ['${vary}'] }`));
    expect([await both(), await both()]).toEqual([
      ['first1', 'second2'],
      ['first1', 'second2'],
    ]);
  });

  it('does not reach another through a fragment of a cached page', async () => {
    const filters = [PageCache.with({ only: ['index'] })];
    const { both } = await visitors("<% fragment('f', () => { %><%= $user.id %><% }) %>", {
      filters,
      options: { fragment: 'f' },
    });
    expect(await both('/', { 'hx-request': 'true' })).toEqual(['first', 'second']);
  });

  it.each([
    cached('<i title="<%= this.page.nonce %>"><%= run() %>'),
    `<% const { nonce } = $page %>${cached('<i title="<%= nonce %>"><%= run() %>')}`,
  ])('does not include a token that was made outside the region: %s', async (view) => {
    const { first, second } = await visitors(view);
    for (const { text, headers } of [await first.get('/'), await second.get('/')]) {
      expect(text).toBe(`<i title="${/'nonce-(\w+)/.exec(String(headers['content-security-policy']))![1]}">1`);
    }
  });

  it('does not include the URL or the input that a built-in widget shows', async () => {
    const form = "<% const form = beginWidget('ActiveForm') %><%= form.field(note, 'text') %><% endWidget() %>";
    const { first, second, app } = await visitors(
      cached(`${form}<% widget('LinkPager', { pageCount: 2 }) %>`, "{ tags: 'all' }"),
    );
    const page = await first.get('/?reset=private');
    expect((await second.get('/')).text).not.toContain('private');
    await app.cache.invalidate('all');
    expect((await page.submit({ Note: { text: 'typed' } })).text).toContain('typed');
    expect((await second.get('/?reset=private')).text).not.toContain('typed');
  });
});

it("records what a region does through the controller's page", async () => {
  const { both } = await visitors(cached("<% this.page.registerMeta({ name: 'a' }) %><%= run() %>"));
  expect(await both()).toEqual(['<meta name="a">\n1', '<meta name="a">\n1']);
});

it.each(['{}', '{ vary: [$request.query] }'])(
  'pages a GridView in a region that is cached with %s',
  async (options) => {
    const { first } = await visitors(
      cached("<% widget('GridView', { dataProvider: [{ n: 'one' }, { n: 'two' }], pageSize: 1 }) %>", options),
    );
    expect((await (await first.get('/')).click('Next')).text).toContain('<td>two</td>');
  },
);

it('refuses a field that is cached without its form, and answers 422 for a form round a fragment', async () => {
  const round = (inside: string) => `<% const form = beginWidget('ActiveForm') %>${inside}<% endWidget() %>`;
  const apart = await visitors(round(cached("<%= form.field(note, 'text') %>")));
  expect([(await apart.first.get('/')).status, apart.logs[0].err.code]).toEqual([500, 'MULLION_FIELD_APART']);

  const { first } = await visitors(round("<% fragment('f', () => { %><%= form.field(note, 'text') %><% }) %>"), {
    options: { fragment: 'f' },
  });
  const answer = await (
    await first.get('/')
  ).submit({ Note: { text: 'too long' } }, { headers: { 'hx-request': 'true' } });
  expect([answer.status, answer.text.includes('<form')]).toEqual([422, false]);
});
