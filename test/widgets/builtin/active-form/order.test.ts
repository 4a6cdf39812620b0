import { describe, expect, test } from 'vitest';
import { testApp } from '../../../../src/testing.js';
import { makeModel } from '../../../model/support.js';
import { appWith } from '../../../support/app.js';
import { delay, render } from '../../../support/views.js';
import { attributes, texts } from '../markup.js';

const inForm = (body: string, props = '') =>
  `<% const form = beginWidget('ActiveForm', { id: 'f', ${props} }) %>${body}<% endWidget() %>`;
const ROW = '<% await delay(wait) %><%= form.field(model, name, options) %>';
const ROWS = "<% for (const row of rows) include('/_row', { form, ...row }) %>";

describe('two fields of one attribute', () => {
  async function submitted(value: unknown, fields: object[], waits: number[]) {
    const rows = fields.map((options, index) => ({ name: 'x', options, wait: waits[index] }));
    const { app } = await appWith(
      function () {
        const model = makeModel({ x: value }, [['x', 'safe']]);
        return model.load(this.request.body) ? { x: model.x } : this.render('index', { model, rows, delay });
      },
      {},
      { 'views/site/index.eta': inForm(ROWS), 'views/_row.eta': ROW },
    );
    const page = await (await testApp(app)).get('/');
    return { page: page.text.replace(/name="_csrf" value="[^"]*"/, ''), sent: (await page.submit({})).json() };
  }

  const split = (options: object) => [
    { ...options, choices: ['oak', 'ash'] },
    { ...options, choices: ['red', 'blue'] },
  ];
  const boxes = [{}, { attributes: { checked: false } }];

  test.each<[string, unknown, object[], unknown]>([
    ['checkbox lists', ['oak', 'red'], split({ type: 'checkboxList' }), ['oak', 'red']],
    ['checkbox lists with nothing ticked', [], split({ type: 'checkboxList' }), []],
    ['multiple selects', ['ash'], split({}), ['ash']],
    ['radio lists', 'ash', split({ type: 'radioList' }), 'ash'],
    ['checkboxes', true, boxes, true],
    ['checkboxes of which the first is disabled', true, [{ attributes: { disabled: true } }, boxes[1]!], false],
  ])('%s send what was chosen in either, whichever is ready first', async (_, value, fields, x) => {
    const [one, other] = [await submitted(value, fields, [0, 10]), await submitted(value, fields, [10, 0])];
    expect(one.sent).toEqual({ x });
    expect(other).toEqual(one);
    const ids = one.page.match(/ id="[^"]*"/g)!;
    expect(new Set(ids).size).toBe(ids.length);
  });

  test('have one line in the summary, which links to the first', async () => {
    const model = makeModel({ x: '' }, []);
    model.addError('x', 'Bad.');
    const view = inForm("<%= form.errorSummary() %><%= form.field(model, 'x') %><%= form.field(model, 'x') %>");
    expect(attributes(await render(view, { model }), 'a')).toEqual([{ href: '#f-form-x' }]);
  });
});

describe('a summary', () => {
  async function failed(name: string) {
    const model = makeModel({ a: '', b: '' }, []);
    model.formName = () => name;
    for (const attribute of ['b', 'a']) model.addError(attribute, name + attribute);
    return model;
  }

  test.each([
    ['partials', ROWS],
    ['promises', '<%= rows.map((row) => delay(row.wait).then(() => form.field(row.model, row.name))) %>'],
  ])('follows the order of fields in %s, whichever is ready first', async (_, body) => {
    const [one, two] = [await failed('One'), await failed('Two')];
    const rows = [one, one, two, two].map((model, at) => ({
      model,
      name: 'ab'[at % 2],
      wait: 12 - 4 * at,
      options: {},
    }));
    const page = await render(inForm(`<%= form.errorSummary() %>${body}`), { rows, delay }, { 'views/_row.eta': ROW });
    expect(texts(page, 'li')).toEqual(['Onea', 'Oneb', 'Twoa', 'Twob']);
  });

  test('follows the order that fields are printed in, and keeps one that became a string in its turn', async () => {
    const body = `<%= form.errorSummary() %><%~ String(form.field(one, 'b')) %>
      <% const last = form.field(two, 'a') %><%= form.field(two, 'b') %><%= last %>`;
    const page = await render(inForm(body), { one: await failed('One'), two: await failed('Two') });
    expect(texts(page, 'li')).toEqual(['Onea', 'Oneb', 'Twob', 'Twoa']);
  });
});

test('a cached form may have a dynamic widget as an input', async () => {
  const field = "form.field(model, 'x', { input: ({ name }) => dynamic('Count', { name }) })";
  let count = 0;
  const { get } = await appWith(
    function () {
      return this.render('index', { model: makeModel({ x: '' }, []) });
    },
    { globals: { next: () => ++count } },
    {
      'views/site/index.eta': `<% cache('k', () => { %>${inForm(`<%= form.errorSummary() %><%= ${field} %>`)}<% }) %>`,
      'widgets/Count.eta': '<b><%= next() %></b>',
    },
  );
  expect([texts((await get('/')).body, 'b'), texts((await get('/')).body, 'b')]).toEqual([['1'], ['2']]);
});

describe('a GET form', () => {
  const hidden = (page: string) =>
    attributes(page, 'input').flatMap(({ type, name }) => (type === 'hidden' ? name : []));

  test.each([
    ['<input name="q">', 'q=a&r=b', ['r']],
    ['<SELECT NAME=q></SELECT><textarea name="t"><input name="r"></textarea>', 'q=a&t=b&r=c', ['r']],
    ['<input type="checkbox" name="tags[]">', 'tags[]=a&tags[1]=b&tags2=c', ['tags2']],
    ['<input name="a&amp;b"><input name="row[0]">', 'a%26b=1&row[0]=a&row[1]=b', ['row[1]']],
    ['<%= $html.radioList("q", "", ["a"]) %><% include("_slow") %>', 'q=a&slow=b', []],
    ['<% cache("k", () => { %><input name="q"><% }) %>', 'q=a', []],
    ['<button name="a"></button><input type="submit" name="b"><!-- <input name="c"> -->', 'a&b&c', ['a', 'b', 'c']],
    ['<input name="a" disabled><input name="b" form="other"><input name="c" form="f">', 'a&b&c', ['a', 'b']],
    [
      '<template><input name="a"></template><fieldset disabled><input name="b"></fieldset><input name="c">',
      'a&b&c',
      ['a', 'b'],
    ],
  ])('with %s keeps of ?%s only %j', async (body, query, kept) => {
    const files = { 'views/_slow.eta': '<% await null %><input name="slow">' };
    expect(hidden(await render(inForm(body, `method: 'get', action: '/?${query}'`), {}, files))).toEqual(kept);
  });

  test('may hold a deferred region', async () => {
    const body = '<input name="q"><% defer(async () => { await delay(5) %>late<% }) %>';
    const { get } = await appWith(
      function () {
        return this.stream('index', { delay });
      },
      {},
      { 'views/site/index.eta': inForm(body, "method: 'get'") },
    );
    const page = (await get('/?q=a&page=2')).body;
    expect([hidden(page), page.includes('late')]).toEqual([['page'], true]);
  });
});
