import { expect, test } from 'vitest';
import { makeModel } from '../../model/support.js';
import { appWith } from '../../support/app.js';

const subclass = (base: string, members: string) =>
  `import { ${base} } from 'mullion';\nexport default class extends ${base} { ${members} }`;

async function page(view: string, files: Record<string, string>, globals = {}) {
  const { get } = await appWith(
    function () {
      return this.render('index', { model: makeModel({ name: '' }, [['name', 'safe']]) });
    },
    { globals, debug: true },
    { 'views/site/index.eta': view, ...files },
  );
  const { statusCode, body } = await get('/');
  expect(statusCode, body).toBe(200);
  return body;
}

test("a form's class keeps its own inPlace, and has the built-in one if it declares none", async () => {
  const body = await page(
    `<widget:OwnField id="a" in-place /><widget:OwnMethod as="form" id="b">[<%= form.inPlace() %>]</widget:OwnMethod>
    <widget:Plain id="c" in-place /><widget:Always id="d" />`,
    {
      'widgets/OwnField.js': subclass('ActiveForm', 'inPlace = true;'),
      'widgets/OwnMethod.js': subclass('ActiveForm', `inPlace() { return 'mine'; }`),
      'widgets/Plain.js': subclass('ActiveForm', ''),
      'widgets/Always.js': subclass('ActiveForm', 'constructor() { super(); this.inPlace = true; }'),
    },
  );
  expect(body).toContain('[mine]');
  expect(body.match(/(?<=data-form-in-place=")\w/g)).toEqual(['c', 'd']);
  expect(body.match(/<template/g)).toHaveLength(2);
});

test("a grid's class keeps its own filterModel, filterParam and rowKey", async () => {
  const props = `dataProvider: [{ id: 1, name: 'x' }], columns: ['name'], filterModel: model`;
  const body = await page(`<% widget('Own', { id: 'a', ${props} }); widget('Plain', { id: 'b', ${props} }) %>`, {
    'widgets/Own.js': subclass(
      'GridView',
      `filterModel; filterRow = 'mine'; get filterParam() { return 'q'; } rowKey() { return 'k'; }
      init() { this.caption = this.filterParam + this.rowKey(); }`,
    ),
    'widgets/Plain.js': subclass('GridView', ''),
  });
  expect(body).toContain('<caption>qk</caption>');
  expect(body.match(/\w(?=-filter-0")/g)).toEqual(['b']);
});

test("these members hide none of an overridden view's optional data or globals", async () => {
  const body = await page(
    `<widget:ActiveForm /><widget:GridView data-provider="<%= [] %>" />`,
    {
      'views/widgets/ActiveForm/active-form.eta': `[<%= label ?? input ?? hint ?? error ?? inPlace ?? 'none' %>]`,
      'views/widgets/GridView/grid-view.eta': `[<%= rowKey ?? 'none' %> <%= filterParam %>]`,
    },
    { filterParam: 'global' },
  );
  expect(body).toMatch(/\[none\]\s*\[none global\]/);
});
