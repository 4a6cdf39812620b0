import { describe, expect, it } from 'vitest';
import { html, NotFoundHttpException, PageCache } from '../../../src/index.js';
import { testApp } from '../../../src/testing.js';
import { controller, makeApp } from '../../support/app.js';
import { delay } from '../../support/views.js';

const fail = (error: Error = new Error('no')) => delay(1).then(() => Promise.reject(error));
const globals = { delay, fail, NotFoundHttpException };
const widgets = {
  'widgets/Id.eta': '{<%= this.id %>}',
  'widgets/Add.eta': "<% await delay(wait); appendBlock('foot', text); $page.registerCss(`.${text}{}`) %>",
  'widgets/Each.eta': "<% await delay(2); for (const n of [1, 2]) { %><%= this.renderSlot('item', { n }) %><% } %>",
  'views/layouts/main.eta': "<head></head><body><%= $content %>|<%= block('foot', 'D') %></body>",
};

function site(actions: Record<string, any> & ThisType<any>, files: Record<string, string>, config = {}) {
  return makeApp({ ...widgets, ...files }, { globals, controllerMap: { site: controller(actions) }, ...config });
}

describe("a page's ids", () => {
  const files = {
    'views/site/index.eta': "<%~ it.side ?? this.side %><% fragment('a', () => { widget('Id') }) %>",
    'views/site/_side.eta': "<% widget('Id') %>",
  };
  const ids = (text: string) => text.match(/w[\d-]+/g);

  it('do not depend on what the action rendered before it', async () => {
    const { get } = await site(
      {
        actionIndex(params: any) {
          if (params.string('mail', '')) String(this.renderPartial('_side'));
          return this.render('index', {}, { fragment: 'a' });
        },
        actionTwice() {
          return html`${this.renderFragment('index', 'a')}${this.renderFragment('index', 'a')}`;
        },
        actionPartial() {
          return this.renderPartial('index');
        },
      },
      files,
    );
    const answers = [get('/'), get('/?mail=1'), get('/?mail=1', { 'hx-request': 'true' }), get('/site/partial')];
    for (const { body } of await Promise.all(answers)) expect(ids(body)).toEqual(['w0-0-0']);
    expect(ids((await get('/site/twice')).body)).toEqual(['w0-0-0', 'w0-0-0']);
  });

  it.each([
    ['Html', (side: unknown) => ({ side })],
    ['a string in a list', (side: unknown) => ({ side: [String(side)] })],
    ['a promise', (side: unknown) => ({ side: Promise.resolve(side) })],
    ['a field', (side: unknown, self: any) => void (self.side = side)],
  ])('differ from those of a partial that it is given as %s', async (_, give) => {
    const { get } = await site(
      {
        actionIndex() {
          return this.render('index', give(this.renderPartial('_side'), this));
        },
      },
      files,
    );
    expect(ids((await get('/')).body)).toEqual(['w0-0', 'w1-0-0']);
  });
});

it.each(["include('_outer')", "widget('Greeting')"])('shows a title from %s, which reads $user', async (call) => {
  const greeting = "<% $page.title = $user.isGuest ? 'Welcome' : 'Welcome back' %>";
  const { app } = await site(
    {
      layout: false,
      actionIndex() {
        return this.render('index');
      },
      async actionLogin() {
        await this.user.login({ id: 1 });
        return 'in';
      },
    },
    {
      'views/site/index.eta': `<% ${call} %><%= $page.title %>`,
      'views/site/_outer.eta': "<% include('_greeting'); if (false) include('_missing') %>",
      'views/site/_greeting.eta': greeting,
      'widgets/Greeting.eta': greeting,
    },
    { user: { findIdentity: (id: number) => delay(5, { id }) } },
  );
  const visitor = await testApp(app);
  const guest = (await visitor.get('/')).text;
  await visitor.get('/site/login');
  expect([guest, (await visitor.get('/')).text]).toEqual(['Welcome', 'Welcome back']);
});

