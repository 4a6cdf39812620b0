import { describe, expect, it } from 'vitest';
import { html, Widget } from '../../src/view.js';
import { readSlotTags } from '../../src/widgets/slots/declared-slots.js';
import { delay, siteViews } from '../support/views.js';

class Table extends Widget {
  static slots = { caption: {}, cell: { required: true }, column: { many: true } };
  rows = ['a', '<'];
}
class WideTable extends Table {
  static slots = { footer: {} };
}
class Slow extends Widget {
  wait = 0;
  async run() {
    await delay(this.wait);
    return html`${this.renderSlot('item', { n: 1 })}${this.renderSlot('item', { n: 2 })}`;
  }
}
class Names extends Widget {
  run() {
    return this.slotNames().join();
  }
}
class Outer extends Widget {
  wait = 0;
  async run() {
    await delay(this.wait);
    return html`${this.widget('Id')}${await this.widget('Slow', { wait: 1 })}${this.widget('Card', {}, '<')}`;
  }
}
class Oldie extends Widget {
  static slots = ['top'] as never;
  widget = 'mine' as never;
  renderSlot() {
    return html`own`;
  }
}

const files = {
  'widgets/views/table.eta':
    "<%= this.slots.caption ?? 'none' %>|<% for (const [index, row] of rows.entries()) { %><%= this.renderSlot('cell', { row, index }) %><% } %>|" +
    "<% for (const column of this.slotList('column')) { %>[<%= column.props.label %>:<%= column.render({ n: 7 }) %>]<% } %>",
  'widgets/views/oldie.eta': '<%= it.widget %> <%= this.renderSlot() %> <%= this.slots.other %>',
  'widgets/Card.eta': "(<%= $content %>|<%= this.slots.footer ?? 'default' %>)",
  'widgets/Id.eta': '{<%= this.id %>}',
  'widgets/Maybe.eta': "<% if (this.slots.item) { %><%= this.renderSlot('item', { n: 1 }) %><% } %>",
  'widgets/List.eta':
    "<% /** @slot {{ n: number }} item required - One item.\n * @slot note many */ %><%= this.renderSlot('item', { n: 1 }) %><%= this.slots.note %>",
  'widgets/Scripted.eta': '<script>/** @slot title */</script><%= this.slots.other %>',
  'widgets/Panel.eta': "<% beginWidget('Card'); slot('footer', this.slots.footer); endWidget() %>",
  'widgets/TagPanel.eta': '<widget:Card><slot:footer> <%= this.slots.footer %> </slot:footer></widget:Card>',
  'widgets/Relay.eta': "<% beginWidget('Slow'); slot('item', this.slots.item); endWidget() %>",
  'widgets/Sometimes.eta': '<% if (it.wide) { %><%= this.slots.aside %><%= $content %><% } %>',
  'widgets/Parted.eta': "<% include('/part') %>",
  'views/part.eta': '<%= this.slots.aside %><%= $content %>',
  'themes/sea/views/widgets/List/list.eta': "<% /** @slot extra */ %><%= this.slots.extra %><% include('@parent') %>",
};

async function open() {
  const warnings: string[] = [];
  const { views } = await siteViews(files, {
    widgets: { Table, WideTable, Slow, Names, Outer, Oldie },
    globals: { delay },
    onWarning: (message) => warnings.push(message),
  });
  const run = async (source: string, options = {}) => String(await views.renderString(source, {}, options));
  return { run, warnings };
}

const cell = '<slot:cell let="row, index"><%= index %><%= row %></slot:cell>';

