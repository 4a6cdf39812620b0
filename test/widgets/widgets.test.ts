import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { html, Widget } from '../../src/view.js';
import { failure, makeSite } from '../support/site.js';
import { delay, gate, render, renderError, siteViews } from '../support/views.js';

const files = {
  'widgets/Card.ts': `
    import { Widget } from 'mullion/view';
    export default class Card extends Widget {
      title: string = 'untitled';
      note?: string;
      tags: string[] = [];
      get loud(): string { return this.title.toUpperCase(); }
      init(): void { this.tags.push('seen'); }
    }`,
  'widgets/views/card.eta': '<h2><%= title %><%= note %></h2><%= $content %><%= this.slots.footer %>',
  'widgets/WideCard.ts': `import Card from './Card.js'; export default class WideCard extends Card { title = 'wide' }`,
  'widgets/Card.examples.ts': 'throw new Error("not a widget")',
  'widgets/card.js': 'throw new Error("not a widget")',
  'widgets/Badge.eta': '(<%= text %><%= it.page %><%= $content %>)',
  'widgets/shop/PriceTag.ts': `import { Widget } from 'mullion/view'; export default class extends Widget { amount = 0 }`,
  'widgets/shop/views/price-tag.eta': "<%= amount %><% include('unit') %>",
  'widgets/shop/views/unit.eta': '€',
  'kit/Stamp.ts': `import { Widget } from 'mullion/view'; export default class Stamp extends Widget {}`,
  'kit/views/stamp.eta': 'stamp',
  'kit/Dot.eta': 'dot',
};

describe('a widget', () => {
  it.each([
    ["<% widget('Card') %>", '<h2>untitled</h2>'],
    ["<%= widget('Card', { title: '<', note: '!' }) %>", '<h2>&lt;!</h2>'],
    ["<% widget('Card', { title: undefined }) %>", '<h2>untitled</h2>'],
    [
      "<% const card = beginWidget('Card') %><%= card.loud %><% card.title = 'set' %><% endWidget('Card') %>",
      '<h2>set</h2>UNTITLED',
    ],
    [
      "<% this.beginWidget('Card') %>a<% this.widget('Badge', { text: 1 }) %><% this.endWidget() %>",
      '<h2>untitled</h2>a(1)',
    ],
    ["<% beginWidget('Card') %><% slot('footer', () => { %>f<% }) %>b<% endWidget() %>", '<h2>untitled</h2>bf'],
    [
      "<% beginWidget('Card') %>b<% slot('footer', async () => { %><%= await 'f' %><% }) %><% endWidget() %>",
      '<h2>untitled</h2>bf',
    ],
    [
      "<% beginWidget('Card'); beginWidget('Card'); slot('footer', 'in'); endWidget(); endWidget() %>",
      '<h2>untitled</h2><h2>untitled</h2>in',
    ],
    [
      "<% beginWidget('Badge', { text: 1 }) %>a<%= await 'b' %><%= Promise.resolve('c') %><% const b = endWidget() %>-<%= b %>",
      '-(1abc)',
    ],
    ["<% const x = () => { %>x<% }; beginWidget('Badge', { text: 1, page: 2 }); x() %>y<%= endWidget() %>z", '(12xy)z'],
    ["<% try { beginWidget('Card') %>lost<% throw 1 } catch { %>caught<% } %>", 'caught'],
    ["<% widget('WideCard') %>", '<h2>wide</h2>'],
    ["<% widget('shop/PriceTag', { amount: 5 }) %>", '5€'],
    ["<% widget('@app/kit/Stamp'); widget('@app/kit/Dot') %>", 'stampdot'],
  ])('%s', async (template, expected) => expect(await render(template, {}, files)).toBe(expected));

  it('is set up, given its body, then run', async () => {
    const log: string[] = [];
    class Logger extends Widget {
      name = '';
      init() {
        log.push(`init ${this.name}`);
      }
      run() {
        log.push(`run ${this.content} ${this.content.isEmpty} ${this.slots.missing}`);
        return '<text>';
      }
    }
    const template =
      "<% beginWidget(Logger, { name: 'a' }); log.push('body') %><%= delay(2, 'b') %><% endWidget(Logger); widget(Logger) %>";
    expect(await render(template, { Logger, log, delay })).toBe('&lt;text&gt;&lt;text&gt;');
    expect(log).toEqual(['init a', 'body', 'init ', 'run  true undefined', 'run b false undefined']);
  });

  it("gives its view its props, its getters and extra data, but none of the page's", async () => {
    class Total extends Widget {
      set prices(prices: number[]) {
        this.sum = prices.reduce((a, b) => a + b);
      }
      sum = 0;
      get double() {
        return this.sum * 2;
      }
      run() {
        return this.render('total', { unit: '€' });
      }
    }
    const view = { 'widgets/views/total.eta': '<%= [sum, double, unit, typeof secret, this.sum].join() %>' };
    const page = await render("<% widget('Total', { prices: [1, 2] }) %>", { secret: 1 }, view, { widgets: { Total } });
    expect(page).toBe('3,6,€,undefined,3');
  });

  it('finds its views beside its file, and lets the site override them', async () => {
    const kit = makeSite({ 'views/stars.eta': 'shipped' });
    class Stars extends Widget {
      static file = pathToFileURL(`${kit}/Stars.js`).href;
    }
    expect(await render('<% widget(Stars) %>', { Stars })).toBe('shipped');
    const override = { 'views/widgets/Stars/stars.eta': "site <% include('@parent') %>" };
    expect(await render('<% widget(Stars) %>', { Stars }, override)).toBe('site shipped');
  });

  it("takes the site's defaults, and cannot change them", async () => {
    const widgetDefaults = { Card: { title: 'site', note: '!', tags: ['a'] }, Badge: { text: 'd' } };
    const template =
      "<% widget('Badge'); widget('Card', { note: '?' }) %><%= beginWidget('Card').tags %><% endWidget() %>";
    expect(await render(template, {}, files, { widgetDefaults })).toBe('(d)<h2>site?</h2><h2>site!</h2>a,seen');
    expect(widgetDefaults.Card.tags).toEqual(['a']);
  });

  it('runs beside the others when it waits', async () => {
    const [first, second] = [gate(), gate()];
    class Meet extends Widget {
      arrive = () => {};
      other: unknown;
      async run() {
        this.arrive();
        await this.other;
        return html`<i>${this.id}</i>`;
      }
    }
    const template =
      '<% widget(Meet, { arrive: first.open, other: second.promise, id: "a" }); widget(Meet, { arrive: second.open, other: first.promise, id: "b" }) %>';
    expect(await render(template, { Meet, first, second })).toBe('<i>a</i><i>b</i>');
  });
});

