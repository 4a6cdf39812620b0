import { describe, expect, test } from 'vitest';
import { Emitter, html, Widget } from '../../../src/index.js';
import { appWith } from '../../support/app.js';
import { delay } from '../../support/views.js';

class Slow extends Widget {
  text = 'slow';
  ready: Promise<unknown> | undefined = undefined;
  async run() {
    await (this.ready ?? delay(1));
    return this.text;
  }
}

const FILES = {
  'views/layouts/main.eta': '<head></head>[<%= $content %>]',
  'views/site/index.eta': `<%= it.extra %><% include('_part') %><widget:Card title="a"><widget:Slow /></widget:Card>`,
  'views/site/_part.eta': '(<%= it.extra %>)',
  'widgets/Card.eta': '<b><%= title %> <%= $content %></b>',
};

function render(this: any) {
  return this.render('index');
}

const site = (on: object, files: object = {}, action = render, config = {}) =>
  appWith(action, { on, widgets: { Slow }, ...config }, { ...FILES, ...files });

const PAGE = '<head></head>[()<b>a slow</b>]';

describe('render and widget events', () => {
  test('announce each view, layout and widget, with its complete markup afterwards', async () => {
    const seen: string[] = [];
    const { get } = await site({
      beforeRender: ({ view, isLayout, context }: any) => seen.push(`> ${view} ${isLayout} ${context.route}`),
      afterRender: ({ view, result }: any) => seen.push(`< ${view} ${result}`),
      beforeWidget: ({ name }: any) => seen.push(`> ${name}`),
      afterWidget: ({ name, result }: any) => seen.push(`< ${name} ${result}`),
    });
    expect((await get('/')).body).toBe(PAGE);
    expect(seen).toEqual([
      '> site/index false site/index',
      '> site/_part false site/index',
      '< site/_part ()',
      '> Slow',
      '< Slow slow',
      '> Card',
      '< Card <b>a slow</b>',
      '< site/index ()<b>a slow</b>',
      '> layouts/main true site/index',
      `< layouts/main ${PAGE}`,
    ]);
  });

  test('keep the getters and methods of data that is an instance', async () => {
    class Order {
      #count = 2;
      get count() {
        return this.#count;
      }
      twice() {
        return this.#count * 2;
      }
    }
    const on = { beforeRender: (event: any) => void (event.data.extra = 'x') };
    const files = { 'views/site/index.eta': '<%= extra %> <%= count %> <%= it.twice() %>' };
    const { get } = await site(on, files, function (this: any) {
      return this.render('index', new Order());
    });
    expect((await get('/')).body).toBe('<head></head>[x 2 4]');
  });

  test("can change data, props and markup, and never the caller's object. A string stays text", async () => {
    const data = Object.freeze({});
    const on = {
      beforeRender: (event: any) => void (event.view === 'site/index' && (event.data.extra = 'x')),
      beforeWidget: ({ props, widget }: any) =>
        void (widget instanceof Slow ? (widget.text = 'y') : (props.title = 'z')),
      afterWidget: (event: any) =>
        void (event.result = event.name === 'Slow' ? `<${event.result}>` : html`<i>${event.result}</i>`),
    };
    const { get } = await site(on, {}, function (this: any) {
      return this.render('index', data);
    });
    expect((await get('/')).body).toBe('<head></head>[x(x)<i><b>z &lt;y&gt;</b></i>]');
  });

  test('can cancel a view or a widget, which then has no event afterwards', async () => {
    const ended: string[] = [];
    const { get } = await site({
      beforeRender: ({ view }: any) => view !== 'site/_part',
      beforeWidget: (event: any) => void (event.isValid = event.name !== 'Slow'),
      afterRender: ({ view }: any) => ended.push(view),
      afterWidget: ({ name }: any) => ended.push(name),
    });
    expect((await get('/')).body).toBe('<head></head>[<b>a </b>]');
    expect(ended).toEqual(['Card', 'site/index', 'layouts/main']);
  });

  test('reach a widget that has taken the fast path already, and stop with their handler', async () => {
    const { app, get } = await site({}, { 'views/site/index.eta': `<% widget('Card', { title: 'a' }) %>` });
    for (let request = 0; request < 3; request++) await get('/');
    const hide = () => false;
    app.on('beforeWidget', hide);
    expect((await get('/')).body).toBe('<head></head>[]');
    app.off('beforeWidget', hide);
    expect((await get('/')).body).toBe('<head></head>[<b>a </b>]');
  });

  test('are kept in a cached region, with the assets that they register, and do not fire on a hit', async () => {
    let runs = 0;
    const afterWidget = (event: any) => {
      event.page.registerCss('b {}');
      event.result = html`${event.result}${++runs}`;
    };
    const { get } = await site(
      { afterWidget },
      { 'views/site/index.eta': `<% cache('a', () => { widget('Slow') }) %>` },
    );
    for (let request = 0; request < 2; request++)
      expect((await get('/')).body).toBe('<head><style>b {}</style>\n</head>[slow1]');
  });

  test('do not hold back a stream', async () => {
    let release!: () => void;
    const ready = new Promise<void>((resolve) => (release = resolve));
    const wrap = (event: any) => void (event.result = html`{${event.result}}`);
    const files = { 'views/site/index.eta': `first <% widget('Slow', { ready }) %>` };
    const { app } = await site({ afterRender: wrap, afterWidget: wrap }, files, function (this: any) {
      return this.stream('index', { ready });
    });
    let text = '';
    for await (const chunk of (await fetch(await app.listen())).body!) {
      text += Buffer.from(chunk);
      if (text.includes('first')) release();
    }
    expect(text).toBe('{<head></head>[{first {slow}}]}');
  });

  test('leave a text view unescaped, and keep the getters of data that is an instance', async () => {
    class Data {
      #name = 'A & B';
      get name() {
        return this.#name;
      }
    }
    const afterRender = (event: any) => void (event.result = `<${event.result}>`);
    const { app } = await site({ afterRender }, { 'views/note.txt.eta': '<%= name %>' });
    expect(String(await app.render('note.txt', new Data()))).toBe('<A & B>');
  });

  test.each(['beforeRender', 'afterRender', 'beforeWidget', 'afterWidget'])('refuse an async %s', async (name) => {
    const { app } = await site({ [name]: async () => Promise.reject(new Error('late')) });
    await expect(app.render('site/index')).rejects.toThrow(`A handler of ${name} returned a promise`);
  });
});

