import { describe, expect, it } from 'vitest';
import { Model } from '../../src/index.js';
import { html, Widget } from '../../src/view.js';
import { siteViews } from '../support/views.js';

class Box extends Widget {
  attributes: unknown = { class: 'field', title: 'field' };
  iconAttributes = {};
  run() {
    return html`<p${html.attrs(this.attributes as object)}><i${html.attrs(this.iconAttributes)}>`;
  }
}

class Dump extends Widget {
  static override mergeProps = { buttons: (earlier: unknown, later: unknown) => [earlier, later].flat() };
  attributes: unknown = { a: 1 };
  buttons = ['own'];
  run() {
    return html.raw(JSON.stringify([this.attributes, this.buttons]));
  }
}

class Person extends Model {
  name = '';
  size = '';
}

async function site(day: object = {}, night: object = {}, widgetDefaults = {}) {
  const { views } = await siteViews(
    {
      'themes/day/theme.json': JSON.stringify(day),
      'themes/night/theme.json': JSON.stringify({ extends: 'day', ...night }),
      'widgets/Bare.eta': '<p<%= $attrs(attributes) %>>',
    },
    { widgets: { Box, Dump, Heir: class extends Dump {} }, widgetDefaults },
  );
  return async (code: string, data = {}) => String(await views.renderString(`<% ${code} %>`, data, { theme: 'night' }));
}

const classed = (name: string) => ({ attributes: { class: name } });

it.each([
  ['Box', 'field '],
  ['Bare', ''],
])('%s gets the classes of every layer, on every render', async (name, own) => {
  const layer = (theme: string) => ({
    widgets: { [name]: classed(theme) },
    skins: { [name]: { loud: classed(`${theme}-loud`) } },
  });
  const render = await site(layer('day'), layer('night'), { [name]: classed('site') });
  const props = { skin: 'loud', ...classed('call') };
  for (const code of [`widget('${name}', { skin: 'loud', attributes: { class: 'call' } })`, `widget('${name}', props)`])
    expect(await render(code, { props })).toContain(`class="${own}site day night day-loud night-loud call"`);
  expect(props.attributes).toEqual({ class: 'call' });
  expect(await render(`widget('${name}')`)).toContain(`class="${own}site day night"`);
});

// prettier-ignore
it.each([
  [{ class: 'a' }, "{ class: null, title: null }", ''],
  [{ class: null }, "{ class: 'b' }", ' class="b" title="field"'],
  [{ class: 'a', hidden: true }, '{ class: false, hidden: false, title: undefined }', ' class="field a" title="field"'],
  [{ class: 'a b' }, "{ class: ['c', { a: false, d: true }] }", ' class="field b c d" title="field"'],
  [{ class: 'a' }, "{ class: Promise.resolve('b') }", ' class="field a b" title="field"'],
  [{ class: 'a' }, "$attrs({ class: 'b', TITLE: 'call' })", ' class="field a b" TITLE="call"'],
  [{ rel: 'a b', 'aria-describedby': 'x' }, "{ rel: 'b c', aria: { describedby: 'y' } }", ' class="field" title="field" rel="a b c" aria-describedby="x y"'],
  [{ 'aria-describedby': 'x' }, "{ 'aria-describedby': false }", ' class="field" title="field" aria-describedby="x"'],
  [{ data: { mullion: 'A', userId: 1, b: 2 } }, "{ 'data-mullion': 'B', data: { userId: null } }", ' class="field" title="field" data-b="2" data-mullion="A B"'],
  [{ style: 'top: 0; left: 0;' }, "{ style: 'top: 1px' }", ' class="field" title="field" style="left: 0; top: 1px"'],
  [{ style: { top: 0, left: 0 } }, '{ style: { top: null } }', ' class="field" title="field" style="left: 0"'],
  [{ sandbox: 'allow-forms' }, "{ sandbox: 'allow-popups' }", ' class="field" title="field" sandbox="allow-popups"'],
  [{ class: 'a' }, 'null', ''],
])('%j, then %s', async (attributes, given, printed) => {
  const render = await site({ widgets: { Box: { attributes } } });
  expect(await render(`widget('Box', { attributes: ${given} })`)).toBe(`<p${printed}><i>`);
});

it('merges a prop whose name ends in Attributes', async () => {
  const render = await site({ widgets: { Box: { iconAttributes: { class: 'a' } } } });
  expect(await render("widget('Box', { iconAttributes: { class: 'b' } })")).toContain('<i class="a b">');
});

it.each([[['name', 'size']], ['name'], [new Date(0)]])('hands over %j as it is', async (attributes) => {
  const render = await site({ widgets: { Dump: { attributes: { b: 2 } } } });
  expect(await render("widget('Dump', { attributes })", { attributes })).toBe(JSON.stringify([attributes, ['own']]));
});

it("uses a class's own merge, in its subclasses too", async () => {
  const render = await site({ widgets: { Heir: { buttons: ['day'] } } }, { widgets: { Heir: { buttons: 'night' } } });
  expect(await render("widget('Heir', { buttons: ['call'] })")).toBe('[{"a":1},["own","day","night","call"]]');
});

describe('built-ins', () => {
  it('merge fieldDefaults with each other and with the options of a field', async () => {
    const fieldDefaults = { ...classed('day'), fieldAttributes: { class: 'row' }, hint: 'Hint' };
    const render = await site({ widgets: { ActiveForm: { fieldDefaults } } });
    const page = await render(
      `const form = beginWidget('ActiveForm', { id: 'f', fieldDefaults: { attributes: { class: 'form' } } }) %>
      <%= form.field(model, 'name', { attributes: { class: 'own', 'aria-describedby': 'policy' }, fieldAttributes: { class: 'wide' } }) %>
      <% endWidget()`,
      { model: new Person() },
    );
    expect(page).toContain('class="field field-text row wide"');
    expect(page).toContain('aria-describedby="f-person-name--hint f-person-name--error policy" class="day form own"');
  });

  it("merge a grid's pager, and its rows' attributes with a function", async () => {
    const render = await site({ widgets: { GridView: { rowAttributes: { class: 'day' }, pager: classed('day') } } });
    const page = await render(
      `widget('GridView', { dataProvider: [{ a: 'x' }, { a: 'y' }], pageSize: 1, rowAttributes: (row) => ({ class: row.a }),
        pager: { url: String, attributes: { class: 'call' } } })`,
    );
    expect(page).toContain('<tr class="day x">');
    expect(page).toContain('class="pager day call"');
  });

  it("join a caller's token lists to their own", async () => {
    const render = await site();
    const code = "widget('Tabs', { items: [{ label: 'a' }], attributes: { 'data-mullion': 'Tracker Tabs' } })";
    expect(await render(code)).toContain('data-mullion="Tabs Tracker"');
  });
});

// prettier-ignore
it.each([
  [[{ rel: 'a b' }, { rel: ['b', false, 'c'] }], ' rel="a b c"'],
  [[{ rel: 'a' }, { rel: null }, { rel: 'b' }], ' rel="b"'],
  [[{ rel: 'a' }, { rel: false }], ''],
  [[{ 'aria-describedby': 'a' }, { 'aria-describedby': '' }, { aria: { describedby: false } }], ' aria-describedby="a"'],
  [[{ data: { mullion: 'A' } }, { 'data-mullion': '"B' }], ' data-mullion="A &quot;B"'],
])('$attrs joins %j', (sources, printed) => {
  expect(String(html.attrs(...sources))).toBe(printed);
});