describe('slots', () => {
  it.each([
    [`<widget:Table>${cell}</widget:Table>`, 'none|0a1&lt;|'],
    [`<widget:WideTable>${cell}<slot:footer>f</slot:footer></widget:WideTable>`, 'none|0a1&lt;|'],
    [
      `<widget:Table rows="<%= [] %>">${cell}<slot:column label="A">x</slot:column><slot:column label="B" let="n"><%= n %></slot:column><slot:column label="C" /></widget:Table>`,
      'none||[A:x][B:7][C:]',
    ],
    [
      "<% beginWidget('Table', { rows: [] }); slot('cell', 'x'); slot('column', { label: 'A' }); endWidget() %>",
      'none||[A:]',
    ],
    [
      '<% for (const x of [8, 9]) { %><widget:Slow><slot:item let="n"><%= x + n %>,</slot:item></widget:Slow><% } %>',
      '9,10,10,11,',
    ],
    ['<widget:Slow><slot:item let="n"><%= await delay(3 - n, n) %></slot:item></widget:Slow>', '12'],
    ['<widget:Slow><slot:item>x</slot:item></widget:Slow>', 'xx'],
    ['<widget:Slow />', ''],
    ['<widget:Maybe><slot:item let="n"><%= n %></slot:item></widget:Maybe>', '1'],
    ["<% beginWidget('Maybe'); slot('item', ({ n } = {}) => { %><%= n %><% }); endWidget() %>", '1'],
    ["<% beginWidget('Card'); slot('footer', (unused) => { %>f<% }); endWidget() %>", '(|f)'],
    ['<widget:Relay><slot:item let="n"><%= n %></slot:item></widget:Relay>', '12'],
    [
      '<widget:List><slot:note>a</slot:note><slot:item let="n"><%= n %></slot:item><slot:note>b</slot:note></widget:List>',
      '1ab',
    ],
    ['<widget:Scripted><slot:other>x</slot:other></widget:Scripted>', '<script>/** @slot title */</script>x'],
    ["<% beginWidget('Card'); slot('footer', { n: 1 }, 'a'); slot('footer', { n: 2 }, 'b'); endWidget() %>", '(|ab)'],
    ["<% beginWidget('Card'); slot('footer', new URL('a:b')); endWidget() %>", '(|a:b)'],
    [
      "<% beginWidget('Names'); for (const name of ['z', '2025', 'a', '2024']) slot(name, 'x'); endWidget() %>",
      'z,2025,a,2024',
    ],
    ['<widget:Panel />', '(|default)'],
    ['<widget:TagPanel />', '(|default)'],
    ['<widget:TagPanel><slot:footer>f</slot:footer></widget:TagPanel>', '(| f )'],
    ['<widget:Card><slot:footer></slot:footer></widget:Card>', '(|)'],
    ["<% widget('Card', {}, () => { %>in<% slot('footer', 'f') }) %>", '(in|f)'],
    ["<% widget('Card', async (card) => { %><%= await delay(1, card.id) %><% }) %>", '(w0-0|default)'],
    ["<% widget('Card', null, '<') %>", '(&lt;|default)'],
    ['<widget:Sometimes>b<slot:aside>a</slot:aside></widget:Sometimes>', ''],
    ['<widget:Parted>b<slot:aside>a</slot:aside></widget:Parted>', 'ab'],
  ])('%s', async (source, expected) => {
    const { run, warnings } = await open();
    // The second run takes the fast path.
    expect([await run(source), await run(source), warnings]).toEqual([expected, expected, []]);
  });

  it.each([
    ['<widget:Table />', 'MULLION_MISSING_SLOT', 'Table needs the slot "cell"'],
    ["<% dynamic('List') %>", 'MULLION_MISSING_SLOT', '"item"'],
    ["<% cache('k', () => { dynamic('List') }) %>", 'MULLION_MISSING_SLOT', '"item"'],
    ["<% beginWidget('List'); slot('item', undefined); endWidget() %>", 'MULLION_MISSING_SLOT', '"item"'],
    ['<widget:Table><slot:cel>x</slot:cel></widget:Table>', 'MULLION_UNKNOWN_SLOT', 'Did you mean "cell"?'],
    ['<widget:List><slot:extra>x</slot:extra></widget:List>', 'MULLION_UNKNOWN_SLOT', '"extra"'],
    [`<widget:Table>${cell}${cell}</widget:Table>`, 'MULLION_SLOT_TWICE', 'many'],
    ['<widget:Slow>\n<slot:item let="n"><%= n.a.b %></slot:item></widget:Slow>', 'MULLION_RUNTIME', '(string):2:'],
    [
      '<widget:Maybe as="w"><slot:item let="n"><%= w.renderSlot("item") %></slot:item></widget:Maybe>',
      'MULLION_TOO_DEEP',
      'Maybe',
    ],
  ])('%s is refused', async (source, code, words) => {
    const { run } = await open();
    await expect(run(source)).rejects.toMatchObject({ code, message: expect.stringContaining(words) });
  });

  it("that a theme's override declares are added to the original's", async () => {
    const source = '<widget:List><slot:extra>x</slot:extra><slot:item>i</slot:item></widget:List>';
    expect(await (await open()).run(source, { theme: 'sea' })).toBe('xi');
  });

  it('give each run a place of its own, whichever widget is ready first', async () => {
    const { run } = await open();
    const page = (...waits: number[]) =>
      run(
        waits
          .map(
            (wait) => `<widget:Slow wait="<%= ${wait} %>"><slot:item let="n"><widget:Id /></slot:item></widget:Slow>`,
          )
          .join(''),
      );
    const ids = await page(1, 15);
    expect(await page(15, 1)).toBe(ids);
    expect(new Set(ids.match(/w[\d-]+/g)).size).toBe(4);
  });

  it.each([
    [
      '<widget:Card>\n<slot:fotter>x</slot:fotter></widget:Card>',
      /^\(string\):2:.*MULLION_UNUSED_SLOT.*Did you mean "footer"/,
    ],
    ['<widget:Slow><slot:itme>x</slot:itme></widget:Slow>', /MULLION_UNUSED_SLOT.*"itme"/],
    ['<widget:Parted><slot:asid>x</slot:asid></widget:Parted>', /MULLION_UNUSED_SLOT.*"aside"/],
    ['<widget:Id>text</widget:Id>', /MULLION_UNUSED_BODY: Id never/],
    ["<% widget('Card', {}, true) %>", /MULLION_BAD_/],
  ])('%s is served, with a warning for its place', async (source, warning) => {
    const { run, warnings } = await open();
    const page = await run(source);
    const logged = [...warnings];
    expect([await run(source), warnings]).toEqual([page, logged]);
    expect(logged[0]).toMatch(warning);
  });

  it("give way to a class's own members", async () => {
    const { run, warnings } = await open();
    expect(await run('<widget:Oldie><slot:other>x</slot:other></widget:Oldie>')).toBe('mine own x');
    expect(warnings).toEqual([expect.stringContaining('MULLION_BAD_SLOTS')]);
  });

  it.each([
    ['@slot footer', { name: 'footer', required: false, many: false, description: '' }],
    ['@slot [footer] Below the body.', { name: 'footer', description: 'Below the body.' }],
    ['@slot cell required', { name: 'cell', required: true }],
    ['@slot column (required, many) - A column.', { required: true, many: true, description: 'A column.' }],
    ['@slot column { many: true }', { many: true }],
    ['@slot note many words of help', { many: false, description: 'many words of help' }],
    [
      '@slot {{ row: { id: number } }} cell\n *   One cell.\n * @param x',
      { type: '{ row: { id: number } }', description: 'One cell.' },
    ],
  ])('are declared by %j', (text, tag) => expect(readSlotTags(`/** ${text} */`)).toMatchObject([tag]));
});

