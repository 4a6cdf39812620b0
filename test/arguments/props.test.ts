import { trialSite } from './site.js';
import { expect, test } from 'vitest';
import { ITEM_SLOTS, PROP_KINDS } from '../../src/widgets/props/built-in-kinds.js';
import { BUILT_IN_WIDGETS } from '../../src/widgets/builtin/index.js';
import { PropNames } from '../../src/widgets/props/props.js';
import { Form, FIELD_OPTIONS } from './form.js';
import { faultsOf, missingRows, pathsIn } from './trial.js';

const attributes = { title: 'Hello' };
const link = { label: 'One', url: '/one', attributes, linkAttributes: attributes, visible: true };
const routed = { label: 'Two', route: 'site/index', params: { id: 7 } };
const rows = [1, 2, 3].map((size) => ({ name: `Row ${size}`, size }));
const value = { attribute: 'size', label: 'Size', format: ['number', 1], visible: true, attributes };
const computed = { value: () => 'Value', view: '//note' };

const paged = {
  attributes,
  dataProvider: rows,
  pageSize: 2,
  defaultSort: '-size',
  pageParam: 'p',
  sortParam: 's',
  pager: { around: 1 },
  summary: true,
  emptyText: 'None',
  inPlace: true,
};

/** Every built-in widget, with all its props. */
const PROPS: Record<string, Record<string, unknown>> = {
  ActiveForm: {
    attributes,
    action: '/there',
    method: 'put',
    clientValidation: true,
    ajaxValidation: true,
    inPlace: true,
    fieldDefaults: FIELD_OPTIONS,
  },
  ActiveFormScript: {},
  Alert: {
    id: 'own',
    skin: undefined,
    parts: { root: { lang: 'en' } },
    attributes,
    type: 'error',
    message: 'Text',
    dismissible: true,
  },
  Breadcrumbs: { attributes, items: [link, routed, 'Three'], home: { ...link, ...routed } },
  Captcha: { attributes, name: 'code', value: '', route: 'site/index' },
  ContentDecorator: { view: '//note', data: { note: 'Text' } },
  DetailView: { attributes, model: rows[0], fields: [value, computed, 'name'] },
  Dialog: { attributes, title: 'Title', opener: 'Open', openerAttributes: attributes, closer: 'Close', open: true },
  Field: { ...FIELD_OPTIONS, model: new Form(), attribute: 'name' },
  GridView: {
    ...paged,
    columns: [
      { ...value, sort: 'name', filter: false, rowHeader: true, headerAttributes: attributes, footer: 'Sum' },
      computed,
      { type: 'checkbox', name: 'chosen', checkboxAttributes: attributes },
      {
        type: 'actions',
        controller: 'site',
        buttons: [
          { action: 'hide', label: 'Hide', url: '/hide', method: 'post', confirm: 'Sure?', attributes, visible: true },
        ],
      },
    ],
    filterModel: new Form(),
    filterParam: 'find',
    rowKey: 'name',
    caption: 'Rows',
    tableAttributes: attributes,
    rowAttributes: attributes,
  },
  LinkPager: {
    attributes,
    pageCount: 20,
    currentPage: 10,
    pageParam: 'p',
    url: undefined,
    around: 1,
    label: 'Pages',
    previousLabel: 'Back',
    nextLabel: 'On',
  },
  ListView: {
    ...paged,
    itemView: '//note',
    itemData: { note: 'Text' },
    itemAttributes: attributes,
    sorters: [{ attribute: 'name', label: 'Title', visible: true }],
  },
  MaskedInput: { attributes, name: 'due', value: '12', mask: '99' },
  Menu: {
    attributes,
    items: [{ ...link, active: true, items: ['Below'] }, routed],
    activeClass: 'on',
    currentUrl: '/one',
  },
  Tabs: {
    attributes,
    items: [
      { label: 'One', content: 'Text', id: 'one', active: true, visible: true, attributes },
      { label: 'Two', slot: 'two' },
    ],
    label: 'Parts',
  },
};

const BODIES: Record<string, string> = {
  ActiveForm: `<%= own.field(model, 'name') %>`,
  Tabs: `<% slot('two', () => { %>Two<% }) %>`,
};

test.each(Object.keys(PROPS))('%s explains each wrong prop', async (name) => {
  const call = `<% const own = beginWidget('${name}', props) %>${BODIES[name] ?? ''}<% endWidget() %>`;
  const { answer } = await trialSite({
    'views/call.eta': name === 'Field' ? `<widget:ActiveForm>${call}</widget:ActiveForm>` : call,
    'views/note.eta': 'Note',
  });
  const args = () => [PROPS[name]];
  // The rows are the site's own data, which is printed as it is.
  const paths = pathsIn(args()).filter(
    ([, prop, row]) => prop && !(/^(?:dataProvider|model|filterModel)$/.test(`${prop}`) && row !== undefined),
  );
  const run = ([props]: unknown[]) => answer((controller) => controller.render('//call', { props, model: new Form() }));
  expect(await faultsOf({ args, run, paths, free: ['note'], unmatched: '0.currentPage' })).toEqual([]);
});

test.each(Object.entries(ITEM_SLOTS))('%s explains each wrong prop of a slot', async (name, [slot, prop]) => {
  const { answer } = await trialSite({
    'views/call.eta': `<% beginWidget('${name}', props); slot('${slot}', item, () => 'Text'); endWidget() %>`,
  });
  const { [prop]: items, ...props } = PROPS[name]!;
  // A slot's body is its content.
  const args = () =>
    [{ ...(items as object[])[0], content: undefined }].map((item) => JSON.parse(JSON.stringify(item)));
  const paths = pathsIn(args()).filter((path) => path.length > 1);
  const run = ([item]: unknown[]) => answer((controller) => controller.render('//call', { props, item }));
  expect(await faultsOf({ args, run, paths })).toEqual([]);
});

test.each(Object.entries(BUILT_IN_WIDGETS))('the table has a row and a kind for every prop of %s', (name, Class) => {
  const props = new PropNames(name, Class).all.filter((prop) => prop !== 'id');
  expect(Object.keys(PROP_KINDS[name] ?? {}).sort()).toEqual(props.sort());
  // The props of a pager are in its own row.
  const missing = missingRows(PROP_KINDS[name] ?? {}, [PROPS[name]]).filter((path) => !path.startsWith('pager.'));
  expect(missing).toEqual([]);
});