describe('mistakes', () => {
  class Paged extends Widget {
    page: any = 1;
  }
  class Eager extends Widget {
    async init() {
      throw new Error('never seen');
    }
  }
  class Early extends Widget {
    name = this.id;
  }
  class Linked extends Widget {
    run() {
      return String((this.context as any).request);
    }
  }

  it.each([
    ["widget('Crad')", 'UNKNOWN_WIDGET', 'Did you mean "Card"?'],
    ["widget('card')", 'UNKNOWN_WIDGET', 'Letter case matters'],
    ["widget('../kit/Stamp')", 'UNKNOWN_WIDGET', '../kit/Stamp'],
    ["widget('@app/kit/Stmp')", 'UNKNOWN_WIDGET', 'Did you mean "Stamp"?'],
    ["widget('@app/../Stamp')", 'OUTSIDE_ROOT', '@app/../Stamp'],
    ['widget(Date)', 'BAD_ARGUMENT', 'extends Widget'],
    ["widget('Card', 'title')", 'BAD_ARGUMENT', 'must be an object'],
    ["widget('Card', { titel: 1 })", 'UNKNOWN_PROP', 'Card has no prop "titel". Did you mean "title"?'],
    ["widget('Card', { run: 1 })", 'UNKNOWN_PROP', '"run"'],
    ["widget('Card', JSON.parse('{\"__proto__\":{}}'))", 'UNKNOWN_PROP', '"__proto__"'],
    ['widget(Paged)', 'RESERVED_FIELD', '"page"'],
    ['widget(Eager)', 'ASYNC_INIT', 'run()'],
    ['widget(Early)', 'WIDGET_NOT_PLACED', 'init()'],
    ['widget(Linked)', 'NEEDS_SERVER', '"request"'],
    ["beginWidget('Card'); await 0", 'WIDGET_LEFT_OPEN', 'Card is never ended'],
    ["capture(() => { beginWidget('Card') }); endWidget()", 'WIDGET_LEFT_OPEN', 'Card is never ended'],
    ["beginWidget('Card'); capture(() => { endWidget() })", 'NO_OPEN_WIDGET', 'endWidget'],
    ["beginWidget('Card'); endWidget('Badge')", 'CROSSED_WIDGETS', 'Card (begun at views/case.eta:2:4) is still open'],
    ["slot('footer', 'x')", 'NO_OPEN_WIDGET', 'slot'],
    ["beginWidget('Card'); slot('a', 1); slot('a', 2)", 'SLOT_TWICE', '"a"'],
  ])('%s', async (code, expected, words) => {
    const error = await renderError(`\n<% ${code} %>`, { Paged, Eager, Early, Linked }, files);
    expect(error).toMatchObject({ code: `MULLION_${expected}`, line: 2 });
    expect(error.cause.message).toContain(words);
  });

  it.each([
    [{ 'widgets/Plain.ts': 'export const a = 1' }, {}, 'BAD_CLASS'],
    [{ 'widgets/Broken.ts': 'export default class {' }, {}, 'LOAD_FAILED'],
    [{ 'widgets/Card.eta': '' }, {}, 'DUPLICATE_CLASS'],
    [{}, { Card: { titel: 1 } }, 'UNKNOWN_PROP'],
    [{}, { Crad: {} }, 'BAD_OPTION'],
  ])('are found at start-up (%#)', async (more, widgetDefaults, code) => {
    const error = await failure(() => siteViews({ ...files, ...more }, { widgetDefaults }));
    expect(error.code).toBe(`MULLION_${code}`);
  });
});

