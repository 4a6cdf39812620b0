import { expect, test } from 'vitest';
import { ActiveForm, Widget } from '../../../../src/index.js';
import { makeModel } from '../../../model/support.js';
import { appWith } from '../../../support/app.js';
import { delay, render, renderError } from '../../../support/views.js';
import { attributes, texts } from '../markup.js';

const inForm = (body: string, props = '') => `<widget:ActiveForm id="f" as="form" ${props}>${body}</widget:ActiveForm>`;
const FIELD = '<widget:Field model="<%= model %>" attribute="email" />';
const newModel = () => makeModel({ email: 'a@b.c', name: '' }, [[['email', 'name'], 'required']]);

test.each<object>([
  {},
  { type: 'select', choices: ['a'], prompt: 'Pick', label: false, hint: 'Why', clientValidation: false },
  { attributes: { class: 'wide' }, fieldAttributes: { class: 'row' }, ajaxValidation: true },
  { input: ({ name }: any) => name, view: '_input' },
])('prints what form.field does with %j', async (options) => {
  const defaults = `field-defaults="<%= { hint: 'Usual', attributes: { class: 'control' } } %>"`;
  const page = (body: string) => render(inForm(body, defaults), { model: newModel(), options });
  expect(await page('<widget:Field model="<%= model %>" attribute="email" <%= options %> />')).toBe(
    await page("<%= form.field(model, 'email', options) %>"),
  );
});

test("its id and the attributes that fall through are the input's, and its slots are markup", async () => {
  const body = `<widget:Field model="<%= model %>" attribute="email" id="own" class="wide">
      <slot:label>E<b>mail</b></slot:label><slot:hint><i>Private</i></slot:hint></widget:Field>
    <widget:Field model="<%= model %>" attribute="name">
      <slot:input let="name, attributes"><widget:MaskedInput <%= { name, attributes } %> mask="aa" /></slot:input></widget:Field>`;
  const page = await render(inForm(body), { model: newModel() });
  expect(page).toContain('<label for="own">E<b>mail</b></label>');
  expect(page).toContain('<i>Private</i>');
  expect(attributes(page, 'input')).toMatchObject([
    { id: 'own', class: 'wide' },
    { id: 'f-form-name', 'data-mask': 'aa' },
  ]);
});

test.each([
  ['a partial', "<% include('_late') %>"],
  ["a widget's view", '<widget:Row model="<%= model %>" />'],
  ["a widget's body", `<widget:Dialog>${FIELD}</widget:Dialog>`],
  [
    'a cell',
    `<widget:ListView data-provider="<%= delay(1, [model]) %>"><slot:item let="row">${FIELD}</slot:item></widget:ListView>`,
  ],
  ['a boundary', `<% boundary({ fallback: '' }, () => { %>${FIELD}<% }) %>`],
])('finds its form from %s, after an await', async (_, body) => {
  const files = { 'views/_late.eta': `<% await delay(1) %>${FIELD}`, 'widgets/Row.eta': `<% await null %>${FIELD}` };
  const model = newModel();
  model.addError('email', 'Taken.');
  const page = await render(inForm(`<%= form.errorSummary() %>${body}`), { model, delay }, files);
  expect([attributes(page, 'a'), texts(page, 'label')]).toEqual([[{ href: '#f-form-email' }], ['Email']]);
});

test('a widget finds the form by its class, and a view by its name', async () => {
  class Own extends Widget {
    run() {
      return this.page.inject(ActiveForm).id;
    }
  }
  const view = inForm(`<p><% widget(Own) %></p><p><%= $page.inject('ActiveForm').id %></p>`);
  expect(texts(await render(view, { Own }), 'p')).toEqual(['f', 'f']);
});

test('widgets in fields have the same ids whichever field is ready first', async () => {
  const files = {
    'views/_row.eta': "<% await delay(wait) %><%= form.field(model, name, { input: () => widget('Box') }) %>",
    'widgets/Box.eta': '<b id="<%= this.id %>"></b>',
  };
  const body =
    "<% include('_row', { form, name: 'email', wait: a }); include('_row', { form, name: 'name', wait: b }) %>";
  const page = (a: number, b: number) => render(inForm(body), { model: newModel(), delay, a, b }, files);
  expect(await page(15, 1)).toBe(await page(1, 15));
});

test.each([
  [`${inForm('')}${FIELD}`, 'The Field for "email" is not inside a form'],
  [inForm('<widget:Field attribute="email" />'), '"model" must be a model'],
  [inForm('<widget:Field model="<%= model %>" />'), '"attribute" must be'],
  [inForm('<widget:Field model="<%= model %>" attribute="emial" />'), 'Did you mean "email"?'],
  [inForm(`<% cache('k', () => { %>${FIELD}<% }) %>`), 'is in a cached region'],
])('%s is an error that says where', async (view, words) => {
  const { message } = await renderError(view, { model: newModel() });
  expect(message).toContain(words);
  expect(message).toContain('views/case.eta:1');
});

test("gives way to a site's own Field", async () => {
  expect(await render('<widget:Field />', {}, { 'widgets/Field.eta': 'Mine' })).toBe('Mine');
});

test('works in a cached form, in a fragment of a form, and deferred in a stream', async () => {
  const body = `<% fragment('one', () => { %>${FIELD}<% }) %>
    <% defer(async () => { await delay(2) %><widget:Field model="<%= model %>" attribute="name" /><% }) %>`;
  const { get, logs } = await appWith(
    function (params) {
      const [way, data] = [params.string('way'), { model: newModel(), delay }];
      if (way === 'fragment') return this.renderFragment('index', 'one', data);
      return way === 'stream' ? this.stream('index', data) : this.render('cached', data);
    },
    { csrf: false },
    { 'views/site/index.eta': inForm(body), 'views/site/cached.eta': "<% cache('k', () => { include('index') }) %>" },
  );
  const pages = [];
  for (const way of ['fragment', 'stream', 'cached', 'cached']) pages.push((await get(`/?way=${way}`)).body);
  expect(pages.map((page) => page.match(/name="Form\[\w+/g)?.length)).toEqual([1, 2, 2, 2]);
  expect([pages[3], logs]).toEqual([pages[2], []]);
});
