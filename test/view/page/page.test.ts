import { describe, expect, it } from 'vitest';
import { html, PageCache, Widget } from '../../../src/index.js';
import { controller, makeApp } from '../../support/app.js';
import { delay, gate, render, renderError } from '../../support/views.js';

/** A site whose `/site/<way>` renders one view in that way, with `next()` counting its calls. */
async function site(view: string, widgets: Record<string, any>, globals = {}) {
  let count = 0;
  const site = controller({
    filters: () => [PageCache.with({ only: ['cached'] })],
    actionPlain() {
      return this.render('index');
    },
    actionCached() {
      return this.render('index');
    },
    actionAjax() {
      return this.renderAjax('index');
    },
    actionStream() {
      return this.stream('index');
    },
  });
  const { get } = await makeApp(
    { 'views/site/index.eta': view },
    { controllerMap: { site }, widgets, globals: { next: () => ++count, delay, ...globals } },
  );
  return async (way: string, headers = {}) => (await get(`/site/${way}`, headers)).body;
}

const WAYS = ['plain', 'ajax', 'stream'];
const inRegions = (body: string) => `<% cache('outer', () => { cache('inner', () => { %>${body}<% }) }) %>`;

describe('page.dependOnUrl', () => {
  class Tab extends Widget {
    waits = false;
    run() {
      const show = () => (this.page.dependOnUrl(), String(this.context.request.query.tab));
      return this.waits ? delay(1).then(show) : show();
    }
  }

  it.each(WAYS.flatMap((way) => [false, true].map((waits) => ({ way, waits }))))(
    'keeps nested regions for their own URL: %j',
    async ({ way, waits }) => {
      const get = await site(inRegions(`<%= next() %><% widget('Tab', { waits: ${waits} }) %>`), { Tab });
      const pages = [];
      for (const tab of 'aaba') pages.push(await get(`${way}?tab=${tab}`));
      expect(pages).toEqual(['1a', '1a', '2b', '1a']);
    },
  );

  it('acts on a region in the body of the widget whose method calls it', async () => {
    class Tabs extends Widget {
      current = () => (this.page.dependOnUrl(), this.context.request.query.tab);
      run() {
        return this.content;
      }
    }
    const view = "<% const t = beginWidget('Tabs'); cache('k', () => { %><%= t.current() %><% }); endWidget() %>";
    const get = await site(view, { Tabs });
    expect([await get('plain?tab=a'), await get('plain?tab=b')]).toEqual(['a', 'b']);
  });

  it('does nothing without a server', async () => {
    expect(await render(inRegions('<% $page.dependOnUrl() %>x'))).toBe('x');
  });
});

describe('page.preventCaching', () => {
  class Rates extends Widget {
    load: any = undefined;
    async run() {
      const rates = await this.load();
      if (rates === undefined) this.page.preventCaching();
      return rates ?? 'none';
    }
  }

  it.each([...WAYS, 'cached'])('stores nothing until a render does not call it: %s', async (way) => {
    const answers = [undefined, 'first', 'second'];
    const get = await site(inRegions("<% widget('Rates', { load }) %>"), { Rates }, { load: () => answers.shift() });
    expect([await get(way), await get(way), await get(way)]).toEqual(['none', 'first', 'first']);
  });

  it('keeps the markup from a request that was waiting for it', async () => {
    const both = gate();
    const answers = [both.promise, 'second'];
    let arrived = 0;
    const get = await site(
      `<% arrive() %>${inRegions("<% widget('Rates', { load }) %>")}`,
      { Rates },
      { load: () => answers.shift(), arrive: () => ++arrived === 2 && both.open() },
    );
    expect(await Promise.all([get('plain'), get('plain')])).toEqual(['none', 'second']);
  });

  it('leaves alone the regions beside it, and those round a dynamic widget', async () => {
    const view = `<% $page.preventCaching() %>${inRegions("<%= next() %><% dynamic('Live') %>")}`;
    class Live extends Widget {
      run() {
        return this.page.preventCaching();
      }
    }
    const get = await site(view, { Live });
    expect([await get('plain'), await get('plain')]).toEqual(['1', '1']);
  });
});

describe('page.isAjax', () => {
  class Mode extends Widget {
    run() {
      return delay(1).then(() => `[${this.page.isAjax}]`);
    }
  }

  it('is true under renderAjax alone, on a miss and on a hit', async () => {
    const get = await site(`<% widget('Mode') %>${inRegions("<% widget('Mode'); dynamic('Mode') %>")}`, { Mode });
    for (const way of [...WAYS, 'cached', ...WAYS, 'cached'])
      expect(await get(way, { 'x-requested-with': 'XMLHttpRequest' })).toBe(`[${way === 'ajax'}]`.repeat(3));
  });
});

class Wizard extends Widget {
  #steps: string[] = [];
  add(label: string) {
    this.#steps.push(label);
    return this.page.isInInnerCache;
  }
  steps = () => this.page.placeholder(() => this.#steps.join('+'));
  bold = () => this.page.placeholder(() => html`<b>${this.#steps.length}</b>`);
  run() {
    return this.content;
  }
}

describe('page.isInInnerCache', () => {
  it.each([...WAYS, 'cached'])('is true in a region inside the widget, and not in one round it: %s', async (way) => {
    const get = await site(
      `<% cache('round', async () => { const w = beginWidget('Wizard') %><%= w.add('a') %> <% cache('in', async () => {
        await delay(1) %><%= w.add('b') %><% }) %> <%= w.add('c') %><% endWidget() }) %>`,
      { Wizard },
    );
    expect(await get(way)).toBe('false true false');
  });
});

describe('page.placeholder', () => {
  const wizard = `<% const w = beginWidget('Wizard') %><p title="<%= w.steps() %>"><%= w.steps() %><%= w.bold() %></p><%
    w.add('<a>'); await delay(1); w.add(next()); endWidget() %>`;
  const shown = (n: number) => `<p title="&lt;a&gt;+${n}">&lt;a&gt;+${n}<b>2</b></p>`;

  it.each([...WAYS, 'cached'])('prints what is known only later, and escapes text: %s', async (way) => {
    const get = await site(wizard, { Wizard });
    expect([await get(way), await get(way)]).toEqual([shown(1), shown(way === 'cached' ? 1 : 2)]);
  });

  it.each(WAYS)('is stored with its content in a cached region: %s', async (way) => {
    const get = await site(`<% cache('k', async () => { %>${wizard}<% }) %>`, { Wizard });
    expect([await get(way), await get(way)]).toEqual([shown(1), shown(1)]);
  });

  it('refuses a function that waits', async () => {
    const error = await renderError("<%= $page.placeholder(async () => { throw new Error('late') }) %>");
    expect(error.message).toContain("The result of a placeholder's function must be text or Html");
  });
});

it.each([
  ["placeholder('text')", "A placeholder's content must be a function"],
  ['reportForm([])', "A form's report must be a function"],
  ['stableId(7)', 'An id must be a string'],
])('refuses page.%s', async (call, message) => {
  expect((await renderError(`<% $page.${call} %>`)).message).toContain(message);
});