describe('place', () => {
  it("gives an explicit id's children its prefix", async () => {
    const template = "<% widget('Id'); beginWidget('Id', { id: 'cart' }); widget('Id'); endWidget() %>";
    expect(await render(template, {}, { 'widgets/Id.eta': '[<%= this.id %><%= $content %>]' })).toBe(
      '[w0-0][cart[cart-0]]',
    );
  });

  it('decides ids, titles and what each widget reads, whatever the timing', async () => {
    class Node extends Widget {
      tree: any;
      async wait() {
        for (let ticks = delays.shift() ?? 0; ticks > 0; ticks--) await null;
      }
      run() {
        const finish = () => {
          const seen = this.page.title;
          if (this.tree.sets) this.page.title = this.id;
          return this.render('node', { seen });
        };
        return this.tree.waits ? this.wait().then(finish) : finish();
      }
    }
    let delays: number[] = [];
    const { text } = await siteViews(
      {
        'views/page.eta':
          "<% for (const child of tree) { beginWidget('Node', { tree: child }); include('page', { tree: child.body }); endWidget() } %>",
        'views/layouts/main.eta': '<%= $page.title %>:<%= $content %>',
        'widgets/views/node.eta':
          "(<%= this.id %> <%= seen %><%= $content %><% include('//page', { tree: tree.view }) %> <%= $page.title %>)",
      },
      { widgets: { Node } },
    );
    const listOf = (depth: number): fc.Arbitrary<unknown[]> => {
      const inner = depth === 0 ? fc.constant([]) : listOf(depth - 1);
      return fc.array(fc.record({ waits: fc.boolean(), sets: fc.boolean(), body: inner, view: inner }), {
        maxLength: 3,
      });
    };
    const list = listOf(2);
    const timings = fc.array(fc.nat(30), { minLength: 60 });
    const property = fc.asyncProperty(list, timings, timings, async (tree, ...both) => {
      const pages = [];
      for (const timing of both) {
        delays = [...timing];
        pages.push(await text('page', { tree }, { layout: 'main' }));
      }
      expect(pages[1]).toBe(pages[0]);
      const ids = [...pages[0]!.matchAll(/\((\S+)/g)].map(([, id]) => id);
      expect(new Set(ids).size).toBe(ids.length);
    });
    await fc.assert(property, { seed: 3, numRuns: 150 });
  });

  it('gives the layout the last title in the document, not the last in time', async () => {
    const title = {
      'widgets/Title.eta': '<% await delay(wait); $page.title = text %>',
      'views/layouts/main.eta': '<%= $page.title %>',
    };
    const template =
      "<% layout('main'); widget('Title', { wait: 9, text: 1 }); widget('Title', { wait: 1, text: 2 }) %>";
    expect(await render(template, {}, title, { globals: { delay } })).toBe('2');
  });
});