describe('a page that composes', () => {
  const view = [
    '<widget:Add text="a" wait="<%= 9 %>" />',
    '<% boundary({ fallback: "F" }, () => { %><widget:Add text="lost" wait="<%= 1 %>" />lost<%= fail() %><% }) %>',
    '<% boundary(() => { %><widget:Each><slot:item let="n"><%= n %><widget:Id /></slot:item></widget:Each>',
    '<widget:Add text="b" wait="<%= 1 %>" /><% }) %>',
    "<% block('foot', async () => { await delay(3) %>(<%= parentBlock() %>)<% }) %>",
  ].join('');
  const actions = {
    filters: () => [PageCache.with({ only: ['cached'] })],
    actionIndex(this: any) {
      return this.render('index');
    },
    actionLive(this: any) {
      return this.stream('index');
    },
    actionCached(this: any) {
      return this.render('index');
    },
  };

  it('is the same rendered, streamed and cached', async () => {
    const { get, logs } = await site(actions, { 'views/site/index.eta': view });
    for (const url of ['/', '/site/live', '/site/cached', '/site/cached']) {
      const { body, statusCode } = await get(url);
      expect(body.match(/\.\w+\{\}/g), url).toEqual(['.a{}', '.b{}']);
      expect([statusCode, body.replace(/<style>.*?<\/style>\n/gs, '')], url).toEqual([
        200,
        '<head></head><body>F1{w0-1-0-0-1-0-0}2{w0-1-0-0-1-1-0}|(D)ab</body>'.replaceAll('w0-1', 'w0-2'),
      ]);
    }
    expect(logs.map(({ level, msg }) => [level, msg])).toEqual(Array(4).fill([50, 'A boundary showed its fallback']));
  });

  it('sends the fallback of a boundary in a deferred region', async () => {
    const inside = "<% boundary({ fallback: 'F' }, () => { %><%= delay(30).then(() => fail()) %><% }) %>";
    const { get } = await site(actions, { 'views/site/index.eta': `<% defer(() => { %>[${inside}]<% }) %>after` });
    expect((await get('/site/live')).body).toMatch(/after.*\[F\]/s);
  });

  it('answers with an HttpException from inside a boundary', async () => {
    const source = '<% boundary(() => { %><%= fail(new NotFoundHttpException()) %><% }) %>';
    expect((await (await site(actions, { 'views/site/index.eta': source })).get('/')).statusCode).toBe(404);
  });

  it("streams each widget's own fill without a complaint", async () => {
    const { get, logs } = await site(actions, {
      'views/site/index.eta': 'x<widget:Card n="<%= 1 %>" /><widget:Card n="<%= 30 %>" />',
      'widgets/Card.eta': "<% await delay(n); block('heading', n) %>[<%= block('heading') %>]",
    });
    expect([(await get('/site/live')).body, logs]).toEqual(['<head></head><body>x[1][30]|D</body>', []]);
  });
});

it("renders a widget from a controller's code", async () => {
  const { get, logs } = await site(
    {
      actionIndex() {
        this.page.provide('who', 'Ada');
        return this.render('index', { side: this.widget('Hello', { word: '<' }, 'body') });
      },
      actionAlone() {
        return this.widget('Id');
      },
      actionWrong() {
        return this.widget('Eech');
      },
    },
    {
      'views/site/index.eta': '<%= side %><widget:Id />',
      'widgets/Hello.eta':
        "<% await delay(1); $page.registerCss('a{}') %><%= word + $page.inject('who') %><%= $content %><%= this.id %>",
    },
  );
  expect((await get('/')).body).toMatch(/^<head><style>.*a\{\}.*<body>&lt;Adabodyw0-0\{w1-0\}\|D/s);
  expect((await get('/site/alone')).body).toBe('{w0-0}');
  expect([(await get('/site/wrong')).statusCode, logs[0].err.message]).toEqual([
    500,
    expect.stringContaining('"Each"'),
  ]);
});

describe.each(['now', 'later'])('a dynamic widget that fails %s, in a boundary in cached markup', (when) => {
  const body = (run: string) =>
    `<% count(); boundary({ fallback: (error) => { %>[<%= error.message %>]<% } }, () => { appendBlock('foot', 'A') %>` +
    `<p><% ${run} %></p><% }) %><widget:Id id="after" />`;
  const cart = "dynamic('Cart')";
  const cached = (key: string, inside: string) => `<% cache('${key}', () => { %>${inside}<% }) %>`;

  it.each([
    ['a region', cached('a', body(cart)), false],
    ['a region in a region', cached('a', cached('b', body(cart))), false],
    ['a region round which the boundary stands', cached('a', body(`cache('b', () => { ${cart} })`)), false],
    ['a page', body(cart), true],
    ['a region in a page', cached('a', body(cart)), true],
  ])('gives the fallback in %s, on a miss and on a hit', async (_, view, isPageCached) => {
    const state = { isDown: true, runs: 0 };
    const { get } = await site(
      {
        filters: () => (isPageCached ? [PageCache] : []),
        actionIndex() {
          return this.render('index');
        },
      },
      {
        'views/site/index.eta': `<widget:Id />${view}`,
        'widgets/Cart.eta': `<% ${when === 'later' ? 'await delay(1);' : ''} if (state.isDown) throw new Error('down') %>cart`,
      },
      { globals: { ...globals, state, count: () => state.runs++ } },
    );
    const page = async (isDown: boolean) => {
      state.isDown = isDown;
      return (await get('/')).body;
    };
    const failed = '<head></head><body>{w0-0}[down]{after}|D</body>';
    expect(await page(true)).toBe(failed);
    const { runs } = state;
    expect([await page(false), state.runs]).toEqual(['<head></head><body>{w0-0}<p>cart</p>{after}|DA</body>', runs]);
    expect(await page(true)).toBe(failed);
  });
});
