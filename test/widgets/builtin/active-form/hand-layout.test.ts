import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Model, type Rules } from '../../../../src/index.js';
import { FIELD_TYPES } from '../../../../src/widgets/builtin/active-form/options.js';
import { appWith } from '../../../support/app.js';

class M extends Model {
  name = '';
  size = '';
  news = false;

  override rules(): Rules<this> {
    return [[['name', 'size'], 'required']];
  }

  override attributeHints() {
    return { name: 'In full.' };
  }
}

/** The answer for a form with this body. `?invalid` validates its model, and `?part` asks for the fragment `part`. */
async function site(body: string, files = {}, config = {}) {
  const { app, logs } = await appWith(
    async function () {
      const model = new M();
      if ('invalid' in this.request.query) await model.validate();
      const data = { model, later: (ms: number) => new Promise((done) => setTimeout(done, ms)) };
      return 'part' in this.request.query ? this.renderFragment('index', 'part', data) : this.render('index', data);
    },
    { csrf: false, ...config },
    { 'views/site/index.eta': `<widget:ActiveForm as="form" id="f">${body}</widget:ActiveForm>`, ...files },
  );
  const get = async (url = '/') => (await app.inject(url)).body.replace(/ data-field="[^"]*"/g, ' data-field');
  return { app, logs, get };
}

const call = (kind: string, name = 'name', options = '{}') => `<%= form.${kind}(model, '${name}', ${options}) %>`;
const values = (markup: string, name: string) =>
  [...markup.matchAll(new RegExp(` ${name}="([^"]*)"`, 'g'))].map(([, value]) => value);

test('the four parts refer to each other, and show the error that the server found', async () => {
  const { get } = await site(['label', 'input', 'hint', 'error'].map((kind) => call(kind)).join(''));
  expect(await get('/?invalid')).toContain(
    '<label for="f-m-name" class="field-label required has-error" data-label-for="f-m-name" id="f-m-name--label">Name</label>' +
      '<input type="text" name="M[name]" value="" id="f-m-name" aria-describedby="f-m-name--hint f-m-name--error" aria-required="true" aria-invalid="true" class="field-input has-error" data-field>\n' +
      '<div class="field-hint" data-hint-for="f-m-name" id="f-m-name--hint">In full.</div>' +
      '<div class="field-error" aria-live="polite" data-error-for="f-m-name" id="f-m-name--error">Name is required.</div></form>',
  );
});

test('in any order, they follow the ids that their author gives', async () => {
  const parts = [
    call('label'),
    call('input', 'name', `{ attributes: { id: 'own' }, label: 'Who <you> are' }`),
    call('hint', 'name', `{ attributes: { id: 'tip' } }`),
    call('error'),
  ];
  const orders = [
    [0, 1, 2, 3],
    [3, 2, 1, 0],
    [2, 0, 3, 1],
    [1, 3, 0, 2],
  ];
  for (const order of orders) {
    const page = await (await site(order.map((index) => parts[index]).join(''))).get();
    expect(values(page, 'for')).toEqual(['own']);
    expect(values(page, 'aria-describedby')).toEqual(['tip own--error']);
    expect(values(page, 'id').sort()).toEqual(['f', 'own', 'own--error', 'own--label', 'tip']);
    expect(page).toContain('>Who &lt;you&gt; are</label>');
    expect(page).not.toContain('aria-label');
  }
});

test('an input names only the parts that are there', async () => {
  const { get } = await site(call('input') + call('input', 'size') + call('hint', 'size') + call('error', 'size'));
  const page = await get();
  expect(values(page, 'aria-describedby')).toEqual(['f-m-size--error']);
  expect(page).not.toContain('field-hint');
});

test.each(FIELD_TYPES)('an input of the type %s is the one that a field has', async (type) => {
  const options = `{ type: '${type}', choices: ['s', 'l'] }`;
  const whole = await (await site(call('field', 'size', options))).get();
  const alone = await (await site(call('input', 'size', options) + call('error', 'size'))).get();
  const controls = (page: string) =>
    page
      .replace(/ class="field-input"| data-field| aria-label="Size"/g, '')
      .match(/<(?:form|input|select|textarea|fieldset)\b[^>]*>/g);
  expect(controls(alone)).toEqual(controls(whole));
  expect(alone.includes('multipart/form-data')).toBe(type === 'file');
});

