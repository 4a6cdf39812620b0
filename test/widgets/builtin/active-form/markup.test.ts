import { expect, test } from 'vitest';
import { makeModel } from '../../../model/support.js';
import { appWith } from '../../../support/app.js';
import { render, renderError } from '../../../support/views.js';

const inForm = (body: string, props = '') =>
  `<% const form = beginWidget('ActiveForm', { id: 'f', ${props} }) %>${body}<% endWidget() %>`;

/** The tags of one field that send something. */
async function controls(value: unknown, rule: unknown[], options = {}, name = 'x') {
  const model = makeModel({ [name]: value }, [[name, ...rule]]);
  const page = await render(inForm('<%= form.field(model, name, options) %>'), { model, name, options });
  return page
    .match(/<(input|select|option|textarea)[^>]*>/g)!
    .join('')
    .replace(/ (id|aria-describedby)="[^"]*"/g, '');
}

test('a field links its label, hint and error to its input, and all of them are text', async () => {
  const model = makeModel({ name: '"><b>' }, [['name', 'required']]);
  model.addError('name', 'No <i>.');
  expect(await render(inForm(`<%= form.field(model, 'name', { hint: 'A & B' }) %>`), { model }))
    .toBe(`<form id="f" method="post" novalidate>
<div class="field field-text required has-error">
<label for="f-form-name">Name</label>
<input type="text" name="Form[name]" value="&quot;&gt;&lt;b&gt;" id="f-form-name" aria-describedby="f-form-name--hint f-form-name--error" aria-required="true" aria-invalid="true">
<div id="f-form-name--hint" class="field-hint">A &amp; B</div>
<div id="f-form-name--error" class="field-error" aria-live="polite">No &lt;i&gt;.</div>
</div>
</form>
`);
});

const EMPTY = '<input type="hidden" name="Form[x]" value="">';

test.each<[unknown, unknown[], object, string]>([
  ['a', ['email'], {}, '<input type="email" name="Form[x]" value="a">'],
  [0, ['integer'], {}, '<input type="text" name="Form[x]" value="0">'],
  [{ toString: 1 }, ['safe'], {}, '<input type="text" name="Form[x]" value="">'],
  [new Date('2031-04-05'), ['safe'], { type: 'date' }, '<input type="date" name="Form[x]" value="2031-04-05">'],
  ['secret', ['safe'], { type: 'password' }, '<input type="password" name="Form[x]">'],
  ['a', ['safe'], { label: false }, '<input type="text" name="Form[x]" value="a" aria-label="X">'],
  [
    true,
    ['safe'],
    {},
    '<input type="hidden" name="Form[x]" value="0"><input type="checkbox" name="Form[x]" value="1" checked>',
  ],
  [
    'no',
    ['boolean', { trueValue: 'yes', falseValue: 'no' }],
    {},
    '<input type="hidden" name="Form[x]" value="no"><input type="checkbox" name="Form[x]" value="yes">',
  ],
  [
    [2],
    ['safe'],
    { choices: [1, 2] },
    `${EMPTY}<select name="Form[x][]" multiple><option value="1"><option value="2" selected>`,
  ],
  [
    false,
    ['safe'],
    { type: 'radioList', choices: { 0: 'No' } },
    `${EMPTY}<input type="radio" name="Form[x]" value="0" checked>`,
  ],
  [
    null,
    ['file', { extensions: 'png', maxFiles: 2 }],
    {},
    `${EMPTY}<input type="file" name="Form[x][]" accept=".png" multiple>`,
  ],
])('the input for %j under %j with %j', async (value, rule, options, markup) => {
  expect(await controls(value, rule, options)).toBe(markup);
});

test('a password is nowhere in the page, not even for the rule that compares with it', async () => {
  const model = makeModel({ password: 'tulip9', again: '' }, [['again', 'compare', { compareAttribute: 'password' }]]);
  const view = inForm(`<%= form.field(model, 'password') %><%= form.field(model, 'again') %>`);
  const files = { 'views/site/form.eta': view };
  const { get } = await appWith(
    function () {
      return this.render('form', { model });
    },
    {},
    files,
  );
  const { body } = await get('/');
  expect(body).toContain('must be the same as Password');
  expect(body).not.toContain('tulip9');
});

test('two forms, two rows and two fields of one attribute never share an id', async () => {
  const model = makeModel({ name: '' }, []);
  const fields = ['name', 'name', '[0]name', '[a b]name', '[a-b]name'].map(
    (path) => `<%= form.field(model, '${path}') %>`,
  );
  const form = `<% { const form = beginWidget('ActiveForm') %>${fields.join('')}<% endWidget() } %>`;
  const ids = (await render(form + form, { model })).match(/ id="[^"]*"/g)!;
  expect([ids.length, new Set(ids).size]).toEqual([22, 22]);
});

test('a summary links to the fields that follow it, and lists the errors that have none', async () => {
  const model = makeModel({ name: '' }, []);
  model.addError('name', 'Bad.');
  model.addError('', 'Closed.');
  const page = await render(inForm(`<%= form.errorSummary() %><%= form.field(model, '[2]name') %>`), { model });
  expect(page).toContain('<ul>\n<li>Closed.</li>\n<li><a href="#f-form-2-name">Bad.</a></li>\n</ul>');
});

test('a file sets the encoding, another method is sent as a field, and GET keeps the rest of the query', async () => {
  const model = makeModel({ q: '' }, []);
  const form = (props: string, options = '') =>
    render(inForm(`<%= form.field(model, 'q', { ${options} }) %>`, props), { model });
  expect(await form(`method: 'put'`, `type: 'file'`)).toContain(
    'method="post" enctype="multipart/form-data" novalidate>\n<input type="hidden" name="_method" value="PUT">',
  );
  expect(await form(`method: 'get', action: '/?r=a/b&Form[q]=old#top'`)).toContain(
    '\n<input type="hidden" name="r" value="a/b"><div',
  );
});

test("a theme's views restyle every field and the summary, and may be async", async () => {
  const files = {
    'themes/t/views/widgets/ActiveForm/field.eta': `<p><%= await field.label %><% include('_input') %></p>`,
    'themes/t/views/widgets/ActiveForm/error-summary.eta': `<hr title="<%= await items.length %>">`,
  };
  const model = makeModel({ name: '' }, []);
  model.addError('name', 'Bad.');
  const view = inForm(`<%= form.errorSummary() %><%= form.field(model, 'name') %>`);
  expect(await render(view, { model }, files, { theme: 't' })).toContain('<hr title="1"><p>Name<input type="text"');
});

test('a widget can be the input', async () => {
  const field = `form.field(model, 'due', { input: (control) => widget('MaskedInput', { ...control, mask: '99' }) })`;
  const page = await render(inForm(`<%= ${field} %>`), { model: makeModel({ due: '12' }, []) });
  expect(page).toMatch(/<input type="text" id="f-form-due" name="Form\[due\]" value="12"[^>]* aria-describedby/);
});

test.each([
  [`model, 'nmae'`, 'Did you mean "name"?'],
  [`{}, 'name'`, 'extends Model'],
  [`model, 'name', { lable: 'x' }`, 'Did you mean "label"?'],
  [`model, 'name', { type: 'textArea' }`, 'Did you mean "textarea"?'],
  [`model, 'name', { type: 'select' }`, '"choices" is needed'],
])('field(%s) is an error that says where', async (call, text) => {
  const { message } = await renderError(inForm(`<%= form.field(${call}) %>`), { model: makeModel({ name: '' }, []) });
  expect(message).toContain(text);
  expect(message).toContain('views/case.eta:1');
});
