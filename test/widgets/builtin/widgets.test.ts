import { describe, expect, it } from 'vitest';
import { html } from '../../../src/index.js';
import { renderView, renderWidget } from '../../../src/testing.js';
import { GridView } from '../../../src/widgets/builtin/grid-view.js';
import { failure, makeSite } from '../../support/site.js';
import { attributes, flat, texts } from './markup.js';

describe.each<[string, string, object]>([
  ['Alert', 'alert', { message: 'm' }],
  ['Breadcrumbs', 'breadcrumbs', { items: ['a'] }],
  ['DetailView', 'detail-view', { model: {} }],
  ['Dialog', 'dialog', {}],
  ['GridView', 'grid-view', { dataProvider: [] }],
  ['LinkPager', 'link-pager', { pageCount: 2 }],
  ['ListView', 'list-view', { dataProvider: [], itemView: String }],
  ['MaskedInput', 'masked-input', { mask: '9' }],
  ['Menu', 'menu', { items: ['a'] }],
  ['Tabs', 'tabs', { items: [{ label: 'a' }] }],
])('%s', (name, view, props) => {
  it('forwards attributes to its root', async () => {
    const markup = await renderWidget(name, { ...props, attributes: { id: 'mine', class: 'extra', title: '"' } });
    const root = /^<[^>]*>/.exec(markup)![0];
    for (const part of [' id="mine"', 'extra"', ' title="&quot;"']) expect(root).toContain(part);
  });

  it('has a view that a theme overrides', async () => {
    const basePath = makeSite({ [`themes/night/views/widgets/${name}/${view}.eta`]: 'night <%= this.id %>' });
    expect(await renderWidget(name, { ...props, id: 'x' }, { basePath, theme: 'night' })).toBe('night x');
  });
});

it("a subclass keeps a built-in's views", async () => {
  class Short extends GridView {
    override columns = ['a'];
  }
  expect(texts(await renderWidget(Short, { dataProvider: [{ a: 1, b: 2 }] }), 'td')).toEqual(['1']);
});

it("the built-ins' words are translated", async () => {
  const basePath = makeSite({ 'messages/de/mullion.json': '{ "Next": "Weiter" }' });
  expect(texts(await renderWidget('LinkPager', { pageCount: 2 }, { basePath, language: 'de' }), 'a')).toContain(
    'Weiter',
  );
});

describe('Alert', () => {
  it('has the role of its type, and no script unless it can be dismissed', async () => {
    expect(
      flat(
        await renderWidget('Alert', { id: 'a', type: 'error', message: '<' }, { body: html`<b>!</b>`, assets: true }),
      ),
    ).toBe('<div id="a" class="alert alert-error" role="alert">&lt;<b>!</b></div>');
    expect(await renderWidget('Alert', { message: 'm', dismissible: true }, { assets: true })).toContain('mullion.js');
  });

  it('prints nothing when it has nothing to say, and refuses an unknown type', async () => {
    expect(await renderWidget('Alert', { message: null }, { body: ' ' })).toBe('');
    expect((await failure(() => renderWidget('Alert', { type: 'eror' }))).message).toContain('Did you mean "error"?');
  });
});

describe('Tabs', () => {
  it('makes a tab of each slot', async () => {
    const tabs = await renderWidget('Tabs', { id: 't' }, { slots: { One: '<1>', Two: html`<i>2</i>` } });
    expect(attributes(tabs, 'a').map(({ href }) => href)).toEqual(['#t-panel1', '#t-panel2']);
    expect(texts(tabs, 'div').slice(1)).toEqual(['One <1>', 'Two 2']);
  });

  it('names a slot that is not filled', async () => {
    const error = await failure(() =>
      renderWidget('Tabs', { items: [{ label: 'A', slot: 'on' }] }, { slots: { one: '' } }),
    );
    expect(error.message).toContain('Did you mean "one"?');
  });
});

describe('MaskedInput', () => {
  it.each([
    ['99/99/9999', '31/12/2026', '31-12-2026', '__/__/____'],
    ['+4\\9 (999) 9.9', '+49 (030) 1.2', '+41 (030) 1.2', '+49 (___) _._'],
    ['aa-*[9]', 'Äb-1[2]', 'A1-1[2]', '__-_[_]'],
  ])('gives %s a pattern that a browser can check', async (mask, good, bad, placeholder) => {
    const [input] = attributes(await renderWidget('MaskedInput', { name: 'n', mask }), 'input');
    const pattern = new RegExp(`^(?:${input!.pattern})$`, 'v');
    expect([pattern.test(good), pattern.test(bad), input!.placeholder]).toEqual([true, false, placeholder]);
  });

  it('needs a mask', async () => {
    expect((await failure(() => renderWidget('MaskedInput', { mask: '--' }))).code).toBe('MULLION_BAD_PROP');
  });
});

describe('ContentDecorator', () => {
  it('wraps its body in a view beside the calling template', async () => {
    const basePath = makeSite({
      'views/post/view.eta': `<% beginWidget('ContentDecorator', { view: '_box', data: { kind: 'k' } }) %><b><%= text %></b><% endWidget() %>`,
      'views/post/_box.eta': '<div class="<%= kind %>"><%= $content %></div>',
    });
    expect(await renderView('post/view', { text: Promise.resolve('<') }, { basePath })).toBe(
      '<div class="k"><b>&lt;</b></div>',
    );
  });
});