describe('named behaviors', () => {
  const counter = () => ({
    count: 0,
    events() {
      return { tick: () => void this.count++ };
    },
  });

  test('are found, disabled, enabled, replaced and detached by name', () => {
    const emitter = new Emitter<any>();
    const [first, second] = [counter(), counter()];
    const counts = (step: () => unknown) => (step(), emitter.trigger('tick', {}), [first.count, second.count]);
    const detachFirst = emitter.attachBehavior('a', first);
    expect(counts(() => emitter.enableBehavior('a'))).toEqual([1, 0]);
    expect(counts(() => [1, 2].map(() => emitter.disableBehavior('a')))).toEqual([1, 0]);
    expect([emitter.getBehavior('a'), emitter.hasHandlers('tick')]).toEqual([first, false]);
    expect(counts(() => emitter.enableBehavior('a'))).toEqual([2, 0]);
    expect(counts(() => emitter.attachBehavior('a', second))).toEqual([2, 1]);
    expect(counts(detachFirst)).toEqual([2, 2]);
    expect(counts(() => expect(emitter.detachBehavior('a')).toBe(second))).toEqual([2, 2]);
    expect([emitter.getBehavior('a'), emitter.detachBehavior('a')]).toEqual([undefined, undefined]);
  });

  test('may be configured by name, and a misspelt name is an error', async () => {
    const hide = { events: () => ({ beforeWidget: () => false }) };
    const { app, get } = await site({}, {}, render, { behaviors: { hide } });
    expect((await get('/')).body).toBe('<head></head>[()]');
    expect(() => app.disableBehavior('hdie')).toThrow('Did you mean "hide"');
    expect(() => app.attachBehavior('b', {} as never)).toThrow('an events method');
    app.disableBehavior('hide');
    expect((await get('/')).body).toBe(PAGE);
  });
});