test('a group is named by its label, by its legend, or by the model', async () => {
  const input = (more = '') => call('input', 'size', `{ type: 'radioList', choices: ['s'], ${more} }`);
  const labelled = await (await site(input() + call('label', 'size'))).get();
  expect(values(labelled, 'aria-labelledby')).toEqual(['f-m-size--label']);
  expect(labelled).not.toMatch(/<legend| for=|aria-label=/);
  expect(await (await site(input(`label: 'Cut'`))).get()).toContain('<legend>Cut</legend>');
  expect(values(await (await site(input())).get(), 'aria-label')).toEqual(['Size']);
});

test('repeated parts are paired in the order of the page, whichever is ready first', async () => {
  const row = call('label') + call('input') + call('error');
  const slow = { 'views/site/_row.eta': `<% await later(20) %>${row}` };
  const page = await (await site(`<% include('_row', { form, model, later }) %>${row}${call('error')}`, slow)).get();
  expect(values(page, 'for')).toEqual(['f-m-name', 'f-m-name--2']);
  expect(values(page, 'aria-describedby')).toEqual(['f-m-name--error', 'f-m-name--2--error']);
  expect(values(page, 'id').at(-1)).toBe('f-m-name--2--error-2');
  expect(new Set(values(page, 'id')).size).toBe(8);
});

test('a part beside a whole field has an id of its own', async () => {
  const page = await (await site(call('error') + call('field'))).get();
  expect(values(page, 'id')).toEqual(['f', 'f-m-name--error-2', 'f-m-name', 'f-m-name--hint', 'f-m-name--error']);
});

test('the summary links to an input, and an error alone makes a submit fail', async () => {
  const { get } = await site(`<%= form.errorSummary() %>${call('input', '[2]size')}`);
  expect(await get('/?invalid')).toContain('<a href="#f-m-2-size">Size is required.</a>');
  const { app } = await site(call('error'));
  expect((await app.inject({ method: 'POST', url: '/?invalid' })).statusCode).toBe(422);
});

test('a fragment has the label that the whole page has', async () => {
  const label = `<% fragment('part', () => { %>${call('label')}${call('input', 'name', `{ attributes: { id: 'own' } }`)}<% }) %>`;
  expect(values(await (await site(label)).get('/?part'), 'for')).toEqual(['own']);
});

test("a theme's parts apply, and the released views of a form still serve", async () => {
  const body = call('label', 'news') + call('input', 'news') + call('input') + call('error');
  const themed = await (await site(body, {}, { theme: 'tailwind' })).get();
  expect(themed).toMatch(/<label [^>]*class="field-label for-checkbox text-sm font-medium ms-1/);
  const released = ['_input', 'field', 'active-form'].map((name) => [
    `views/widgets/ActiveForm/${name}.eta`,
    readFileSync(
      new URL(`../../../tooling/check/fixtures/released-views/widgets/ActiveForm/${name}.eta`, import.meta.url),
    ),
  ]);
  expect(await (await site(body, Object.fromEntries(released))).get()).toBe(await (await site(body)).get());
});

test("the form's new methods do not hide a site's globals from its views", async () => {
  const files = { 'views/widgets/ActiveForm/field.eta': '[<%= label %>|<%= it.error %>]' };
  expect(await (await site(call('field'), files, { globals: { label: 'ours' } })).get()).toContain('[ours|]');
});

test.each([
  [call('label', 'nmae'), 'Did you mean "name"?'],
  [call('label', 'name', `{ lable: 'x' }`), 'Did you mean "label"?'],
  [call('input', 'name', `{ view: 'x' }`), '"view" does not exist'],
  [`<% cache('k', () => { %>${call('error')}<% }) %>`, 'is in a cached region'],
])('%s is refused', async (body, message) => {
  const { get, logs } = await site(body);
  await get();
  expect(logs[0].err.message).toContain(message);
});