it('renders a widget from code, with the same ids whichever is ready first', async () => {
  const { run } = await open();
  const page = (a: number, b: number) => run(`<widget:Outer wait="<%= ${a} %>" /><widget:Outer wait="<%= ${b} %>" />`);
  const expected = '{w0-0-0-0}(&lt;|default){w0-1-0-0}(&lt;|default)';
  expect([await page(1, 15), await page(15, 1)]).toEqual([expected, expected]);
});

it('serves a slot that a widget prints but does not declare, with a warning', async () => {
  const warnings: string[] = [];
  const { views } = await siteViews(
    { 'widgets/Half.eta': '<% /** @slot header */ %><%= this.slots.footer %>' },
    { onWarning: (message) => warnings.push(message) },
  );
  const fill = (name: string) => views.renderString(`<widget:Half><slot:${name}>a</slot:${name}></widget:Half>`);
  expect([String(await fill('footer')), warnings]).toEqual(['a', [expect.stringContaining('MULLION_UNKNOWN_SLOT')]]);
  await expect(fill('foot')).rejects.toThrow('MULLION_UNKNOWN_SLOT');
});

it("lets a site's globals and optional data have the names of a widget's methods", async () => {
  class Bare extends Widget {}
  class Own extends Widget {
    renderSlot() {
      return html`own`;
    }
  }
  const view = "<%= renderSlot() %> <%= slotList ?? '-' %> <%= typeof widget %>";
  const { views } = await siteViews(
    { 'widgets/views/bare.eta': view, 'widgets/views/own.eta': view },
    { widgets: { Bare, Own }, globals: { renderSlot: () => 'global' } },
  );
  expect(String(await views.renderString('<widget:Bare />|<widget:Own />'))).toBe('global - undefined|own - undefined');
});
